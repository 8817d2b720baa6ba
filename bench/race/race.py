#!/usr/bin/env python3
"""Times the product beside its peers: same problem, same start, same KKT residual (1e-8).

From the project's root:  bench/race/race.py [--quick] [PROBLEM ...]
Peers run where present: SciPy; Pymanopt if importable; under Octave, OptM and Manopt if the
variables OPTM and MANOPT name their folders. Nobody's time includes reading the input. The
product's time is its reported `seconds` in a fresh JVM, the median of three runs.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import scipy.io
import scipy.sparse

import problems
from peers import PEERS, TOLERANCE, Finish

LAUNCHER = os.environ.get("STIEFEL", "./stiefel")
TARGETS = {  # fastest peer's time over the product's
    "olda-fashion": 2,
    "occa-fashion": 20,
    "olsr-fashion": 15,
    "umds-fashion": 8,
    "thetatr-dense": 5,
    "mbsub-dense": 3,
    "sumct-dense": 3,
    "dft-grid": 5,
    "sep-grid": 1,
}


def random_start(problem, seed):
    return np.linalg.qr(np.random.default_rng(seed + 1).standard_normal((problem.n, problem.k)))[0]


def command_for(problem, start, limit, scratch):
    """Writes the problem's files to the folder `scratch`; returns the command that solves it."""
    np.save(scratch / "start.npy", start)
    command = [LAUNCHER, "solve", problem.application, "-k", str(problem.k), "--json"]
    command += ["--start", scratch / "start.npy", "-o", scratch / "P.npy", "--max-time", str(limit)]
    command += [f"{key}={value!r}" for key, value in problem.constants.items()]
    for key, matrix in problem.matrices.items():
        sparse = scipy.sparse.issparse(matrix)
        path = scratch / (key + (".mtx" if sparse else ".npy"))
        (scipy.io.mmwrite if sparse else np.save)(path, matrix)
        command.append(f"{key}={path}")
    return command


def run_product(problem, start, limit):
    """Returns the median Finish, verified here, and that run's whole-process seconds."""
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        command = command_for(problem, start, limit, scratch)
        runs = []
        for _ in range(3):
            began = time.perf_counter()
            done = subprocess.run(command, capture_output=True, text=True)
            wall = time.perf_counter() - began
            if done.returncode != 0:
                return Finish(wall, np.nan, np.inf), wall
            P = np.load(scratch / "P.npy")
            value, gradient, scale = problem.evaluate(P, problem.products(P))
            error = max(problems.residual(P, gradient, scale), np.linalg.norm(P.T @ P - np.eye(problem.k)))
            runs.append((Finish(json.loads(done.stdout)["seconds"], value, error), wall))
    return sorted(runs)[1]


def show(name, who, finish, remark=""):
    print(f"{name:14} {who:12} {finish.seconds:7.2f} s  f={finish.objective:<16.12g} residual={finish.residual:.0e} {remark}", flush=True)


def race(name, options):
    """Returns the speed-up over the fastest peer; a peer that does not converge counts as taking its limit."""
    problem = problems.make(name, options.seed)
    start = random_start(problem, options.seed)
    limit, ours = options.limit, None
    if not options.peers_only:
        ours, wall = run_product(problem, start, limit)
        show(name, "stiefel", ours, f"(whole process {wall:.2f} s)")
        if ours.residual > 2 * TOLERANCE:
            return 0.0
        if options.quick:
            limit = 1.05 * TARGETS[name] * ours.seconds
    times, best = [], -np.inf
    for who, peer in PEERS.items():
        finish = peer(problem, start, min([limit, *times]) if options.quick else limit)
        if finish is not None:
            converged = finish.residual <= TOLERANCE
            show(name, who, finish, "" if converged else "(not converged)")
            times.append(finish.seconds if converged else limit)
            best = max(best, finish.objective)
    if not times:
        sys.exit(f"{name}: no peer is present")
    if ours is None or ours.objective < best - 1e-4 * abs(best):
        return 0.0
    return min(times) / ours.seconds


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=list(TARGETS))
    parser.add_argument("--limit", type=float, default=60, help="seconds for each run")
    parser.add_argument("--quick", action="store_true", help="stop a peer once the target is met")
    parser.add_argument("--peers-only", action="store_true")
    parser.add_argument("--seed", type=int, default=7)
    options = parser.parse_args()
    if not options.peers_only and not Path(LAUNCHER).exists():
        sys.exit(f"no launcher at {LAUNCHER}")
    ratios = {name: race(name, options) for name in options.names}
    if not options.peers_only:
        print("; ".join(f"{name} {ratio:.1f}x/{TARGETS[name]}x" for name, ratio in ratios.items()))
        sys.exit(any(ratio < TARGETS[name] for name, ratio in ratios.items()))


if __name__ == "__main__":
    main()
