"""The `ferrers` command: its table of subcommands, and how errors become exit statuses."""

import io
import os
import sys
from importlib import import_module

import click

from ferrers import __version__
from ferrers.cli.output import INTERRUPTED
from ferrers.core.errors import CheckError, FerrersError, unknown_name
from ferrers.core.text import paragraph

# Each is `command` in the module of its name, loaded only when it runs.
COMMANDS = {
    "solve": "Find the fewest flips that give a matrix a pattern.",
    "score": "Find the fewest flips for orders of your own.",
    "decide": "Decide whether flips within a given cost will do.",
    "check": "Re-score a saved result, without a solver.",
    "recognize": "Decide whether a matrix already has a pattern.",
    "reorder": "Sort the rows and columns by a heuristic.",
    "submatrix": "Find a large submatrix with a pattern.",
    "export": "Write the MaxSAT or CP-SAT model for an outside solver.",
    "decode": "Read an outside solver's answer into a checked result.",
    "plot": "Draw a saved result.",
    "convert": "Write a matrix in another file format.",
    "measure": "Compute nestedness measures.",
    "significance": "Test a pattern against a null model.",
    "generate": "Make a seeded matrix with a planted pattern.",
    "validate": "Compare heuristics with proved optima.",
    "reduce": "Build a test case from an NP-hardness reduction.",
    "verify": "Check a reduction on all small inputs.",
    "methods": "List the problems and the methods that serve them.",
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in COMMANDS:
            raise unknown_name("command", cmd_name, COMMANDS)
        command: click.Command = import_module(f"ferrers.cli.{cmd_name}").command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="ferrers")
def cli() -> None:
    """Patterns in permuted binary matrices. Try: ferrers solve nested southern-women"""


def run(arguments: list[str] | None = None) -> int:
    """Run the command line and return its exit status."""
    try:
        status = cli.main(arguments, "ferrers", standalone_mode=False)
    except click.ClickException as error:
        error.show()
        return 2
    except CheckError as error:
        return _fail(f"check failed: {error}", 1)
    except FerrersError as error:
        return _fail(f"error: {error}", 2)
    except MemoryError:
        return _fail("error: out of memory", 2)
    except OSError as error:
        return _fail(f"error: {error}", 2)
    except (click.Abort, KeyboardInterrupt):
        return _fail("interrupted", INTERRUPTED)
    if status == INTERRUPTED:
        return _fail("interrupted; the output holds what was found so far", INTERRUPTED)
    return status if isinstance(status, int) else 0


def _fail(message: str, status: int) -> int:
    for line in f"ferrers: {message}".split("\n"):
        click.echo(paragraph(line, "  ") if sys.stderr.isatty() else line, err=True)
    return status


def main() -> None:
    # A label that the terminal's encoding lacks must not cost the user the result.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    # NumPy's BLAS would start a thread a core on import, which small solves never use.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    sys.exit(run())
