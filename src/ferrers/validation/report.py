"""A campaign's results in every form: text, JSON, CSV and HTML."""

import json
import os
from pathlib import Path

from ferrers.core.atomic import write_text
from ferrers.core.errors import InputError
from ferrers.validation import page
from ferrers.validation.results import Results
from ferrers.validation.spreadsheets import summary_csv
from ferrers.validation.text import as_text


class Report(Results):
    """What `validate` found. `report[name]` is one heuristic's Standing, with all its numbers.

    `proved` counts the instances with a proved optimum, and `reused` those whose optimum was in
    the store. `hits`, `invalid` and `counterexample` are for a report on one heuristic.
    """

    def to_csv(self) -> str:
        """One row for each heuristic, and one for each of its sizes, noise levels and groups."""
        return summary_csv(self)

    def to_html(self) -> str:
        """One page with tables, plots and counterexamples, which needs no other file."""
        return page.page(self)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the report as .json, .csv or .html."""
        forms = {
            ".json": lambda: json.dumps(self.to_dict()) + "\n",
            ".csv": self.to_csv,
            ".html": self.to_html,
        }
        if (suffix := Path(path).suffix.lower()) not in forms:
            raise InputError(f"cannot tell a form from {path}; end it in {', '.join(forms)}")
        write_text(path, forms[suffix]())

    def __str__(self) -> str:
        return as_text(self)

    def _repr_html_(self) -> str:
        return page.body(self)

    def __repr__(self) -> str:
        counts = f"{self.instances} instances, {self.proved} proved"
        return f"<Report {self.model.problem}: {counts}, {len(self.heuristics)} compared>"
