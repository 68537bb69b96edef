"""This is the one way into the Numba compiler. It also has the small kernels that all the others use.

A `@kernel` is a plain typed function. Called from Python it runs as Python; reached from `compile_kernel(...)` it is
machine code. Kernels allocate nothing, which lets the compiler leave out reference counting.
"""

import functools
import gc
import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import numba
import numpy as np
from numba.core.compiler_lock import global_compiler_lock
from numba.extending import register_jitable
from numpy.typing import NDArray

from sim.base.folders import cache_root
from sim.base.kernel_cache import KernelCache
from sim.base.source_hash import source_files, source_hash

Floats = NDArray[np.float64]
Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_KERNEL_SOURCE_MARKS = (b"sim.base.kernel import", b"sim.base.kernel_records import")
_FOUNDATIONS = ("kernel.py", "kernel_cache.py", "kernel_records.py", "units.py")


def kernel(function: Function) -> Function:
    """Mark a function as one that compiled code may call. It is inlined into its callers."""
    register_jitable(forceinline=True, **_OPTIONS)(function)  # a call would copy the model, which is large
    return function


def kernel_noinline(function: Function) -> Function:
    """Mark a kernel that is not inlined. This suits a long one that is seldom run, and compiles sooner."""
    register_jitable(**_OPTIONS)(function)
    return function


def kernel_view(function: Function) -> Function:
    """Mark a kernel that returns records in a tuple. Compiled code cannot do so, so Numba itself inlines it."""
    register_jitable(inline="always", **_OPTIONS)(function)
    return function


def compile_kernel(function: Function) -> Function:
    """Return a kernel as machine code, which is compiled on its first call and kept in the user's cache."""
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    dispatcher._cache = KernelCache(function, _cache_for(function.__module__.partition(".")[0]))
    return dispatcher


def compile_for_types(function: Function, *arguments: object) -> Function:
    """Return machine code for just these arguments' types. It skips their check, which is slow."""
    types = tuple(map(numba.typeof, arguments))
    with _fast_compiler_settings():
        return function.compile(types)  # type: ignore[attr-defined]


@contextmanager
def _fast_compiler_settings() -> Iterator[None]:
    """Turn off garbage collection and the slowest optimisations, which do not speed the physics."""
    with global_compiler_lock:
        level, was_collecting = numba.config.OPT, gc.isenabled()
        numba.config.OPT = type(level)(1)
        gc.disable()
        try:
            yield
        finally:
            numba.config.OPT = level
            if was_collecting:
                gc.enable()


def is_cached(function: Callable[..., Any]) -> bool:
    """Tell whether a compiled function will load at once, without being compiled first."""
    return function._cache.is_filled()  # type: ignore[attr-defined]


@functools.cache
def _cache_for(package: str) -> Path:
    """Return a folder named after all the kernels' source, since Numba misses a change in another file."""
    sources = filter(_is_kernel_source, source_files("sim", package))
    return cache_root() / "kernels" / f"{package}-{source_hash(sources, numba.__version__)}"


def _is_kernel_source(path: Path) -> bool:
    source = path.read_bytes()
    is_compiled = b"@kernel" in source or b"(Record)" in source or b"(NamedTuple)" in source
    return path.name in _FOUNDATIONS or (is_compiled and any(mark in source for mark in _KERNEL_SOURCE_MARKS))


@kernel
def clamp(value: float, low: float, high: float) -> float:
    """Return the value, or the nearer limit if it is outside them."""
    return min(max(value, low), high)


@kernel
def mix(start: float, end: float, share: float) -> float:
    """Interpolate linearly from `start`, at a share of 0, to `end`, at 1."""
    return start + (end - start) * share


@kernel
def smooth_step(value: float) -> float:
    """Return a share that rises from 0 to 1 as the value does, with no kink at either end."""
    share = clamp(value, 0.0, 1.0)
    return share * share * (3.0 - 2.0 * share)


@kernel
def approach(value: float, target: float, most: float) -> float:
    """Move a value toward a target by no more than `most`."""
    if abs(target - value) <= most:
        return target
    return value + (most if target > value else -most)


@kernel
def wrap_angle(angle: float) -> float:
    """Return the same angle between -π and π."""
    return (angle + math.pi) % math.tau - math.pi


@kernel
def look_up(table: Floats, position: float) -> float:
    """Interpolate linearly in a table at a fractional index. Beyond its ends, return the end value."""
    place = clamp(position, 0.0, len(table) - 1.0)
    index = min(int(place), len(table) - 2)
    return mix(table[index], table[index + 1], place - index)


@kernel
def bracket(axis: Floats, value: float) -> tuple[int, float]:
    """Return the interval of a rising axis that a value lies in, and its share of the way along, from 0 to 1."""
    low, high = 0, len(axis) - 1
    while high - low > 1:
        middle = (low + high) // 2
        if axis[middle] <= value:
            low = middle
        else:
            high = middle
    return low, clamp((value - axis[low]) / (axis[high] - axis[low]), 0.0, 1.0)
