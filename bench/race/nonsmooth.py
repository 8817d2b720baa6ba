#!/usr/bin/env python3
"""Times sparse PCA and compressed modes beside ManPG, under Octave.

MANPG names a checkout of github.com/chenshixiang/ManPG. The problems and ManPG's settings are those of its
demos, from a random start. The product's time is that of a run which --max-iter ends at the first step that is as
good as ManPG's answer. Both problems have many local optima, so a run may never get there; that counts as a ratio of 0
in the median, and the table says how often it does get there.
"""

import csv
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median
from typing import Callable, NamedTuple

import native  # noqa: F401
import numpy as np
import scipy.io
import scipy.sparse

import options
import peers
import product
import tables

TURNS = 3


class Problem(NamedTuple):
    smooth: str  # the formula without its penalty
    files: dict
    shape: tuple
    weight: float
    cost: Callable  # the value of `smooth`
    extras: dict = {}  # what else ManPG is given


def sparse_pca(rng):
    B = rng.standard_normal((50, 1000))
    B -= B.mean(0)
    B /= np.linalg.norm(B, axis=0)
    return Problem("-sumsq(B @ P)", {"B": B}, (1000, 10), 0.8, lambda P: -np.sum((B @ P) ** 2))


def compressed_modes(rng):
    n, spacing = 512, 50 / 512
    H = scipy.sparse.diags([2.0, -1, -1, -1, -1], [0, 1, -1, n - 1, 1 - n], (n, n)).tocsc() / (2 * spacing**2)
    return Problem("trace(P.T @ H @ P)", {"H": H}, (n, 8), 0.1, lambda P: np.sum(P * (H @ P)), {"spacing": spacing})


PROBLEMS = {"sparse-pca": sparse_pca, "compressed-modes": compressed_modes}


def objective(problem, P):
    return problem.cost(P) + problem.weight * np.abs(P).sum()


def manpg(problem, rng, folder):
    """Its objective, its seconds, and those of the adaptive variant."""
    path = folder / "manpg.mat"
    start = np.linalg.qr(rng.standard_normal(problem.shape))[0]
    scipy.io.savemat(path, problem.files | problem.extras | {"start": start, "weight": problem.weight})
    command = ["octave", "-q", Path(__file__).with_name("manpg.m"), path]
    subprocess.run(command, env=peers.octave_environment(), check=True, capture_output=True)
    found = scipy.io.loadmat(path)
    return objective(problem, found["P"]), found["seconds"].item(), found["adaptive"].item()


def compare(name, seed, folder):
    rng = np.random.default_rng(seed)
    problem = PROBLEMS[name](rng)
    target, plain, adaptive = manpg(problem, rng, folder)
    arguments = [f"{problem.smooth} + {problem.weight} * l1(P)", "-k", str(problem.shape[1]), "--minimize"]
    task = product.Task([*arguments, "--seed", str(seed)], problem.files, None)
    output, history = folder / "P.npy", folder / "history.csv"

    def solve(*more):
        """The objective, checked by NumPy, and the seconds."""
        command = [product.LAUNCHER, *product.write(task, folder), "-o", output, *map(str, more)]
        report = json.loads(subprocess.run(command, capture_output=True, text=True).stdout)
        P = np.load(output)
        if np.abs(P.T @ P - np.eye(P.shape[1])).max() > 1e-10:
            sys.exit(f"{name}: the answer is not feasible")
        return objective(problem, P), report["seconds"]

    def timed(*more):
        runs = [solve(*more) for _ in range(TURNS)]
        if runs[0][0] > target:
            sys.exit(f"{name}: the answer is worse than its history says")
        return median(seconds for _, seconds in runs)

    ours, whole = solve("--history", history)
    with open(history) as file:
        steps = [["--max-iter", row["iteration"]] for row in csv.DictReader(file) if float(row["objective"]) <= target]
    reaching = timed(*steps[0]) if steps else np.inf
    tables.progress(f"{name:17} seed {seed}  ManPG {target:.4f} in {plain:.2f} s  ours {ours:.4f}, there in {reaching:.2f} s")
    return dict(shape=problem.shape, lead=(target - ours) / abs(target), whole=whole, ours=reaching, plain=plain, adaptive=adaptive)


def main():
    chosen = options.parse(options.parser(__doc__, 1, peers=False), {"nonsmooth": list(PROBLEMS)})
    if not os.path.isdir(os.environ.get("MANPG", "")):
        sys.exit("set MANPG to a checkout of github.com/chenshixiang/ManPG")
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        for name in chosen.names:
            runs = [compare(name, seed, Path(scratch)) for seed in chosen.seeds]
            row = [name, tables.shape([run["shape"] for run in runs]), tables.seconds([run["ours"] for run in runs])]
            for peer in "plain", "adaptive":
                row += [tables.seconds([run[peer] for run in runs]), tables.two_digits(median(run[peer] / run["ours"] for run in runs))]
            row += [f"{sum(np.isfinite(run['ours']) for run in runs)} of {len(runs)}"]
            row += [tables.seconds([run["whole"] for run in runs])]
            row += [" to ".join(f"{pick(run['lead'] for run in runs):+.2%}" for pick in (min, max))]
            rows.append(row)
    header = ["problem", "n × k", "ours", "ManPG", "ratio", "ManPG-Ada", "ratio", "reached", "our whole run", "its lead"]
    tables.table(header, rows)


if __name__ == "__main__":
    main()
