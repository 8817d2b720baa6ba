#!/usr/bin/env python3
"""Times the product on many kinds of problem, beside the best tool for each.

The peers: the specialist that an expert would call (LAPACK, ARPACK, SuperLU); Pymanopt's conjugate
gradients and trust regions, if importable, with an expert's preconditioner (pcg, ptr) where there is
one; and Wen and Yin's Barzilai-Borwein method. These general solvers stop at the residual 1e-8, and
none runs longer than the best peer before it. The product gets default options and no start; its time
is the reported `seconds` in a fresh JVM, the median of three runs, or fewer once they have taken 8 s.
Nobody's time includes reading. A row fails, and the exit status is 1, if the product does not
converge or ends on a lower value than a peer.
"""

import sys
from typing import NamedTuple

import native  # noqa: F401
import numpy as np

import field_complex
import field_formulas
import field_more
import field_problems
import options
import product
import tables
from field_peers import general_solvers, residual_of, run_peers

SEED = 1
GROUPS = {
    "problems": field_problems.ROWS,
    "more": field_more.ROWS,
    "formulas": field_formulas.ROWS,
    "complex": field_complex.ROWS,
}
ROWS = {name: make for rows in GROUPS.values() for name, make in rows.items()}


class Result(NamedTuple):
    shape: tuple
    ours: product.Run
    peer: str | None  # the fastest, or None if none finished
    seconds: float  # that peer's; infinite if there is none
    ratio: float


def draw(name, seed):
    """Returns the row, and the generator from which the peers' start is drawn next."""
    rng = np.random.default_rng([seed, *name.encode()])
    return ROWS[name](rng), rng


def task(row):
    def verify(P):
        drift = np.linalg.norm(P.conj().T @ (P if row.metric is None else row.metric @ P) - np.eye(row.k))
        value, terms = row.at(P)
        return value if drift < 1e-9 and (row.specialists or residual_of(P, terms) < 1e-7) else None

    metric = {} if row.metric is None else {"--metric": row.metric}
    return product.Task([*row.command, "-k", str(row.k)], row.inputs | metric, verify)


def value_tolerance(row):
    """A specialist's value is the optimum, whereas general solvers may reach different local maxima."""
    return 1e-7 if row.specialists else 1e-4


def race(name, seed, chosen):
    row, rng = draw(name, seed)
    ours = product.median_run(task(row), chosen.limit, budget=8)
    limit = options.peer_limit(chosen, ours.seconds)
    key = " ".join([name, str(seed), *row.specialists, *general_solvers(row)])
    peers, limit = chosen.kept.get(key, lambda: list(run_peers(row, rng, limit)), limit)
    who, best, _ = min(peers, key=lambda peer: peer[1], default=(None, limit, None))
    ours = product.held_to(ours, max((peer[2] for peer in peers), default=-np.inf), value_tolerance(row))
    ratio = 0 if ours.value is None else best / ours.seconds
    tables.progress(
        f"{name:18} seed {seed} {row.n:7} x {row.k:<4} ours {ours.seconds:6.2f} s  "
        f"{who or 'no peer':13} {best:6.2f} s  {ratio:5.2f}x  {ours.remark}"
    )
    return Result((row.n, row.k), ours, who, best if who else np.inf, ratio)


def cells(results):
    shapes, ours, peers, seconds, ratios = zip(*results)
    names = ", ".join(dict.fromkeys(filter(None, peers)))
    return [tables.shape(shapes), tables.times(ours), names, tables.seconds(seconds), tables.lead(ratios, not all(peers))]


def main():
    parser = options.parser(__doc__, SEED)
    options.add_limits(parser, 20)
    chosen = options.parse(parser, GROUPS)
    results = {name: [race(name, seed, chosen) for seed in chosen.seeds] for name in chosen.names}
    ratios = {name: [result.ratio for result in each] for name, each in results.items()}
    limit = f"{chosen.limit:g} s" + ", or ten times ours" * chosen.quick
    print(f'Seconds {tables.seeds(chosen.seeds)}; a dash is "not converged in {limit}".')
    for group, names in GROUPS.items():
        if part := {name: values for name, values in ratios.items() if name in names}:
            print(f"Ratios of `{group}`: {tables.summary(part)}")
    print()
    header = ["problem", "n × k", "ours", "fastest peer", "its time", "ratio"]
    tables.table(header, [[name, *cells(each)] for name, each in results.items()])
    sys.exit(not all(map(all, ratios.values())))


if __name__ == "__main__":
    main()
