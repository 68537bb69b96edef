"""This module packs what a run needs of its tables, for a recording and the link. docs/tide-tables.md gives the form.

Every run sails from what was unpacked, so that it gives the same bits wherever the bytes have been.
"""

import functools
import zlib
from typing import Any, NamedTuple, TypeVar

import msgspec
import numpy as np
from numpy.typing import NDArray

from sim.base.errors import InputError
from sim.base.kernel import Floats
from sim.base.kernel_records import frozen_array

T = TypeVar("T")
TIME, HEIGHT, RISE, STREAM = range(4)  # the columns of a tide's knots
_STEPS = 1000  # in a metre a second, and in full cover
_MOST_BYTES = 64_000_000


class TideCurve(NamedTuple):
    """A tide curve holds the knots between which the step interpolates the tide."""

    knots: Floats  # seconds from the start, the height, its rate of rise, and the share of the charted stream
    highest: float  # of the whole table, which is taken for the high water that the land's heights are above
    run_s: float


class ModelCurrents(NamedTuple):
    """This holds a flow model's currents on a grid, at each of its times."""

    times: Floats  # one, if it is steady
    norths: Floats
    easts: Floats
    rates: NDArray[np.float32]  # [time, row, column, north or east], in metres a second
    cover: NDArray[np.float32]  # [row, column]: 1 in the model's area, and 0 outside it


class _StoredTide(msgspec.Struct):
    knots: list[tuple[float, float, float, float]]
    highest: float
    run_s: float


class _StoredCurrents(msgspec.Struct):
    times: list[float]
    norths: list[float]
    easts: list[float]
    rates: bytes
    cover: bytes


def pack_tide(curve: TideCurve) -> bytes:
    return zlib.compress(msgspec.msgpack.encode(_StoredTide(curve.knots.tolist(), curve.highest, curve.run_s)))


def pack_currents(field: ModelCurrents) -> bytes:
    rates, cover = _delta_encode(np.moveaxis(field.rates, -1, 0)), _delta_encode(field.cover)
    axes = field.times.tolist(), field.norths.tolist(), field.easts.tolist()
    return zlib.compress(msgspec.msgpack.encode(_StoredCurrents(*axes, rates, cover)))


@functools.lru_cache(maxsize=4)
def unpack_tide(packed: bytes) -> TideCurve:
    """Return the curve that `pack_tide` packed. Refuse damaged bytes."""
    try:
        stored = _decompress(packed, _StoredTide)
        knots = np.reshape(stored.knots, (-1, STREAM + 1))
        _check_axis(knots[:, TIME])
        if not np.isfinite([*knots.ravel(), stored.highest, stored.run_s]).all():
            raise ValueError("not finite")
    except (ValueError, zlib.error, msgspec.DecodeError):
        raise _damage_error("tide") from None
    return TideCurve(frozen_array(knots), stored.highest, stored.run_s)


@functools.lru_cache(maxsize=2)
def unpack_currents(packed: bytes) -> ModelCurrents:
    """Return the field that `pack_currents` packed. Refuse damaged bytes."""
    try:
        stored = _decompress(packed, _StoredCurrents)
        times, norths, easts = _check_axis(stored.times, least=1), _check_axis(stored.norths), _check_axis(stored.easts)
        rates = _delta_decode(stored.rates).reshape(2, len(times), len(norths), len(easts))
        cover = _delta_decode(stored.cover).reshape(len(norths), len(easts))
    except (ValueError, zlib.error, msgspec.DecodeError):
        raise _damage_error("current") from None
    return ModelCurrents(times, norths, easts, np.moveaxis(rates, 0, -1), cover)


def _damage_error(kind: str) -> InputError:
    return InputError(f"The {kind} table that is kept with this run is damaged. Open the recording as it was written.")


def _decompress(packed: bytes, kind: type[T]) -> T:
    stream = zlib.decompressobj()
    data = stream.decompress(packed, _MOST_BYTES)
    if not stream.eof:
        raise ValueError("cut short")
    return msgspec.msgpack.decode(data, type=kind)


def _check_axis(values: Any, least: int = 2) -> Floats:
    """Return an axis as an array if it is finite and rising. The step checks no index, so it must be."""
    if len(values) < least or not np.isfinite(values).all() or (np.diff(values) <= 0).any():
        raise ValueError("not in order")
    return np.array(values, float)


def _delta_encode(values: NDArray[Any]) -> bytes:
    """Return differences between neighbours, with the low bytes before the high, which compress far better."""
    whole = np.rint(values.ravel() * _STEPS).astype("<i2")
    return np.diff(whole, prepend=np.int16(0)).astype("<i2").view(np.uint8).reshape(-1, 2).T.tobytes()


def _delta_decode(data: bytes) -> NDArray[np.float32]:
    steps = np.frombuffer(data, np.uint8).reshape(2, -1).T.copy().view("<i2")
    return (steps.cumsum(dtype=np.int16) / _STEPS).astype(np.float32)
