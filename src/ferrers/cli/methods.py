"""`ferrers methods`."""

from dataclasses import asdict

import click

from ferrers.cli.options import json_option
from ferrers.cli.output import echo_json, table


@click.command("methods")
@click.argument("problem", required=False)
@json_option
def command(problem: str | None, as_json: bool) -> None:
    """List the problems and methods, or the methods that serve PROBLEM."""
    from ferrers.api.registry import methods
    from ferrers.core.problems import PROBLEMS

    listed = methods(problem)
    problems = [entry for entry in PROBLEMS.values() if problem in (None, entry.name)]
    if as_json:
        shared = ("name", "summary", "source")
        echo_json(
            {
                "problems": [{k: getattr(p, k) for k in (*shared, "takes_k")} for p in problems],
                "methods": [
                    {key: asdict(m)[key] for key in (*shared, "problems", "exact", "options")}
                    for m in listed
                ],
            }
        )
        return
    rows = [(entry.name + " -k K" * entry.takes_k, entry.summary) for entry in problems]
    click.echo(table([("PROBLEM", "THE FLIPPED MATRIX"), *rows]) + "\n")
    rows = [("METHOD", "WHAT IT DOES")]
    for method in listed:
        serves = "all" if len(method.problems) == len(PROBLEMS) else ", ".join(method.problems)
        rows.append((method.name, method.summary))
        rows.append(("", f"  {'exact' if method.exact else 'heuristic'}; problems: {serves}"))
        if method.source != "ferrers":
            rows.append(("", f"  source: {method.source}"))
        rows.extend(
            ("", f"  --option {name}={option.form}: {option.help}")
            for name, option in method.options.items()
        )
    click.echo(table(rows))
