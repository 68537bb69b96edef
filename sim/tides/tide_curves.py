"""The curve through a table's heights, as knots with their rates of rise and the strength of the stream."""

import math

import numpy as np

from sim.base.kernel import Floats
from sim.files.schema import given
from sim.tides.stamps import HOUR

_PIECES = 24  # of one rise or fall; cubics then follow its cosine to a hundredth of a millimetre
_LONGEST_PIECE = 900  # seconds, of a series
_STREAM_SPAN = HOUR  # over which a series' rise is taken, so that its rounding does not make the stream pulse
_SEMIDIURNAL = 12.42 * HOUR


def between_turns(times: Floats, heights: Floats) -> Floats:
    """Half a cosine from each high or low water to the next, which the rule of twelfths stands for."""
    spans, changes, angles = np.diff(times)[:, None], np.diff(heights)[:, None], np.arange(_PIECES) * np.pi / _PIECES
    at = times[:-1, None] + spans * angles / np.pi
    level = heights[:-1, None] + changes * (1 - np.cos(angles)) / 2
    rise = (changes / spans * np.pi / 2 * np.sin(angles)).ravel()
    return np.vstack([np.column_stack([at.ravel(), level.ravel(), rise, rise]), (times[-1], heights[-1], 0, 0)])


def through_series(times: Floats, heights: Floats) -> Floats:
    """A monotone cubic, which never goes beyond the heights either side."""
    from scipy.interpolate import PchipInterpolator

    curve = PchipInterpolator(times, heights)
    pieces = np.clip(np.ceil(np.diff(times) / _LONGEST_PIECE), 1, _PIECES).astype(int)
    parts = [np.linspace(a, b, count, endpoint=False) for a, b, count in zip(times, times[1:], pieces, strict=False)]
    at = np.concatenate([*parts, times[-1:]])
    before, after = (np.clip(at + side * _STREAM_SPAN / 2, times[0], times[-1]) for side in (-1, 1))
    return np.column_stack([at, curve(at), curve(at, 1), (curve(after) - curve(before)) / (after - before)])


def with_streams(knots: Floats, spring_range_m: float) -> Floats:
    """The last column becomes a share of the rise at which the harbour's streams run at their charted rates."""
    full = math.pi * spring_range_m / _SEMIDIURNAL if given(spring_range_m) else np.abs(knots[:, -1]).max()
    return np.column_stack([knots[:, :-1], np.round(knots[:, -1] / (full or 1.0), 6)])
