"""The residual at which every solver stops, and the means to stop a peer there."""

from numpy.linalg import norm

TOLERANCE = 1e-8


class Stop(Exception):
    """Ends a peer's run from inside its callback."""


def residual(P, gradient, scale):
    multiplier = P.conj().T @ gradient
    return (norm(gradient - P @ multiplier) + norm(multiplier - multiplier.conj().T)) / scale
