#!/usr/bin/env python3
"""Times each of the product's solvers on the race's problems: one run each, in a fresh JVM."""

import argparse
import json
import subprocess
import tempfile
from pathlib import Path

import problems
from race import TARGETS, command_for, random_start

SOLVERS = ["auto", "npdo-scf", "npdo-locg", "nepv-scf", "nepv-locg"]


def cell(command, solver, limit):
    done = subprocess.run([*command, "--solver", solver], capture_output=True, text=True)
    report = json.loads(done.stdout)
    if report["status"] != "converged":
        return f"> {limit:g}"
    return f"{report['seconds']:.2f} ({report['iterations']}, {report['blockProducts']})"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=list(TARGETS))
    parser.add_argument("--limit", type=float, default=5, help="seconds for each run")
    parser.add_argument("--seed", type=int, default=7)
    options = parser.parse_args()
    print("| seconds (steps, block products) |", " | ".join(SOLVERS), "|")
    for name in options.names:
        problem = problems.make(name, options.seed)
        with tempfile.TemporaryDirectory() as scratch:
            command = command_for(problem, random_start(problem, options.seed), options.limit, Path(scratch))
            print("|", name, "|", " | ".join(cell(command, solver, options.limit) for solver in SOLVERS), "|", flush=True)


if __name__ == "__main__":
    main()
