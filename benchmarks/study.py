"""Write docs/study.md: the papers' heuristics against optima, and their experiments run again.

Every run is seeded and bounded by iterations, so the page does not depend on the machine's speed.
Each verdict on the page is computed from the numbers above it.
"""

import sys
import time
from pathlib import Path

from ferrers.core.atomic import write_text

from experiments.common import SWEEPS, prose
from experiments.optima import against_optima
from experiments.sorts import sorts_on_patterns
from experiments.thesis import banded_under_noise, k_nested_under_noise
from experiments.tiles import obmf_under_noise
from harness import parser

PAGE = Path(__file__).parents[1] / "docs" / "study.md"
# From this heading on, the page holds what benchmarks/significance.py prints, and is kept.
KEPT = "## Significance tests against the thesis"
PARTS = (
    against_optima,
    obmf_under_noise,
    sorts_on_patterns,
    banded_under_noise,
    k_nested_under_noise,
)


def main():
    arguments = parser(__doc__)
    arguments.add_argument("--output", type=Path, default=PAGE)
    arguments.add_argument("--scale", type=float, default=1, help="multiply the sample sizes")
    given = arguments.parse_args()
    sections = [
        "# The papers' heuristics, measured",
        prose(f"""
            `python benchmarks/study.py` writes this page in about three minutes on one core, except
            for the last section, which gives its own commands. Every run is seeded and bounded by
            iterations, not by time. The methods are our implementations of the papers'
            descriptions, so a difference may come from a choice that a paper leaves open. `anneal`
            is this project's own heuristic, run for {SWEEPS} sweeps. [validating.md](validating.md)
            defines the measures, and [generators.md](generators.md) the data.
        """),
    ]
    page = PAGE.read_text(encoding="utf-8")
    kept = page[page.index(KEPT) :]
    for part in PARTS:
        print(f"{part.__name__}, after {time.process_time():.0f} s", file=sys.stderr)
        sections += part(lambda count: max(2, round(count * given.scale)))
    write_text(given.output, "\n\n".join([*sections, kept]))


if __name__ == "__main__":
    main()
