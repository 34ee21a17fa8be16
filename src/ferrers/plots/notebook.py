"""A result as a notebook shows it."""

from typing import TYPE_CHECKING

from ferrers.plots.kinds import plot_result

if TYPE_CHECKING:
    from ferrers.core.result import Result

_MAX_NAMED = 40


def result_html(result: "Result") -> str:
    """A table of the result's figures and its picture, as HTML that needs no other file."""
    from base64 import b64encode
    from html import escape

    from ferrers.core.summary import cost_words, problem_words
    from ferrers.plots.figures import figure_bytes

    facts = {
        "problem": problem_words(result.problem, result.k),
        "cost model": cost_words(result.question),
        "cost": result.cost,
        "lower bound": result.lower_bound,
        "status": result.status,
        "method": result.method,
        "seconds": f"{result.seconds:.2f}",
    }
    head = "".join(f"<th>{name}</th>" for name in facts)
    cells = "".join(f"<td>{escape(str(value))}</td>" for value in facts.values())
    rows, columns = (
        ", ".join(labels[i] for i in order[:_MAX_NAMED]) + ", ..." * (len(order) > _MAX_NAMED)
        for labels, order in (
            (result.matrix.row_labels, result.row_order),
            (result.matrix.column_labels, result.column_order),
        )
    )
    shown = "The cost by k" if result.curve else "The reordered matrix"
    description = escape(f"{shown}. Rows: {rows}. Columns: {columns}.")
    picture = b64encode(figure_bytes(plot_result(result), "png", dpi=110)).decode()
    # The classes keep a notebook's MathJax away from dollar signs.
    return (
        '<div class="tex2jax_ignore mathjax_ignore">'
        f"<table><tr>{head}</tr><tr>{cells}</tr></table>"
        f'<img alt="{description}" style="max-width:100%" src="data:image/png;base64,{picture}">'
        "</div>"
    )
