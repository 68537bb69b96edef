"""The sum of the regular waves at evenly spaced places on a straight line.

Along it each wave follows from its last two values by one product and one difference, so it needs no more cosines.
"""

import math

from render.outlook.raster.mesh import Rows
from render.outlook.raster.simd import LANES, Lanes, counting, floats, floor, load, store
from sim.base.kernel import Floats, kernel, kernel_apart, smooth_step

TERM_COLUMNS = 3  # of a wave on the line: its weight, its phase at the start, and its step, both in turns
_TOGETHER = 4  # waves, so that the processor need not wait for one's last value
_CLEAR, _LOST = 1.1, 2.3  # radians from one place to the next, between which a wave fades out; it would shimmer
_COSINE = (-19.739202, 64.939120, -85.450139, 60.167631, -25.967599, 6.528658)  # in the square of the turns


@kernel
def cosine(turns: Lanes) -> Lanes:
    near = turns - floats(floor(turns + 0.5))
    x, c = near * near, _COSINE
    return (((((x * c[5] + c[4]) * x + c[3]) * x + c[2]) * x + c[1]) * x + c[0]) * x + 1.0


@kernel
def choose_terms(
    terms: Rows, waves: Floats, start: tuple[float, float], step: tuple[float, float], gap: tuple[float, float],
    fanning: float,
) -> tuple[int, float]:  # fmt: skip
    """Those that the places are close enough to show. Gives their number, and their share of the sea's variance.

    `gap` is the way to the next line, and `fanning` how many steps its ends lie aside of that.
    """
    count, variance = 0, 0.0
    for index in range(len(waves)):
        north, east = waves[index, 0], waves[index, 1]
        along, onward = north * step[0] + east * step[1], north * gap[0] + east * gap[1]
        squared = along * along * (1 + fanning * fanning) + onward * onward
        if squared < _LOST * _LOST:
            weight = smooth_step((_LOST * _LOST - squared) * (1 / (_LOST * _LOST - _CLEAR * _CLEAR)))
            turns = (waves[index, 2] - north * start[0] - east * start[1]) * (1 / math.tau)
            terms[count, 0], terms[count, 1], terms[count, 2] = weight, turns - int(turns), along * (-1 / math.tau)
            count, variance = count + 1, variance + weight * weight
    while count % _TOGETHER:
        terms[count, 0] = 0.0
        count += 1
    return count, variance / len(waves)


@kernel
def first_values(terms: Rows, term: int) -> tuple[Lanes, Lanes, Lanes]:
    """At the first eight places, at the eight before, and the factor that leads from one eight to the next."""
    weight, step = terms[term, 0], terms[term, 2]
    turns, stride = floats(counting(0)) * step + terms[term, 1], floats(counting(0) * 0 + LANES) * step
    return cosine(turns) * weight, cosine(turns - stride) * weight, cosine(stride) * 2.0


@kernel_apart
def sum_terms(sums: Rows, row: int, terms: Rows, count: int) -> None:
    for column in range(0, sums.shape[1], LANES):
        store(sums, row, column, floats(counting(0) * 0))
    for term in range(0, count, _TOGETHER):
        a, last_a, by_a = first_values(terms, term)
        b, last_b, by_b = first_values(terms, term + 1)
        c, last_c, by_c = first_values(terms, term + 2)
        d, last_d, by_d = first_values(terms, term + 3)
        for column in range(0, sums.shape[1], LANES):
            store(sums, row, column, load(sums, row, column) + ((a + b) + (c + d)))
            a, last_a, b, last_b = a * by_a - last_a, a, b * by_b - last_b, b
            c, last_c, d, last_d = c * by_c - last_c, c, d * by_d - last_d, d
