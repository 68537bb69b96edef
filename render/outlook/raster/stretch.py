"""Enlarging a picture by a half or to twice its size, with new rows and columns that are their neighbours' mean."""

import numpy as np

from render.drawing.pixels import Pixels
from sim.base.kernel import kernel, kernel_apart

ONE, TWO, THREE = np.uint64(1), np.uint64(2), np.uint64(3)  # unsigned indices need no check for negative ones


def size_to_stretch(size: int, period: int) -> int:
    """Of a picture that will fill this size, with one pixel put in after each `period`."""
    return size * period // (period + 1) + 2


@kernel
def mean(one: int, other: int) -> np.uint32:
    return np.uint32((one & other) + (((one ^ other) >> np.uint32(1)) & np.uint32(0x7F7F7F)))


@kernel
def widen(source: Pixels, target: Pixels, period: int) -> None:
    if period == 1:
        for step in range(len(target) // 2):
            at = np.uint64(step)
            target[TWO * at], target[TWO * at + ONE] = source[at], mean(source[at], source[at + ONE])
    else:
        for step in range(len(target) // 3):
            left, right = source[TWO * np.uint64(step)], source[TWO * np.uint64(step) + ONE]
            at = THREE * np.uint64(step)
            target[at], target[at + ONE], target[at + TWO] = left, mean(left, right), right
    for column in range(len(target) - len(target) % (period + 1), len(target)):
        target[column] = source[column * period // (period + 1)]


@kernel_apart
def stretch(source: Pixels, target: Pixels) -> None:
    period = 1 if len(source) <= len(target) // 2 + 2 else 2
    for row in range(len(target)):
        if row % (period + 1) != 1 or row + 1 == len(target):
            widen(source[row * period // (period + 1)], target[row], period)
        if row > 1 and (row - 1) % (period + 1) == 1:
            above, between, below = target[row - 2], target[row - 1], target[row]
            for column in range(len(between)):
                between[column] = mean(above[column], below[column])
