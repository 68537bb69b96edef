"""The validation page's check of Sretenski's series, of Kirsch's statements, and of the simulator in a canal."""

import math

import numpy as np
import shapely

from sim.base.units import GRAVITY, KNOT
from sim.studies.papers.channel.hulls import hull_of, load_hull
from sim.studies.papers.channel.plot import channel_figure
from sim.studies.papers.channel.study import wave_resistance
from tests.validation.manoeuvring import ship_of
from tests.validation.markdown import picture, table, verdict
from tests.yard import feature, harbour, launch

MODELS = {name: load_hull(name) for name in ("kirsch-1", "kirsch-2", "apukhtin")}


def worst(hull, depth_ratio, depth_over_width, froudes):
    """The channel's greatest effect, and the Froude number of it."""
    width_ratio = depth_ratio * hull.draught / depth_over_width / hull.beam
    return max((abs(wave_resistance(hull, f, depth_ratio, width_ratio).ratio_to_open_water - 1), f) for f in froudes)


def canal(ship, depth_ratio, width_ratio):
    hull = ship.model.hull
    half = width_ratio * hull.beam / 2
    banks = [feature(shapely.box(-400, side * half, 400, side * (half + 200)), "land") for side in (-1, 1)]
    return harbour(*banks, depth_m=depth_ratio * hull.draught)


def as_sailed(ship, where, speed):
    """The hull's resistance, the gain on its waves, and the blockage, as the step has them."""
    from sim.physics.forces.hull import resistance

    simulation = launch(ship, where, speed_kn=speed / KNOT)
    simulation.advance(1)
    model, live = ship.model, simulation.live
    viscous, waves = live.coefficients.viscous_gain, live.water.wave_speed_gain
    total, wave = (
        -resistance(model.hull, model.viscous_drag, model.wave_drag, gain, waves, speed) for gain in (viscous, 0.0)
    )
    return np.array([total, wave])


def section():
    yield "## Kirsch: wave resistance in a channel"
    yield "Her curves are lost, so the series is checked against its limit and her words. Every figure is predicted."
    slow, every = np.linspace(0.2, 0.34, 8), np.linspace(0.2, 0.7, 11)
    cases = [
        ("The series meets Michell's integral", 100, 0.1, every, 0.005),
        ("The same, in her largest channel", 25, 0.1, np.linspace(0.25, 0.5, 6), 0.005),
        ("No effect at any speed, she says", 25, 0.1, every, 0.02),
        ("No effect at any speed, she says", 25, 0.5, every, 0.02),
        ("Negligible up to 0.34, she says", 12, 0.1, slow, 0.02),
        ("Negligible up to 0.34, she says", 12, 0.5, slow, 0.02),
    ]
    rows = []
    for claim, depth, shape, froudes, limit in cases:
        found = [worst(hull, depth, shape, froudes) for hull in MODELS.values()]
        cells = (f"{effect:.2%} at {froude:.2f}, {verdict(effect, limit)}" for effect, froude in found)
        rows.append((claim, depth, shape, f"{froudes[0]:g} to {froudes[-1]:g}", f"{limit:.1%}", *cells))
    yield table(("Greatest difference from open water", "H/T", "H/K", "Froude numbers", "Limit", *MODELS), rows)
    yield "She names no limit for what is negligible; the 2 % is ours."
    curve = [wave_resistance(MODELS["kirsch-1"], froude, 3, 10) for froude in np.linspace(0.2, 0.7, 126)]
    yield picture(
        channel_figure("kirsch-1, H/T = 3, K/B = 10", curve), "validation-channel", "Kirsch's model I in a channel"
    )
    yield "### Mariner in a canal, as a multiple of deep open water"
    ship, rows = ship_of("mariner"), []
    thin, hull = hull_of(ship), ship.model.hull
    for depth, width in ((3, 10), (3, 5), (2, 5)):
        where = canal(ship, depth, width)
        for depth_froude in (0.4, 0.5, 0.6, 0.7, 0.8, 0.9):
            speed = depth_froude * math.sqrt(GRAVITY * depth * hull.draught)
            total, waves = as_sailed(ship, where, speed) / as_sailed(ship, None, speed)
            point = wave_resistance(
                thin, speed / math.sqrt(GRAVITY * hull.length), depth * hull.draught / thin.draught, width
            )
            figures = (f"{ratio:.2f}" for ratio in (total, waves, point.ratio_to_open_water))
            rows.append((depth, width, depth_froude, f"{speed / KNOT:.1f}", *figures))
    yield table(("H/T", "K/B", "Depth Froude number", "Knots", "Sailed: total", "Sailed: waves", "Study: waves"), rows)
    yield (
        "The two are different theories, and neither is fitted to the other or checked against a measured ship. Linear "
        "theory has no return flow, so its critical speed is a depth Froude number of 1 in any channel. The "
        "simulator's comes sooner between close banks, where its waves are mostly the greater. It feels no "
        "bank beyond five beams, so it misses most of the peak in the wider canal, and it has no humps or hollows."
    )
