"""The ship as her pilot card draws her: from the side and from above, to one scale."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from sim.files.pages.plots import BLUE, GREY, INK, new_figure
from sim.readings.pilot_card import metres
from sim.ship.masts import ROOF_ABOVE_EYE, fitting_unit
from sim.ship.model import Ship

_STEEL = "#e8eef4"
_MARGIN = 0.13  # of her length overall at each end, for the figures
_HOUSE = 0.06  # likewise, the length of her deckhouse
_WIDTH, _TALLEST = 10.0, 4.0  # inches


def ship_drawing(ship: Ship) -> Figure:
    hull = ship.description.hull
    end = hull.length_overall_m * (0.5 + _MARGIN)
    plan_y = -max(hull.draught_fore_m, hull.draught_aft_m) - 0.8 * hull.beam_m
    low, high = plan_y - 1.05 * hull.beam_m, 1.05 * hull.air_draught_m
    figure = new_figure(_WIDTH, min(_WIDTH * (high - low) / (2 * end) + 0.2, _TALLEST))
    axes = figure.subplots()
    _profile(axes, ship)
    _plan(axes, ship, plan_y)
    axes.set(aspect="equal", xlim=(-end, end), ylim=(low, high))
    axes.axis("off")
    return figure


def _arrow(axes: Axes, start: tuple[float, float], stop: tuple[float, float]) -> None:
    axes.annotate("", start, stop, arrowprops={"arrowstyle": "<->", "color": INK, "shrinkA": 0, "shrinkB": 0})


def _profile(axes: Axes, ship: Ship) -> None:
    hull = ship.description.hull
    end, keel, deck, bridge = hull.length_overall_m / 2, hull.length_m / 2, hull.freeboard_m, hull.bridge_x_m
    roof, back = hull.eye_height_m + ROOF_ABOVE_EYE * fitting_unit(hull.beam_m), bridge - 2 * _HOUSE * end
    side = [(-end, deck), (-end, 0), (-0.96 * keel, -hull.draught_aft_m), (keel, -hull.draught_fore_m), (keel, 0)]
    axes.fill(*zip(*side, (end, deck), strict=True), facecolor=_STEEL, edgecolor=INK)
    axes.fill([back, back, bridge, bridge], [deck, roof, roof, deck], facecolor=_STEEL, edgecolor=INK)
    mast, head, beside = (back + bridge) / 2, hull.air_draught_m, 1.04 * end
    axes.plot([mast, mast], [roof, head], color=INK)
    axes.plot([-beside, beside], [0, 0], color=BLUE, linewidth=1)
    axes.plot([-beside, mast], [head, head], color=GREY, linewidth=0.7, linestyle=":")
    _arrow(axes, (-beside, 0), (-beside, head))
    axes.text(-1.06 * end, 0.6 * head, f"Air draught\n{metres(head)} m", ha="right", va="center")
    axes.text(-1.06 * end, 0, f"Aft\n{metres(hull.draught_aft_m)} m", ha="right", va="top")
    axes.text(1.06 * end, 0, f"Forward\n{metres(hull.draught_fore_m)} m", ha="left", va="top")


def _plan(axes: Axes, ship: Ship, middle: float) -> None:
    """Her bow is to the right, so starboard is down the page. A drive is ringed by the circle that it sweeps."""
    hull = ship.description.hull
    half, end = hull.beam_m / 2, hull.length_overall_m / 2
    axes.fill(ship.outline[:, 0], middle - ship.outline[:, 1], facecolor=_STEEL, edgecolor=INK)
    axes.plot([hull.bridge_x_m] * 2, [middle - half, middle + half], color=INK, linewidth=5, solid_capstyle="butt")
    for tunnel in ship.model.thrusters:
        axes.plot([tunnel.x] * 2, [middle - 0.3 * half, middle + 0.3 * half], color=BLUE, linewidth=3)
    for screw in ship.model.propellers:
        y, radius = middle - screw.y, screw.diameter / 2
        axes.plot([screw.x] * 2, [y - radius, y + radius], color=BLUE, linewidth=3)
        if screw.steerable:
            axes.add_patch(Circle((screw.x, y), radius, fill=False, edgecolor=BLUE, linewidth=1.2))
    for start, stop in ((-end, hull.bridge_x_m), (hull.bridge_x_m, end)):
        _arrow(axes, (start, middle - 1.35 * half), (stop, middle - 1.35 * half))
        axes.text((start + stop) / 2, middle - 1.5 * half, f"{metres(stop - start)} m", ha="center", va="top")
    axes.text(1.06 * end, middle, f"Beam\n{metres(hull.beam_m)} m", ha="left", va="center")
