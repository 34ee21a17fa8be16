"""Compile every Cython module under src/. All other packaging is in pyproject.toml."""

import copy
import os
import shutil
import sys
import sysconfig
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

# FERRERS_DEBUG=1 turns on bounds checks and the assertions that recount each move's change.
DEBUG = os.environ.get("FERRERS_DEBUG") == "1"
# One wheel serves Python 3.11 and later. A free-threaded Python has no stable ABI to build for,
# and FERRERS_FULL_API=1 does without it, to measure what it costs.
STABLE = not (
    sysconfig.get_config_var("Py_GIL_DISABLED") or os.environ.get("FERRERS_FULL_API") == "1"
)
ABI = [("Py_LIMITED_API", "0x030B0000")] if STABLE else []
JOBS = os.cpu_count() or 1

DIRECTIVES = {
    "language_level": 3,
    "boundscheck": DEBUG,
    "initializedcheck": DEBUG,
    "wraparound": False,
    "cdivision": True,
}

# On x86-64, these packages are compiled a second time for AVX2; src/ferrers/core/vector.py chooses.
WIDE = sysconfig.get_platform().endswith(("x86_64", "amd64"))
MSVC = sysconfig.get_platform().startswith("win")
AVX2 = ["/arch:AVX2"] if MSVC else ["-mavx2", "-mbmi", "-mbmi2", "-mpopcnt"]
# Without contraction, a seed gives the same floats whichever build runs.
FLAGS = [] if MSVC else ["-O1" if DEBUG else "-O3", "-g0", "-ffp-contract=off"]

extensions = [
    Extension(
        ".".join(path.relative_to("src").with_suffix("").parts),
        [path.as_posix()],
        include_dirs=["src"],
        define_macros=[("FERRERS_DEBUG", str(int(DEBUG))), *ABI],
        py_limited_api=STABLE,
        depends=[header.as_posix() for header in sorted(path.parent.glob("*.h"))],
        extra_compile_args=FLAGS,
    )
    for path in sorted(Path("src").rglob("*.pyx"))
]
# Cython's support code for memoryviews is compiled once, here, and not into every module.
SHARED = "ferrers.core._cyutility"
extensions.append(
    Extension(SHARED, ["src/ferrers/core/_cyutility.c"], define_macros=ABI, py_limited_api=STABLE)
)


def for_avx2(extension: Extension) -> list[Extension]:
    """The same module in its package's folder `_avx2`, if the package looks there."""
    package, _, module = extension.name.rpartition(".")
    if "widest(" not in Path("src", *package.split("."), "__init__.py").read_text("utf-8"):
        return []
    # Objects are named after their sources, so the second build needs a source of its own.
    plain = Path(extension.sources[0])
    source = plain.with_stem(f"{plain.stem}_avx2")
    shutil.copy2(plain, source)
    wide = copy.deepcopy(extension)
    wide.name, wide.sources = f"{package}._avx2.{module}", [source.as_posix()]
    wide.extra_compile_args += AVX2
    Path("src", *package.split("."), "_avx2").mkdir(exist_ok=True)  # For a build in place.
    return [wide]


modules = cythonize(
    extensions,
    compiler_directives=DIRECTIVES,
    include_path=["src"],
    shared_utility_qualified_name=SHARED,
    nthreads=JOBS
    if sys.platform == "linux"
    else 0,  # Elsewhere, its workers would rerun this file.
    build_dir="build/debug" if DEBUG else "build/release",
)
if WIDE and not DEBUG:
    modules += [wide for module in modules for wide in for_avx2(module)]

wheel = {"py_limited_api": "cp311"} if STABLE else {}
setup(ext_modules=modules, options={"build_ext": {"parallel": JOBS}, "bdist_wheel": wheel})
