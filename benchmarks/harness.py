"""What the benchmark scripts share: arguments, clocks, peak memory and tables."""

import argparse
import os
import platform
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path


def parser(description, data=False):
    """An argument parser; with `data`, the first argument is the folder of public matrices."""
    result = argparse.ArgumentParser(description=description)
    if data:
        result.add_argument("data", type=Path, help="the folder that holds data/ and cases/")
    return result


def timed(function, *arguments, **keywords):
    """The function's value and its wall time in seconds."""
    started = time.perf_counter()
    value = function(*arguments, **keywords)
    return value, time.perf_counter() - started


def stolen_seconds():
    """The time for which a virtual machine's host has kept its processors from it, all added up."""
    stat = Path("/proc/stat")
    return int(stat.read_text().split()[8]) / os.sysconf("SC_CLK_TCK") if stat.exists() else 0.0


def peak_megabytes():
    """The peak resident memory of this process plus that of its largest child."""
    unit = 2**20 if sys.platform == "darwin" else 2**10
    who = (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    return sum(resource.getrusage(each).ru_maxrss for each in who) / unit


def _measured(function, arguments):
    return *timed(function, *arguments), peak_megabytes()


def isolated(function, *arguments):
    """Call a top-level function in a fresh process: its value, seconds and peak megabytes."""
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
        return pool.submit(_measured, function, arguments).result()


def hardware():
    name = platform.processor() or platform.machine()
    info = Path("/proc/cpuinfo")
    if info.exists():
        lines = [line for line in info.read_text().splitlines() if line.startswith("model name")]
        name = lines[0].partition(":")[2].strip() if lines else name
    return (
        f"{name}, {os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}"
    )


def print_table(header, rows):
    """Print a Markdown table, with floats to three significant digits."""

    def text(cell):
        if isinstance(cell, float):
            return f"{cell:,.0f}" if cell >= 1000 else f"{cell:.3g}"
        return str(cell)

    for row in (header, ["---"] * len(header), *rows):
        print("|", " | ".join(map(text, row)), "|", flush=True)
    print()
