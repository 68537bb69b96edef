"""What a run needs of its tables, as bytes for a recording and for the link. docs/tide-tables.md gives the form.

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
from sim.base.kernel_records import frozen

T = TypeVar("T")
TIME, HEIGHT, RISE, STREAM = range(4)  # the columns of a tide's knots
_STEPS = 1000  # in a metre a second, and in full cover
_MOST_BYTES = 64_000_000


class TideCurve(NamedTuple):
    knots: Floats  # seconds from the start, the height, its rate of rise, and the share of the charted stream
    highest: float  # of the whole table, which is taken for the high water that the land's heights are above
    run_s: float


class CurrentField(NamedTuple):
    times: Floats  # one, if it is steady
    norths: Floats
    easts: Floats
    rates: NDArray[np.float32]  # [time, row, column, north or east], in metres a second
    cover: NDArray[np.float32]  # [row, column]: 1 in the model's area, and 0 outside it


class _Tide(msgspec.Struct):
    knots: list[tuple[float, float, float, float]]
    highest: float
    run_s: float


class _Currents(msgspec.Struct):
    times: list[float]
    norths: list[float]
    easts: list[float]
    rates: bytes
    cover: bytes


def packed_tide(curve: TideCurve) -> bytes:
    return zlib.compress(msgspec.msgpack.encode(_Tide(curve.knots.tolist(), curve.highest, curve.run_s)))


def packed_currents(field: CurrentField) -> bytes:
    rates, cover = _as_steps(np.moveaxis(field.rates, -1, 0)), _as_steps(field.cover)
    axes = field.times.tolist(), field.norths.tolist(), field.easts.tolist()
    return zlib.compress(msgspec.msgpack.encode(_Currents(*axes, rates, cover)))


@functools.lru_cache(maxsize=4)
def tide_curve(packed: bytes) -> TideCurve:
    try:
        kept = _opened(packed, _Tide)
        knots = np.reshape(kept.knots, (-1, STREAM + 1))
        _axis(knots[:, TIME], least=2)
        if not np.isfinite([*knots.ravel(), kept.highest, kept.run_s]).all():
            raise ValueError("not finite")
    except (ValueError, zlib.error, msgspec.DecodeError):
        raise _damaged("tide") from None
    return TideCurve(frozen(knots), kept.highest, kept.run_s)


@functools.lru_cache(maxsize=2)
def current_field(packed: bytes) -> CurrentField:
    try:
        kept = _opened(packed, _Currents)
        times, norths, easts = _axis(kept.times, least=1), _axis(kept.norths, least=2), _axis(kept.easts, least=2)
        rates = _from_steps(kept.rates).reshape(2, len(times), len(norths), len(easts))
        cover = _from_steps(kept.cover).reshape(len(norths), len(easts))
    except (ValueError, zlib.error, msgspec.DecodeError):
        raise _damaged("current") from None
    return CurrentField(times, norths, easts, np.moveaxis(rates, 0, -1), cover)


def _damaged(kind: str) -> InputError:
    return InputError(f"The {kind} table that is kept with this run is damaged. Open the recording as it was written.")


def _opened(packed: bytes, kind: type[T]) -> T:
    stream = zlib.decompressobj()
    data = stream.decompress(packed, _MOST_BYTES)
    if not stream.eof:
        raise ValueError("cut short")
    return msgspec.msgpack.decode(data, type=kind)


def _axis(values: Any, least: int) -> Floats:
    """The step checks no index, so it must be able to trust these."""
    if len(values) < least or not np.isfinite(values).all() or (np.diff(values) <= 0).any():
        raise ValueError("not in order")
    return np.array(values, float)


def _as_steps(values: NDArray[Any]) -> bytes:
    """Differences between neighbours, with the low bytes before the high ones: these compress far better."""
    whole = np.rint(values.ravel() * _STEPS).astype("<i2")
    return np.diff(whole, prepend=np.int16(0)).astype("<i2").view(np.uint8).reshape(-1, 2).T.tobytes()


def _from_steps(data: bytes) -> NDArray[np.float32]:
    steps = np.frombuffer(data, np.uint8).reshape(2, -1).T.copy().view("<i2")
    return (steps.cumsum(dtype=np.int16) / _STEPS).astype(np.float32)
