#!/usr/bin/env python3
"""Writes data.npz, the arrays of docs/cookbook.md. Run it in this folder."""

import numpy as np

rng = np.random.default_rng(0)


def rotation(n):
    Q = np.linalg.qr(rng.standard_normal((n, n)))[0]
    return Q * np.linalg.det(Q) if n % 2 else Q


# From the wine table, with each column standardized.
table = np.genfromtxt("../wine.csv", delimiter=",", names=True, dtype=None, encoding="utf-8")
labels = table["cultivar"]
wine = np.column_stack([table[name] for name in table.dtype.names if name != "cultivar"])
wine = (wine - wine.mean(0)) / wine.std(0)
groups = [wine[labels == label] for label in np.unique(labels)]
counts = np.array([len(group) for group in groups], float)
covariances = np.stack([np.cov(group.T, bias=True) for group in groups])
within = np.tensordot(counts / counts.sum(), covariances, 1)
total = wine.T @ wine / len(wine)
values, vectors = np.linalg.eigh(total)
loadings = (vectors * np.sqrt(values))[:, :-4:-1]

# Made up: three whitened mixtures of heavy-tailed sources, and three noisy views of eight points.
sources = rng.laplace(size=(400, 3))
mixed = np.linalg.svd((sources - sources.mean(0)) @ rng.standard_normal((3, 3)), full_matrices=False)[0] * 20
points = rng.standard_normal((8, 3))
points -= points.mean(0)
shapes = [points @ rotation(3) + 0.05 * rng.standard_normal((8, 3)) for _ in range(3)]

# The matrices of x and y in the four lowest states of a particle in a unit square.
x = np.array([[0.5, -16 / (9 * np.pi**2)], [-16 / (9 * np.pi**2), 0.5]])
positions = np.stack([np.kron(x, np.eye(2)), np.kron(np.eye(2), x)])

# Made up: a channel from six antennas to four, and noisy cross-spectra of four mixed sources.
channel = rng.standard_normal((4, 6, 2)) @ [1, 1j] / np.sqrt(2)
steering = np.linalg.qr(rng.standard_normal((4, 4, 2)) @ [1, 1j])[0]
factors = [steering * rng.uniform(0.5, 2, 4) + 0.02 * rng.standard_normal((4, 4, 2)) @ [1, 1j] for _ in range(5)]

# The kinetic energy of a particle on a ring of length 50, at 64 points.
shift = np.roll(np.eye(64), 1, axis=0)
ring = (2 * np.eye(64) - shift - shift.T) / (2 * (50 / 64) ** 2)

np.savez(
    "data.npz",
    wine=wine,
    between=total - within,
    within=within,
    covariances=covariances,
    counts=counts,
    loadings=loadings,
    mixed=mixed,
    shape1=shapes[0],
    shape2=shapes[1],
    shape3=shapes[2],
    weights=np.arange(1.0, 9),
    positions=positions,
    ring=ring,
    channel=channel,
    identity=np.eye(2),
    spectra=np.stack([F @ F.conj().T for F in factors]),
)
