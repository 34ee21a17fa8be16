"""`ferrers verify`."""

import json
import sys
from contextlib import redirect_stdout
from typing import TYPE_CHECKING, Any

import click

from ferrers.cli import options as shared
from ferrers.cli.output import INTERRUPTED, echo_json, printable, progress_bar, table

if TYPE_CHECKING:
    from ferrers.reductions.outcomes import Finding
    from ferrers.reductions.report import Report

_FINDINGS_SHOWN = 3
_VERDICTS = {
    "verified": "verified on this range",
    "refuted": "REFUTED",
    "undecided": "not verified",
}


@click.command("verify")
@click.argument("name", required=False)
@click.option("--max-size", type=int, default=5, show_default=True, help="The largest source.")
@click.option(
    "--samples",
    type=int,
    default=30,
    show_default=True,
    help="Sources drawn for each size that has too many to list.",
)
@click.option("--method", default="auto", show_default=True, help="Exact method for the targets.")
@shared.time_limit_option(60, "each decision")
@shared.seed_option
@click.option("--certify", is_flag=True, help="Count a no only once its proof has been checked.")
@click.option("--workers", type=int, help="Processes.  [default: one a core, to 8]")
@click.option("--scheduler", metavar="ADDRESS", help="Use this Dask scheduler instead.")
@shared.json_option
def command(name: str | None, as_json: bool, **arguments: Any) -> int:
    """Check the reduction or claim NAME on every input up to a size.

    NAME may also be your own, as mine.py:reduction, or two joined by +. Without NAME, the
    shipped ones are listed. The exit status is 1 if there is a counterexample.
    """
    from ferrers.reductions import verify

    if name is None:
        _list(as_json)
        return 0
    # What a user's reduction prints must not end up among the results.
    with redirect_stdout(sys.stderr), progress_bar(name) as advance:
        report = verify(name, progress=advance, **arguments)
    if as_json:
        echo_json(report.to_dict())
    else:
        click.echo("\n".join(map(printable, _lines(report))))
    return INTERRUPTED if report.interrupted else int(bool(report.counterexamples))


def _list(as_json: bool) -> None:
    from ferrers.reductions import CLAIMS, REDUCTIONS

    reductions: list[dict[str, Any]] = [
        {
            "name": entry.name,
            "statement": entry.statement,
            "paper": entry.paper,
            "preconditions": [p.name for p in (*entry.source.preconditions, *entry.preconditions)],
        }
        for entry in REDUCTIONS.values()
    ]
    claims = [{"name": c.name, "statement": c.statement, "paper": c.paper} for c in CLAIMS.values()]
    if as_json:
        echo_json({"reductions": reductions, "claims": claims})
    else:
        click.echo(table((entry["name"], entry["paper"]) for entry in (*reductions, *claims)))


def _lines(report: "Report") -> list[str]:
    lines = [f"{report.name}: {_VERDICTS[report.status]}"]
    if report.statement:
        lines.append(f"claim    {report.statement}")
    if report.paper:
        lines.append(f"paper    {report.paper}")
    lines += [
        f"range    {report.coverage}{'; interrupted' if report.interrupted else ''}",
        f"checked  {report.checked}: {report.yes} yes, {report.no} no, {report.undecided} "
        f"undecided (yes: {report.yes_means})",
        *(f"refused  {count} by {name!r}" for name, count in report.refused.items()),
    ]
    if report.certified:
        lines.append("proofs   every no of the exact engines has passed the checker")
    if not report.no:
        lines.append("note     the range holds no decided no-instance")
    return [
        *lines,
        *_findings("counterexamples", report.counterexamples),
        *_findings("undecided", report.undecided_instances),
    ]


def _findings(title: str, findings: "list[Finding]") -> list[str]:
    if not findings:
        return []
    more = "; --json lists them all" if len(findings) > _FINDINGS_SHOWN else ""
    lines = ["", f"{title}: {len(findings)}, smallest first{more}"]
    for finding in findings[:_FINDINGS_SHOWN]:
        lines.append(f"  size {finding.size}, {finding.kind}: {finding.reason}")
        lines.append(f"    {json.dumps(finding.source)}")
    return lines
