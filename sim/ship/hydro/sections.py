"""The hull is cut into strips from stern to bow, each of which has a Lewis outline and a drag in cross flow."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
STRIPS = 20
CONTOUR_PANELS = 36
_PER_STRIP = 20  # points at which a curve is averaged over one strip
_STERN_CUT_UP = 0.75  # the keel ends at the propeller, so the last strip is shallower
# Hoerner (1965): the drag coefficient against half-breadth over draught, to the two digits that his graph gives.
_HALF_BREADTH = (0.18, 0.35, 0.45, 0.49, 0.56, 0.65, 0.83, 0.99, 1.31, 1.64, 1.86, 2.6, 4.0)
_DRAG = (1.97, 1.90, 1.79, 1.25, 1.08, 1.00, 0.88, 0.83, 0.76, 0.69, 0.66, 0.60, 0.56)


class HullForm(NamedTuple):
    """These are the main figures of an underwater body."""

    length: float
    beam: float
    draught_fore: float
    draught_aft: float
    volume: float
    midship: float  # midship section coefficient
    waterplane: float  # waterplane coefficient
    lcb: float  # metres ahead of midships
    bulb_area: float = 0.0

    @property
    def draught(self) -> float:
        return (self.draught_fore + self.draught_aft) / 2

    @property
    def block(self) -> float:
        return self.volume / (self.length * self.beam * self.draught)

    @property
    def prismatic(self) -> float:
        return self.block / self.midship


class Sections(NamedTuple):
    x: Array
    breadth: Array
    draught: Array
    area: Array

    @property
    def spacing(self) -> float:
        return float(self.x[1] - self.x[0])


def _stations(length: float, count: int) -> Array:
    return ((np.arange(count) + 0.5) / count - 0.5) * length


def _mean_by_strip(curve: Array) -> Array:
    return curve.reshape(STRIPS, -1).mean(axis=1)


def _half_curve(reach: Array, fullness: float, taper: float) -> Array:
    """Return a curve from 1 amidships to 0 at the end, of mean `fullness`: a parallel body, then (1 - t²)^taper."""
    t = (np.arange(200) + 0.5) / 200
    tapers = np.linspace(taper, 8, 60)
    means = ((1 - t[:, None] ** 2) ** tapers).mean(axis=0)
    parallel = max((fullness - means[0]) / (1 - means[0]), 0.0)
    along = np.clip((reach - parallel) / (1 - parallel), 0, 1)
    return (1 - along**2) ** np.interp(-fullness, -means, tapers)


def _body_curve(x: Array, length: float, fullness: float, centre: float, taper: float) -> Array:
    """Return a curve with a given mean and centre, by sharing the fullness between the two ends."""
    reach = np.abs(2 * x / length)
    room = 0.97 - min(fullness, 0.96)
    curves = [
        np.where(x > 0, _half_curve(reach, fullness + shift, taper), _half_curve(reach, fullness - shift, taper))
        for shift in np.linspace(-1, 1, 9) * min(room, 0.2)
    ]
    place = np.interp(centre, [curve @ x / curve.sum() for curve in curves], np.arange(9))
    low = min(int(place), 7)
    return curves[low] + (curves[low + 1] - curves[low]) * (place - low)


def generate(form: HullForm) -> Sections:
    """Return sections with the ship's volume, centre of buoyancy, waterplane and trim."""
    x = _stations(form.length, STRIPS * _PER_STRIP)
    draught = form.draught + (form.draught_fore - form.draught_aft) * x / form.length
    area = _body_curve(x, form.length, min(form.prismatic, 0.96), form.lcb, taper=1.3)
    area *= form.volume / (area.mean() * form.length)
    flotation = form.lcb - 0.035 * form.length  # the stern is fuller at the waterline than below it
    breadth = form.beam * _body_curve(x, form.length, min(form.waterplane, 0.96), flotation, taper=0.9)
    draught[:_PER_STRIP] *= _STERN_CUT_UP
    return Sections(*(_mean_by_strip(curve) for curve in (x, breadth, draught, area)))


def resample(form: HullForm, given: Sequence[tuple[float, float, float, float]]) -> Sections:
    """Return the strips of a hull whose stations are given as (x, breadth, draught, area)."""
    x = _stations(form.length, STRIPS * _PER_STRIP)
    stations, *columns = np.array(sorted(given)).T
    breadth, draught, area = (_mean_by_strip(np.interp(x, stations, column)) for column in columns)
    breadth, draught = np.maximum(breadth, 0.02 * form.beam), np.maximum(draught, 0.05 * form.draught)
    return Sections(_mean_by_strip(x), breadth, draught, area)


def lewis_contours(sections: Sections, points: int = CONTOUR_PANELS + 1) -> NDArray[np.complex128]:
    """Return each section's outline as y + iz, with z downward, from the starboard waterline round to port."""
    half = np.maximum(sections.breadth / 2, 0.15 * sections.draught)
    ratio = half / sections.draught
    leanest = 3 * np.pi / 32 * (2 - np.minimum(ratio, 1 / ratio))  # below this a Lewis form loops on itself
    fullness = np.clip(sections.area / (2 * half * sections.draught), leanest + 0.02, 1.0)
    skew = (ratio - 1) / (ratio + 1)
    c1 = 3 + 4 * fullness / np.pi + (1 - 4 * fullness / np.pi) * skew**2
    a3 = (3 - c1 + np.sqrt(9 - 2 * c1)) / c1
    a1 = skew * (1 + a3)
    circle = np.exp(1j * np.linspace(0, np.pi, points))
    return (half / (1 + a1 + a3))[:, None] * (circle + a1[:, None] / circle + a3[:, None] / circle**3)


def heeled_contours(sections: Sections, heel: float) -> NDArray[np.complex128]:
    """Return the wetted outlines of wall-sided sections heeled to starboard."""
    contours = []
    for upright in lewis_contours(sections, 4 * CONTOUR_PANELS + 1):
        topside = -1j * upright[0].real
        turned = np.concatenate([[upright[0] + topside], upright, [upright[-1] + topside]]) * np.exp(1j * heel)
        girth = np.concatenate([[0], np.cumsum(np.abs(np.diff(turned)))])
        wet = np.flatnonzero(turned.imag > 0)
        enters, leaves = [wet[0] - 1, wet[0]], [wet[-1] + 1, wet[-1]]
        ends = [np.interp(0, turned.imag[pair], girth[pair]) for pair in (enters, leaves)]
        contours.append(np.interp(np.linspace(ends[0], ends[1], CONTOUR_PANELS + 1), girth, turned))
    return np.array(contours)


def contour_areas(contours: NDArray[np.complex128]) -> Array:
    return np.abs((contours[:, :-1].conj() * contours[:, 1:]).imag.sum(axis=1)) / 2


def section_drag(sections: Sections) -> Array:
    """Return each section's drag coefficient, by its mean breadth, so that the deadwood drags like a plate."""
    return np.interp(sections.area / (2 * sections.draught**2), _HALF_BREADTH, _DRAG)
