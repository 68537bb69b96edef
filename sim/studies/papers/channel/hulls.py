"""Thin-ship theory describes a hull by its half-breadths over the centreplane. This module makes such hulls."""

import tomllib
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from sim.base.errors import InputError, closest_word
from sim.base.kernel import Floats
from sim.ship.description import FLEET
from sim.ship.estimates import form_of
from sim.ship.hydro import sections
from sim.ship.model import Ship

MODELS: dict[str, dict[str, float]] = tomllib.loads(Path(__file__).with_name("models.toml").read_text("utf-8"))
STATIONS, LAYERS = 201, 40
MODEL_LENGTH = 100.0  # metres; Kirsch gives only ratios, and no coefficient depends on it
_FULLEST = 0.999  # a section that stands for a rectangle


@dataclass(frozen=True)
class ThinHull:
    """A thin hull is a grid of half-breadths, in metres."""

    name: str
    length: float
    beam: float
    draught: float  # the deepest
    half_breadths: Floats  # by evenly spaced station from the stern, and by layer from the waterline down

    @property
    def wetted_surface(self) -> float:
        """Return the mean girth times the length."""
        y = self.half_breadths[1:-1]
        sides = np.hypot(np.diff(y, axis=1), self.draught / LAYERS)[y[:, :-1] > 0].sum()
        rest = (y[:, -1] + self.draught / LAYERS).sum()
        return float(2 * (sides + rest) * self.length / len(y))


def load_hull(name: str) -> ThinHull:
    """Return the hull of one of the paper's models, a built-in ship or a ship file."""
    from sim.ship.build import load_ship

    if name.lower() in MODELS:
        return parabolic_hull(name.lower(), **MODELS[name.lower()])
    if name not in FLEET.names() and not Path(name).suffix and (meant := closest_word(name.lower(), MODELS)):
        raise InputError(f"{name}: is no model or ship. Did you mean '{meant}'?")
    return hull_of(load_ship(name))


def parabolic_hull(name: str, length_over_beam: float, beam_over_draught: float, section_power: float = 0) -> ThinHull:
    """Return one of Kirsch's models, whose waterlines are parabolas."""
    beam = MODEL_LENGTH / length_over_beam
    section = _layer_means(np.linspace(0, 1, LAYERS + 1), section_power) if section_power else np.ones(LAYERS)
    waterline = beam / 2 * (1 - np.linspace(-1, 1, STATIONS) ** 2)
    return ThinHull(name, MODEL_LENGTH, beam, beam / beam_over_draught, np.outer(waterline, section))


def hull_of(ship: Ship) -> ThinHull:
    """Return a ship's hull with each section's breadth, draught and area. The ends are closed, so no transom is dry."""
    from scipy.interpolate import PchipInterpolator

    hull = ship.description.hull
    form = form_of(hull)
    given = [(s.x_m, s.breadth_m, s.draught_m, s.area_m2) for s in hull.sections]
    strips = sections.resample(form, given) if given else sections.generate(form)
    deepest = float(strips.draught.max())
    fullness = np.clip(strips.area / (strips.breadth * strips.draught), 0.05, _FULLEST)
    reach = np.minimum(np.linspace(0, deepest, LAYERS + 1) / strips.draught[:, None], 1)
    shapes = _layer_means(reach, (fullness / (1 - fullness))[:, None])
    offsets = shapes * (strips.area / (2 * deepest * shapes.mean(axis=1)))[:, None]
    end = form.length / 2
    faired = PchipInterpolator([-end, *strips.x, end], np.pad(offsets, ((1, 1), (0, 0))))
    return ThinHull(ship.name, form.length, form.beam, deepest, faired(np.linspace(-end, end, STATIONS)))


def _layer_means(edges: Floats, power: float | Floats) -> Floats:
    """Return the mean of 1 - z^power in each layer."""
    return np.diff(edges - edges ** (power + 1) / (power + 1)) * LAYERS
