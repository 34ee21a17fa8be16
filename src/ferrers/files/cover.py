"""Braun-Blanquet's cover codes. Elsewhere r and 2a are labels or typing errors, never values."""

import numpy as np

from ferrers.files.cells import CROSS, NUMBER, TEXT, meaning
from ferrers.files.grid import Grid

_DEGREES = {"r": 0.1, "R": 0.1, "+": 0.5} | {
    degree: float(degree[0]) for degree in ("1", "1a", "1b", "2", "2m", "2a", "2b", "3", "4", "5")
}
# A degree may stand in brackets, for a plant outside the plot, or have its sociability after it.
_FORMS = ("{}", "({})", *(f"{{}}.{sociability}" for sociability in range(1, 6)))
_CODES = {form.format(degree): value for degree, value in _DEGREES.items() for form in _FORMS}


def interpret_cover_codes(grid: Grid, notes: list[str]) -> None:
    """If the cells of some columns are on that scale, give its codes their values in `grid`."""
    if not any(meaning(word)[0] == TEXT for word in _CODES.keys() & grid.words):
        return
    words = enumerate(grid.words)
    codes = {
        code: _CODES[word] for code, word in words if word in _CODES and grid.kinds[code] == TEXT
    }
    coded, plus = np.zeros(len(grid.words), bool), np.array(grid.words, object) == "+"
    coded[list(codes)] = True
    inner = grid.codes[1:, 1:]
    on_scale = coded | (grid.numbers < 6)
    fitting = 4 * (on_scale & grid.written)[inner].sum(0) >= 3 * grid.written[inner].sum(0)
    used = grid.used(inner[:, fitting])
    degrees = (used & (grid.kinds == NUMBER) & (grid.numbers >= 2)).any()
    # One stray r among zeros and ones, or among larger counts, is still a typing error.
    signs = (used & (coded | plus)).sum() + (degrees and not (grid.numbers[used] >= 6).any())
    if not (used & coded).any() or signs < 2:
        return
    grid.kinds[coded], grid.numbers[coded] = CROSS, list(codes.values())
    grid.numbers[plus] = _DEGREES["+"]
    notes.append("Braun-Blanquet cover codes")
