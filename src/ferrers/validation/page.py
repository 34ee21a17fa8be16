"""A report as one HTML page without scripts or outside files."""

from base64 import b64encode
from html import escape

from ferrers import __version__
from ferrers.validation import drawing, tables
from ferrers.validation.counterexamples import Counterexample
from ferrers.validation.results import Results
from ferrers.validation.tables import Table

_MOST_CELLS = 10_000
_OPEN_ROWS = 16
_FILLS = dict(zip(drawing.SIGNS, ("#e8e8e8", "#56b4e9", "#d55e00", "#233a56"), strict=True))
_STYLE = """
.ferrers-report { font: 14px/1.45 system-ui, sans-serif; color: #222; background: #fff;
  max-width: 1040px; margin: 0 auto; padding: 8px 20px 32px; }
.ferrers-report h1 { font-size: 22px; margin-bottom: 0; }
.ferrers-report h2 { font-size: 17px; margin: 28px 0 8px; }
.ferrers-report summary { cursor: pointer; margin: 8px 0; }
.ferrers-report .wide { overflow-x: auto; }
.ferrers-report table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
.ferrers-report th, .ferrers-report td { padding: 3px 9px; text-align: right; white-space: nowrap;
  border-bottom: 1px solid #e4e4e4; }
.ferrers-report .label { text-align: left; white-space: normal; }
.ferrers-report img { max-width: 100%; margin-top: 12px; }
.ferrers-report .note { background: #fff4d6; padding: 6px 10px; }
.ferrers-report .key { color: #666; font-size: 13px; }
.ferrers-report .examples { display: flex; flex-wrap: wrap; gap: 12px; }
.ferrers-report figure { margin: 0; padding: 10px; border: 1px solid #e4e4e4; max-width: 100%; }
.ferrers-report figcaption { max-width: 460px; }
.ferrers-report .panels { display: flex; flex-wrap: wrap; gap: 24px; font-size: 13px; }
.ferrers-report figure svg { display: block; margin: 8px 0; max-width: 100%; height: auto; }
.ferrers-report code, .ferrers-report figcaption { overflow-wrap: anywhere; font-size: 13px; }
"""
_KEY = (
    "A hit is an answer that costs the proved optimum; the gap is its cost less the optimum. "
    "Thin lines and CI columns are 95% confidence intervals. Where an optimum is not proved the "
    "gap is a range, drawn as a thick line. Rho is Spearman's correlation with the planted order."
)


def page(report: Results) -> str:
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>Validation: {escape(report.model.problem)}</title></head>\n"
        f"<body>{body(report)}</body></html>\n"
    )


def body(report: Results) -> str:
    from ferrers.validation.charts import charts

    plots = {title: _image(title, svg) for title, svg in charts(report)}
    parts = [
        f"<h1>Heuristics against proved optima</h1><p>{escape(tables.heading(report))}</p>",
        *(f'<p class="note">{escape(note)}</p>' for note in report.notes),
        _section(tables.overall(report)),
        plots.pop("All instances", ""),
        f'<p class="key">{_KEY}</p>',
        *(f"<h2>{title}</h2>{image}" for title, image in plots.items()),
        _section(tables.breakdown(report), True) if len(report.longest.groups) > 1 else "",
        _section(tables.invalid_answers(report)),
        _examples(report),
        _section(tables.comparisons(report.comparisons), True),
        f'<p class="key">ferrers {__version__}, seed {report.seed}, {report.seconds:.1f} s</p>',
    ]
    html = "\n".join(filter(None, parts)).encode(errors="backslashreplace").decode()
    return f'<style>{_STYLE}</style>\n<div class="ferrers-report">\n{html}\n</div>'


def _image(title: str, svg: str) -> str:
    """As an image, so that the identifiers and styles of two plots cannot meet."""
    source = b64encode(svg.encode()).decode()
    return f'<img alt="Plot: {title}" src="data:image/svg+xml;base64,{source}">'


def _section(table: Table, folding: bool = False) -> str:
    if not table.rows:
        return ""

    def row(cells: list[str], tag: str) -> str:
        kinds = [' class="label"'] * table.labels + [""] * (len(cells) - table.labels)
        pairs = zip(kinds, cells, strict=True)
        return f"<tr>{''.join(f'<{tag}{kind}>{escape(cell)}</{tag}>' for kind, cell in pairs)}</tr>"

    rows = "\n".join([row(list(table.header), "th"), *(row(list(r), "td") for r in table.rows)])
    html = f'<div class="wide"><table>\n{rows}\n</table></div>'
    if folding and len(table.rows) > _OPEN_ROWS:
        html = f"<details><summary>{len(table.rows)} rows</summary>{html}</details>"
    return f"<h2>{table.title}</h2>\n{html}"


def _examples(report: Results) -> str:
    figures = [
        f"<figure><figcaption><b>{escape(standing.name)}</b><br>{escape(caption)}</figcaption>"
        f"{_picture(example)}</figure>"
        for standing in tables.ranked(report)
        for caption, example in tables.examples(standing)
    ]
    key = '<p class="key">Answers are drawn in their own orders: blue is added, orange deleted.</p>'
    listing = "\n".join(figures)
    return listing and f'<h2>Counterexamples</h2>{key}<div class="examples">\n{listing}\n</div>'


def _picture(example: Counterexample) -> str:
    if example.question.matrix.values.size > _MOST_CELLS:
        return "<p>Too large to show; see the JSON form.</p>"
    shown = [("the matrix", example.matrix)]
    shown += [(panel.title, panel.rows) for panel in drawing.panels(example)]
    panels = "".join(f"<div>{title}{_cells(rows)}</div>" for title, rows in shown)
    text = "/<wbr>".join(example.matrix)
    weights = "" if example.weights is None else f"<br>weights {example.weights}"
    return f'<div class="panels">{panels}</div><code>{text}{weights}</code>'


def _cells(rows: list[str]) -> str:
    squares = dict.fromkeys(_FILLS, "")
    for i, row in enumerate(rows):
        for j, sign in enumerate(row):
            squares[sign] += f"M{j} {i}h.9v.9h-.9z"
    paths = "".join(f'<path fill="{_FILLS[sign]}" d="{path}"/>' for sign, path in squares.items())
    m, n = len(rows), len(rows[0])
    return f'<svg viewBox="0 0 {n} {m}" width="{18 * n}" height="{18 * m}">{paths}</svg>'
