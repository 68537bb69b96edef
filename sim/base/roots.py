"""This module solves for one unknown. SciPy's solvers are too slow to import at every start."""

from collections.abc import Callable


def bisect(rising: Callable[[float], float], low: float, high: float, halvings: int = 56) -> float:
    """Return where a rising function crosses zero, or else the nearer bound."""
    for _ in range(halvings):
        middle = (low + high) / 2
        low, high = (low, middle) if rising(middle) > 0 else (middle, high)
    return (low + high) / 2
