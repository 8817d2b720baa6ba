"""What a row of the field is, and the parts from which rows are made."""

from dataclasses import dataclass, field
from functools import cache
from typing import Callable

import numpy as np
import scipy.linalg as sl
import scipy.sparse as sp
import scipy.sparse.linalg as ssl
from scipy.spatial import KDTree

import problems

fashion = cache(problems.fashion)


@dataclass
class Row:
    """`at(P)` gives the maximized value and its gradient's terms; `specialists` return a P."""

    command: list
    inputs: dict
    n: int
    k: int
    at: Callable
    specialists: dict = field(default_factory=dict)
    general: bool = True  # whether manifold solvers are worth running
    preconditioner: Callable | None = None  # returns a map that an expert would give Pymanopt
    metric: object = None


def named(*makers):
    """Each function that makes a Row from a random generator, under its row's name."""
    return {make.__name__.replace("_", "-"): make for make in makers}


def about(rng, size):
    return int(size * rng.uniform(0.9, 1.1))


def images(rng, count):
    X, labels = fashion()
    chosen = rng.permutation(len(X))[:count]
    return X[chosen] - X[chosen].mean(0), labels[chosen]


def squared_distances(X, Y):
    return (X * X).sum(1)[:, None] + (Y * Y).sum(1) - 2 * X @ Y.T


def neighbour_graph(X):
    """Joins each image to itself and its ten nearest, in twelve principal components."""
    X = X.astype(np.float32)
    X = X @ np.linalg.eigh(X.T @ X)[1][:, -12:]
    near = KDTree(X).query(X, 11, workers=-1)[1]
    W = sp.csr_matrix((np.ones(near.size), (np.repeat(np.arange(len(X)), 11), near.ravel())))
    return W.maximum(W.T)


def second_difference(n):
    return sp.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (n, n))


def inner(X, Y):
    return np.vdot(X, Y).real


def eigenproblem(A, k, specialists, metric=None, lowest=False):
    sign = -1 if lowest else 1

    def at(P):
        Y = sign * (A @ P)
        return inner(P, Y), [2 * Y]

    command = ["sep"] + ["--minimize"] * lowest
    return Row(command, {"A": A}, A.shape[0], k, at, specialists, general=False, metric=metric)


def arpack(A, k, **options):
    return lambda: ssl.eigsh(A, k, tol=1e-10, **options)[1]


def lapack(A, k):
    return lambda: sl.eigh(A, subset_by_index=[len(A) - k, len(A) - 1])[1]


def ratio_terms(P, A, B):
    AP, BP = A @ P, B @ P
    a, b = inner(P, AP), inner(P, BP)
    return a / b, [2 * AP / b, -2 * a / b**2 * BP]


def inverse_of(B):
    def build():
        inverse = np.linalg.inv(B)
        return lambda V: inverse @ V

    return build
