"""A report's main table for LaTeX, in a form that needs no package."""

import re

from ferrers.core.text import printable
from ferrers.validation import tables
from ferrers.validation.results import Results

_ESCAPES = {letter: f"\\{letter}" for letter in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    # At the start of a row, these two would be arguments of the line break before it.
    "[": "{[}",
    "*": "{*}",
}


def as_latex(report: Results) -> str:
    table = tables.overall(report)
    header = [_escaped(name).replace("rho", r"$\rho$") for name in table.header]
    rows = [[_escaped(name), *map(_figure, cells)] for name, *cells in table.rows]
    head, *body = (f"{' & '.join(cells)} \\\\" for cells in (header, *rows))
    lines = [
        *(f"% {printable(text)}" for text in (tables.heading(report), *report.notes)),
        rf"\begin{{tabular}}{{l{'r' * (len(header) - 1)}}}",
        *(r"\hline", head, r"\hline", *body, r"\hline"),
        r"\end{tabular}",
    ]
    return "\n".join(lines) + "\n"


def _escaped(text: str) -> str:
    """Text that prints as it reads, without the ligatures for dashes and Spanish marks."""
    plain = "".join(_ESCAPES.get(letter, letter) for letter in printable(text))
    return re.sub(r"-(?=-)|[!?](?=`)", r"\g<0>{}", plain)


def _figure(cell: str) -> str:
    return "--" if cell == tables.NONE else _escaped(cell).replace("-", "$-$").replace(" to ", "--")
