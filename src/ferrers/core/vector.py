"""Choose vector instructions at run time, the same way under every compiler.

On x86-64, setup.py compiles the modules of a package that calls `widest` a second time, for AVX2,
into its folder `_avx2`. Every other processor has one set of vector instructions.
"""

import os
from collections.abc import Sequence

from ferrers.core._machine import has_avx2

PORTABLE = "FERRERS_PORTABLE"  # Set this to 1 to run the builds that suit every processor.


def widest(path: Sequence[str]) -> list[str]:
    """A package's `__path__`, led by the folder of the best build that this processor runs."""
    if os.environ.get(PORTABLE, "0") not in ("", "0") or not has_avx2():
        return list(path)
    return [*(f"{folder}{os.sep}_avx2" for folder in path), *path]
