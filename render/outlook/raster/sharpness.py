"""The outlook is painted in full, unless the machine cannot do that sixty times a second.

Then a smaller picture is painted, and is stretched by a half or to twice its size. A new row or column is put in after
every `period` painted ones, and is the mean of its neighbours.
"""

import numpy as np

from render.drawing.pixels import Pixels
from render.outlook.raster.textures import ONE, THREE, TWO
from sim.base.kernel import kernel, kernel_noinline

PERIODS = (0, 2, 1)  # from finest to coarsest: a pixel is put in after every so many that are painted, or none is
_PICTURES = 20  # over which the time is averaged
_TOO_SLOW, _TIME_TO_SPARE = 0.0105, 0.008  # seconds a picture
_AVERAGES_BEFORE_FINER = 15  # such averages with time to spare, before it goes finer again


def painted_share(period: int) -> float:
    """Return the share of the pixels across, and of those down, that are painted."""
    return period / (period + 1) if period else 1.0


class Sharpness:
    def __init__(self) -> None:
        self._level, self._times, self._spare = 0, list[float](), 0

    @property
    def period(self) -> int:
        return PERIODS[self._level]

    def record(self, seconds: float) -> None:
        """Take in how long a picture took at the present sharpness, and go coarser or finer if that is due."""
        self._times.append(seconds)
        if len(self._times) < _PICTURES:
            return
        mean, self._times = sum(self._times) / _PICTURES, []
        finer = max(self._level - 1, 0)
        has_time = mean * (painted_share(PERIODS[finer]) / painted_share(self.period)) ** 1.5 < _TIME_TO_SPARE
        self._spare = self._spare + 1 if has_time else 0
        if mean > _TOO_SLOW:
            self._level = min(self._level + 1, len(PERIODS) - 1)
        elif self._spare >= _AVERAGES_BEFORE_FINER:
            self._level, self._spare = finer, 0


def size_to_stretch(size: int, period: int) -> int:
    """Return the size to paint, so that it fills `size` when it is stretched."""
    return size * period // (period + 1) + 2


@kernel
def mean_colour(one: int, other: int) -> np.uint32:
    return np.uint32((one & other) + (((one ^ other) >> np.uint32(1)) & np.uint32(0x7F7F7F)))


@kernel
def stretch_row(source: Pixels, target: Pixels, period: int) -> None:
    if period == 1:
        for step in range(len(target) // 2):
            at = np.uint64(step)
            target[TWO * at], target[TWO * at + ONE] = source[at], mean_colour(source[at], source[at + ONE])
    else:
        for step in range(len(target) // 3):
            left, right = source[TWO * np.uint64(step)], source[TWO * np.uint64(step) + ONE]
            at = THREE * np.uint64(step)
            target[at], target[at + ONE], target[at + TWO] = left, mean_colour(left, right), right
    for column in range(len(target) - len(target) % (period + 1), len(target)):
        target[column] = source[column * period // (period + 1)]


@kernel_noinline
def stretch(source: Pixels, target: Pixels) -> None:
    period = 1 if len(source) <= len(target) // 2 + 2 else 2
    for row in range(len(target)):
        if row % (period + 1) != 1 or row + 1 == len(target):
            stretch_row(source[row * period // (period + 1)], target[row], period)
        if row > 1 and (row - 1) % (period + 1) == 1:
            above, between, below = target[row - 2], target[row - 1], target[row]
            for column in range(len(between)):
                between[column] = mean_colour(above[column], below[column])
