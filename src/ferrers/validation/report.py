"""A campaign's results in every form: text, JSON, CSV, HTML, LaTeX and a figure."""

import json
import os
from pathlib import Path
from typing import TYPE_CHECKING

from ferrers.core.atomic import write_text
from ferrers.core.errors import InputError
from ferrers.validation import page
from ferrers.validation.latex import as_latex
from ferrers.validation.results import Results
from ferrers.validation.spreadsheets import summary_csv
from ferrers.validation.text import as_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PICTURES = (".pdf", ".png", ".svg")
TEXTS = (".json", ".csv", ".html", ".tex")


class Report(Results):
    """What `validate` found. `report[name]` is one heuristic's Standing, with all its numbers.

    `proved` counts the instances with a proved optimum, and `reused` those whose optimum was in
    the store. `hits`, `invalid` and `counterexample` are for a report on one heuristic. `failed`
    says that a heuristic gave no valid answer at all; `notes` then has the cause.
    """

    def to_csv(self) -> str:
        """One row for each heuristic, and one for each of its sizes, noise levels and groups."""
        return summary_csv(self)

    def to_html(self) -> str:
        """One page with tables, plots and counterexamples, which needs no other file."""
        return page.page(self)

    def to_json(self) -> str:
        return json.dumps(self.to_dict()) + "\n"

    def to_latex(self) -> str:
        """The table of all instances, as a `tabular` to `\\input`."""
        return as_latex(self)

    def plot(self, path: str | os.PathLike[str] | None = None) -> "Figure":
        """Draw the page's plots as one figure, and save it if `path` is a .pdf, .png or .svg."""
        from ferrers.plots.figures import save_figure
        from ferrers.validation.charts import all_charts

        figure = all_charts(self)
        if path is not None:
            save_figure(figure, path)
        return figure

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write to `path` the form that it ends in: .json, .csv, .html, .tex, or a picture's."""
        forms = (self.to_json, self.to_csv, self.to_html, self.to_latex)
        if (suffix := Path(path).suffix.lower()) in PICTURES:
            self.plot(path)
        elif suffix in TEXTS:
            write_text(path, forms[TEXTS.index(suffix)]())
        else:
            endings = ", ".join(TEXTS + PICTURES)
            raise InputError(f"cannot tell a form from {path}; end it in {endings}")

    def __str__(self) -> str:
        return as_text(self)

    def _repr_html_(self) -> str:
        return page.body(self)

    def __repr__(self) -> str:
        counts = f"{self.instances} instances, {self.proved} proved"
        return f"<Report {self.model.problem}: {counts}, {len(self.heuristics)} compared>"
