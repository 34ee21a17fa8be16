"""The same work in several builds, as ratios to the first.

Each build is a folder made by `pip install --no-deps --target FOLDER .`, with CC or
FERRERS_FULL_API=1 set as you like. Each figure is a median over the rounds.
"""

import json
import os
import subprocess
import sys

import numpy as np

from harness import hardware, parser, print_table

WORK = """
import json, time
import numpy as np
import ferrers

def noise(rows, columns):
    return np.random.default_rng(0).random((rows, columns)) < 0.4

def seconds(matrix, problem, k, **more):
    started = time.perf_counter()
    ferrers.solve(matrix, problem, k, threads=1, **more)
    return time.perf_counter() - started

anneal = {"method": "anneal", "iterations": 800}
cases = {
    f"anneal {problem}": (noise(200, 200), problem, k, anneal)
    for problem, k in (("c1p", None), ("nested", None), ("banded", None), ("obmf", 10), ("bmf", 10))
}
cases["greedy obmf"] = noise(1000, 1000), "obmf", 10, {"method": "greedy"}
cases["bnb c1p"] = noise(200, 10), "c1p", None, {"method": "bnb"}
cases["bnb bmf"] = noise(100, 9), "bmf", 3, {"method": "bnb"}
cases["subsets nested"] = noise(60, 14), "nested", None, {"method": "subsets"}
cases["flows nested"] = noise(15, 15), "nested", None, {"method": "flows"}
cases["recognise c1p"] = np.tri(400, dtype=bool), "c1p", None, {}
for _, problem, k, more in cases.values():  # Loads the modules.
    seconds(noise(9, 9), problem, k, **more)
print(json.dumps({name: seconds(*c[:3], **c[3]) for name, c in cases.items()}))
"""
ROUNDS = 25


def times_of(folder):
    environment = os.environ | {"PYTHONPATH": folder}
    return json.loads(subprocess.check_output([sys.executable, "-c", WORK], env=environment))


def medians(rounds, name):
    """The first build's median seconds, and each other build's median ratio to it in one round."""
    first, *others = np.array([[run[name] for run in runs] for runs in rounds]).T
    return np.median([first, *(each / first for each in others)], axis=1).tolist()


if __name__ == "__main__":
    options = parser(__doc__)
    options.add_argument("builds", nargs="+")
    builds = options.parse_args().builds
    # The builds take turns, so that a slow spell of the machine falls on all of them.
    rounds = [[times_of(build) for build in builds] for _ in range(ROUNDS)]
    rows = [(name, *medians(rounds, name)) for name in rounds[0][0]]
    print(hardware(), end="\n\n")
    print_table(("work", f"{builds[0]}, s", *builds[1:]), rows)
