"""The tide's height and stream follow a cosine, or the curve of the port's table."""

import math

import numpy as np

from sim import setting as file
from sim.base.errors import InputError
from sim.base.kernel import Floats, bracket, kernel, mix
from sim.base.kernel_records import Record, frozen_array
from sim.tides.packing import HEIGHT, RISE, STREAM, TIME, unpack_tide

_NO_KNOTS = frozen_array(np.zeros((0, STREAM + 1)))
_SAMPLES = 361  # of a span of time, to find its lowest and highest


class TideModel(Record):
    """This holds the cosine. A table's curve is raised by `mean` and delayed by `high_water`, from the instructor."""

    mean: float
    amplitude: float
    frequency: float
    high_water: float
    highest: float  # the level that the heights of the land are above


@kernel
def tide_height(tide: TideModel, knots: Floats, time: float) -> float:
    """Return the tide's height. A table's curve is a cubic (Hermite) between its knots, and level beyond them."""
    if len(knots) == 0:
        return tide.mean + tide.amplitude * math.cos(tide.frequency * (time - tide.high_water))
    index, share = bracket(knots[:, TIME], time - tide.high_water)
    before, after = knots[index], knots[index + 1]
    span, change = after[TIME] - before[TIME], after[HEIGHT] - before[HEIGHT]
    bulge = share * (1 - share) * mix(before[RISE] * span - change, change - after[RISE] * span, share)
    return float(tide.mean + before[HEIGHT] + change * share + bulge)


@kernel
def tidal_stream(tide: TideModel, knots: Floats, time: float) -> float:
    """Return the stream as a share of the charted rate: 1 at half flood, 0 at high and low water, -1 at half ebb."""
    if len(knots) == 0:
        return -math.sin(tide.frequency * (time - tide.high_water)) if tide.amplitude > 0 else 0.0
    index, share = bracket(knots[:, TIME], time - tide.high_water)
    return float(mix(knots[index, STREAM], knots[index + 1, STREAM], share))


def tide_of(given: file.Tide) -> tuple[TideModel, Floats]:
    """Return a setting's tide and its table's knots, of which there may be none."""
    if given.table and not given.packed:
        raise InputError(f"The tide table '{given.table}' has not been read. Load the scenario that names it.")
    tide = TideModel(
        mean=given.height_m,
        amplitude=given.range_m / 2,
        frequency=2 * math.pi / (3600 * given.period_h),
        high_water=given.high_water_s,
        highest=high_water(given),
    )
    return tide, unpack_tide(given.packed).knots if given.packed else _NO_KNOTS


def high_water(given: file.Tide) -> float:
    """Return the level that the heights of the land are above."""
    return unpack_tide(given.packed).highest if given.packed else given.height_m + given.range_m / 2


def usual_level(given: file.Tide) -> float:
    """Return one level to stand for the run: the mean, or a table's at the start."""
    return tide_height(*tide_of(given), 0.0) if given.packed else given.height_m


def lowest_and_highest(given: file.Tide, seconds: float) -> tuple[float, float]:
    """Return the tide's lowest and highest level in the first `seconds` of a run."""
    tide, knots = tide_of(given)
    span = seconds if len(knots) else min(seconds, 3600 * given.period_h)
    times = [span * step / (_SAMPLES - 1) for step in range(_SAMPLES)]
    times += [time for time in knots[:, TIME].tolist() if 0 < time < span]
    heights = [tide_height(tide, knots, time) for time in times]
    return min(heights), max(heights)
