"""The outcome of a significance test, and its JSON form."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any

from ferrers.core.errors import InputError
from ferrers.statistics.nulls import NULLS, VEGAN_NAMES

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

FORMAT = 1
_LEVEL = 0.05


@dataclass(frozen=True)
class Histogram:
    """`counts[i]` draws had a value from `edges[i]` up to, but not including, `edges[i + 1]`."""

    edges: tuple[float, ...]
    counts: tuple[int, ...]


@dataclass(frozen=True, repr=False)
class Significance:
    """A measure of the data against its values on random matrices.

    `p_value` is the share of the draws and the data together in which the pattern is at least as
    strong as in the data; `p_reverse`, at least as weak. `z` is (observed - mean) / sd on the
    measure's own scale. `intensity` divides the data's distance from the scale's ideal end by the
    draws' mean distance (Junttila 2011, equation 5.1). A figure that is not defined is None.

    A `vacuous` test had only the data itself to draw. `details` says how the draws were made and
    scored. After Ctrl-C, `interrupted` is true and `draws` counts those that were finished.
    """

    measure: str
    scale: str
    null: str
    draws: int
    seed: int
    observed: float
    null_mean: float | None
    null_sd: float | None
    z: float | None
    intensity: float | None
    p_value: float
    p_reverse: float
    histogram: Histogram
    vacuous: bool
    interrupted: bool
    details: Mapping[str, Any]
    notes: tuple[str, ...]

    @property
    def null_summary(self) -> str:
        """What the null model holds fixed, in one line."""
        return NULLS[self.null]

    def to_dict(self) -> dict[str, Any]:
        """The JSON form, which docs/significance.md describes."""
        histogram = {name: list(values) for name, values in asdict(self.histogram).items()}
        plain = {"histogram": histogram, "notes": list(self.notes)}
        return {"format": FORMAT, **asdict(self), **plain, "null_summary": self.null_summary}

    def plot(self, path: str | os.PathLike[str] | None = None) -> "Figure":
        """Draw the histogram and the observed value, and save the picture if `path` is given."""
        return Significances((self,)).plot(path)

    def _draw(self, axes: "Axes") -> None:
        if self.draws:
            # A whole value is the lower edge of its bin, but should stand under the bar's middle.
            shift = 0.5 * isinstance(self.observed, int)
            edges = [edge - shift for edge in self.histogram.edges]
            axes.stairs(self.histogram.counts, edges, fill=True, color="0.7", label="draws")
        axes.axvline(self.observed, color="#d55e00", label=f"observed, {self.observed:.6g}")
        title = f"{self.draws:,} draws of {self.null}: p = {self.p_value:.3g}"
        axes.set_title(f"{title}\n{self.null_summary}", fontsize=9)
        axes.set(xlabel=f"{self.measure} ({self.scale})", ylabel="draws")
        axes.spines[["top", "right"]].set_visible(False)

    def __repr__(self) -> str:
        outcome = "vacuous" if self.vacuous else f"p = {self.p_value:.3g}"
        return f"<Significance of {self.measure} {self.observed:.6g} under {self.null}: {outcome}>"


@dataclass(frozen=True)
class Significances:
    """The `tests` of one measure under several null models; `found["r1"]` or `found[0]` is one.

    `skipped` names the models that Ctrl-C came before.
    """

    tests: tuple[Significance, ...]
    skipped: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.tests)

    def __iter__(self) -> Iterator[Significance]:
        return iter(self.tests)

    def __getitem__(self, key: int | str) -> Significance:
        if not isinstance(key, str):
            return self.tests[key]
        by_name = {test.null: test for test in self.tests}
        if (name := VEGAN_NAMES.get(key, key)) not in by_name:
            raise InputError(f"no test under {key!r}; there are: {', '.join(by_name)}")
        return by_name[name]

    @property
    def interrupted(self) -> bool:
        return bool(self.skipped) or self.tests[-1].interrupted

    @property
    def notes(self) -> tuple[str, ...]:
        """Each test's notes, under its model's name unless all share them, and any disagreement."""
        notes = {
            text if all(text in other.notes for other in self) else f"{test.null}: {text}": None
            for test in self
            for text in test.notes
        }
        if self.skipped:
            notes[f"interrupted before {', '.join(self.skipped)}"] = None
        strong = [test.null for test in self if test.p_value <= _LEVEL]
        weak = [test.null for test in self if test.p_value > _LEVEL]
        if strong and weak and not self.interrupted:
            notes[
                f"p is at most {_LEVEL} under {', '.join(strong)} but not under {', '.join(weak)}: "
                "each model asks whether the pattern goes beyond what it keeps of the data"
            ] = None
        return tuple(notes)

    def to_dict(self) -> dict[str, Any]:
        """The JSON form: each test's own, in a list."""
        tests = [test.to_dict() for test in self]
        state = {"interrupted": self.interrupted, "notes": list(self.notes)}
        return {"format": FORMAT, "tests": tests, **state}

    def plot(self, path: str | os.PathLike[str] | None = None) -> "Figure":
        """Draw the histograms on one scale, and save the picture if `path` is given."""
        from ferrers.plots.figures import new_figure, save_figure

        figure = new_figure(6.4, max(3.6, 0.5 + 1.7 * len(self)))
        panels = figure.subplots(len(self), sharex=True, squeeze=False)[:, 0]
        for test, axes in zip(self, panels, strict=True):
            test._draw(axes)
            axes.label_outer()
        panels[0].legend(frameon=False)
        if path is not None:
            save_figure(figure, path)
        return figure
