"""Rows of the field with complex data."""

import numpy as np
import scipy.sparse as sp

from rows import about, arpack, eigenproblem, named


def eig_magnetic(rng):
    """The lowest 12 states on a square lattice, in a uniform magnetic field and an elliptic trap."""
    side = about(rng, 300)
    x, y = np.meshgrid(*2 * [np.linspace(-1, 1, side)], indexing="ij")
    site = np.arange(side**2).reshape(side, side)
    tails = np.concatenate([site[:-1].ravel(), site[:, :-1].ravel()])
    heads = np.concatenate([site[1:].ravel(), site[:, 1:].ravel()])
    phases = np.concatenate([np.ones(side * (side - 1)), np.exp(0.3j * x[:, :-1]).ravel()])
    hops = sp.csr_matrix((phases, (tails, heads)), (side**2, side**2))
    A = (sp.diags((4 + 0.05 * (x**2 + 1.3 * y**2)).ravel()) - hops - hops.conj().T).tocsr()
    return eigenproblem(A, 12, {"shift-invert": arpack(A.tocsc(), 12, sigma=0)}, lowest=True)


ROWS = named(eig_magnetic)
