"""The benchmarks measure memory and stolen time with psutil, of the extra `bench`. Without it those figures are NaN."""

import math

try:
    import psutil
except ImportError:
    psutil = None


def memory_mb(*, with_workers: bool = False) -> float:
    """Return the resident memory of this process, and if asked of those that it has started."""
    if psutil is None:
        return math.nan
    own = psutil.Process()
    workers = own.children(recursive=True) if with_workers else []
    return sum(process.memory_info().rss for process in (own, *workers)) / 1e6


def stolen_percent() -> float:
    """Return the share of the processor that a virtual machine's host has taken since the last call."""
    if psutil is None:
        return math.nan
    return getattr(psutil.cpu_times_percent(), "steal", 0.0)
