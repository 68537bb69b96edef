"""The ship's card is one HTML page, with her pilot card and her wheelhouse poster.

It lists, in a pilot's words, what her file gave and what was estimated.
"""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import msgspec
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from sim.base.units import GRAVITY, KNOT
from sim.files.document import KeyPath, format_key_path
from sim.files.pages.page import write_page
from sim.files.pages.plots import BLUE, GREY, INK, PORT, STARBOARD, as_data_url, new_figure
from sim.files.schema import normalise_key
from sim.geo.frames import ship_to_earth
from sim.harbour.model import open_water
from sim.orders.crew.wheelhouse import hard_over, side_name
from sim.readings.pilot_card import format_metres, particulars, telegraph_table
from sim.setting import Setting, Start
from sim.ship.ballast import rise_of
from sim.ship.hydro.calibration import HELD_OUT_OVERSHOOT_DEG, HELD_OUT_TURNING_PERCENT
from sim.ship.model import Ship
from sim.ship.topsides import ROOF_ABOVE_EYE, fitting_unit
from sim.simulation import Simulation
from sim.studies import trials
from sim.studies.imo import assess_criteria, departures_from_standard
from sim.studies.trial_plots import draw_track
from sim.studies.trials import TrialConditions, TrialResult

_UNITS = {
    "_deg_s": "°/s", "_deg": "°", "_m2": " m²", "_m3": " m³", "_m": " m", "_t": " t", "_kn": " kn", "_kw": " kW",
    "_s": " s", "rpm": " rpm", "kilonewtons": " kN",
}  # fmt: skip
_PARTS = {
    "type": "Hull", "hull": "Hull", "derivatives": "Hull, from tank tests", "resistance": "Resistance",
    "service": "Engine", "engine": "Engine", "propellers": "Propeller", "rudders": "Rudder", "thrusters": "Thruster",
    "windage": "Windage", "sails": "Sails", "factors": "Fitted factors",
}  # fmt: skip
# A key that is not here reads well enough without its underscores and its unit.
_LABELS = {
    "length_m": "Length between perpendiculars",
    "draught_m": "Mean draught",
    "draught_fore_m": "Draught forward",
    "volume_m3": "Displaced volume",
    "lcg_m": "Centre of gravity",
    "gm_m": "Metacentric height (GM)",
    "kg_m": "Centre of gravity above keel",
    "gyradius_ratio": "Radius of gyration over length",
    "bulb_area_m2": "Section of the bulbous bow",
    "bridge_x_m": "Bridge",
    "eye_height_m": "Height of eye",
    "sections": "Shape of the sections",
    "service.speed_kn": "Service speed",
    "service.rpm": "Revolutions at service speed",
    "model_scale": "Sailed as a model of scale",
    "min_rpm": "Least revolutions",
    "full_astern_rpm": "Full astern",
    "reversal_s": "Wait to go astern from service speed",
    "rudder_force": "Side force of rudder or drive",
    "midway_circle": "Circle in 1.5 draughts of water",
    "shallow_circle": "Circle in 1.2 draughts of water",
    "astern_wait": "Wait to go astern",
    "ahead_rpm": "Telegraph ahead",
    "ahead_kn": "Speeds ahead",
    "astern_rpm": "Telegraph astern",
    "pitch_ratio": "Pitch over diameter",
    "area_ratio": "Blade area ratio",
    "steerable": "Azimuth drive or pod",
    "nozzle": "In a nozzle",
    "slew_rate_deg_s": "Slewing rate",
    "strut_area_m2": "Side area of strut and housing",
    "x_m": "Position",
    "y_m": "Offset",
    "rate_deg_s": "Rate of travel",
    "max_deg": "Hard over",
    "lateral_area_m2": "Side area",
    "frontal_area_m2": "End-on area",
    "centre_x_m": "Centre",
    "centre_height_m": "Centre above water",
    "angle_deg": "Wind-tunnel angles",
    "c_x": "Measured force ahead",
    "c_y": "Measured side force",
    "c_n": "Measured turning moment",
    "sharpest_deg": "Yards braced sharp up",
    "full_sail_kn": "Most wind for full sail",
    "set_s": "Time to set",
    "furl_s": "Time to furl",
    "attack_deg": "Angles of attack",
    "y_v": "Side force from drift",
    "y_r": "Side force from swinging",
    "n_v": "Turning moment from drift",
    "n_r": "Turning moment from swinging",
    "x_vv": "Resistance from drift",
    "m_x": "Added mass, fore and aft",
    "m_y": "Added mass, sideways",
    "j_z": "Added inertia in swinging",
    "resistance": "Curve against speed",
    "resistance.speed_kn": "Speeds tested",
    "kilonewtons": "Measured resistance",
}
_LONGEST_LIST = 4

_STEEL = "#e8eef4"
_MARGIN = 0.13  # of her length overall at each end, for the figures
_DECKHOUSE_LENGTH = 0.06  # likewise, the length of her deckhouse
_FIGURE_WIDTH, _TALLEST_FIGURE = 10.0, 4.0  # inches

SHALLOW_RATIO = 1.2  # the depth over her mean draught
_LEAST_CLEARANCE = 1.05  # over her deepest draught; a ship that is much trimmed is shown in more water
_SHALLOW_FROUDE = 0.38  # of the depth: about as fast as she could go there without touching


class CardInput(NamedTuple):
    label: str
    value: str
    estimated: bool


def inputs_by_part(ship: Ship) -> dict[str, list[CardInput]]:
    """Return each figure that was given or estimated, under the part of the ship that it belongs to."""
    written = {format_key_path(place) for place, _ in _leaf_values(ship.source)}
    parts: dict[str, list[CardInput]] = {}
    for place, value in _leaf_values(msgspec.to_builtins(ship.description)):
        name = format_key_path(place)
        if place[0] in _PARTS and (name in written or name in ship.estimated) and _applies(ship, place):
            row = CardInput(_label(place), _format_value(str(place[-1]), value), name in ship.estimated)
            parts.setdefault(_part_name(ship, place), []).append(row)
    return parts


def _leaf_values(value: Any, place: KeyPath = ()) -> Iterator[tuple[KeyPath, Any]]:
    if isinstance(value, dict):
        for key, item in value.items():
            yield from _leaf_values(item, (*place, normalise_key(key)))
    elif isinstance(value, tuple | list) and value and isinstance(value[0], dict) and place[-1] != "sections":
        for index, item in enumerate(value):
            yield from _leaf_values(item, (*place, index))
    else:
        yield place, value


def _applies(ship: Ship, place: KeyPath) -> bool:
    """Return whether to list a key. A controllable screw keeps one shaft speed, so telegraph rpm would mislead."""
    is_controllable = any(screw.controllable for screw in ship.model.propellers)
    return not (is_controllable and place[-1] in ("min_rpm", "full_astern_rpm", "ahead_rpm", "astern_rpm"))


def _part_name(ship: Ship, place: KeyPath) -> str:
    table = str(place[0])
    if len(place) == 1 or not isinstance(place[1], int):
        return _PARTS[table]
    items = getattr(ship.description, table)
    name = "Drive" if table == "propellers" and items[place[1]].steerable else _PARTS[table]
    return f"{name} {place[1] + 1}" if len(items) > 1 else name


def _unit_suffix(key: str) -> str:
    return next((ending for ending in _UNITS if key.endswith(ending)), "")


def _label(place: KeyPath) -> str:
    key = str(place[-1])
    plain = key.removesuffix(_unit_suffix(key)).replace("_", " ").capitalize()
    return _LABELS.get(format_key_path(place)) or _LABELS.get(key) or plain


def _format_number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.{4 if abs(value) >= 100 else 3}g}"


def _format_value(key: str, value: Any) -> str:
    unit = _UNITS.get(_unit_suffix(key), "")
    if key == "type" and value is None:
        return "not known"
    if value in (None, (), []):
        return "from her particulars"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple | list):
        return ", ".join(map(_format_number, value)) + unit if len(value) <= _LONGEST_LIST else f"{len(value)} points"
    if isinstance(value, str):
        return value
    if key.endswith(("x_m", "lcg_m")):
        return f"{_format_number(abs(value))} m {'forward' if value > 0 else 'aft'}" if value else "amidships"
    if key == "y_m":
        return f"{_format_number(abs(value))} m to {side_name(value)}" if value else "on the centreline"
    return _format_number(value) + unit


def write_card(ship: Ship, output: Path) -> None:
    """Sail the ship's trials in deep and shallow water, and write her card."""
    hull, description = ship.model.hull, ship.description
    afloat = _LEAST_CLEARANCE * max(description.hull.draught_fore_m, description.hull.draught_aft_m) / hull.draught
    ratio = max(SHALLOW_RATIO, math.ceil(10 * afloat) / 10)
    slow_kn = min(0.6 * hull.service_speed, _SHALLOW_FROUDE * math.sqrt(GRAVITY * ratio * hull.draught)) / KNOT
    slow_kn = round(slow_kn, 1)  # as it is printed, so that `trial` can repeat it
    waters = {"Deep water": TrialConditions(), f"Depth {ratio:g} × draught": TrialConditions(slow_kn, ratio)}
    turns = [
        (water, trials.turning_circle(ship, side * hard_over(ship), conditions, circles=1))
        for water, conditions in waters.items()
        for side in (-1, 1)
    ]
    diameters = [trial.figures["tactical_diameter_l"] or 0.0 for _, trial in turns[:2]]
    telegraph = telegraph_table(ship)
    stops = [(order, trials.crash_stop(ship, TrialConditions(speed))) for order, _, speed in telegraph if speed > 0.05]
    has_thruster = any(tunnel.x >= 0 for tunnel in ship.model.thrusters)
    shallow = open_water(ratio * hull.draught)
    write_page(
        Path(__file__).with_suffix(".html"),
        output,
        name=ship.name,
        source=description.source,
        basis=ship.basis,
        fitted=ship.is_fitted,
        has_drives=ship.has_drives,
        has_rudder=bool(description.rudders),
        has_nozzle=any(screw.nozzle for screw in description.propellers or ()),
        ship_notes=ship.notes,
        turning_error=HELD_OUT_TURNING_PERCENT,
        overshoot_error=HELD_OUT_OVERSHOOT_DEG,
        typical_m=max(diameters) * hull.length * HELD_OUT_TURNING_PERCENT / 100,
        starts_on_air=ship.model.engine.starts_on_air,
        air_draught_estimated="hull.air_draught_m" in ship.estimated,
        light=rise_of(description.hull) > 0,
        service_kn=description.service.speed_kn,
        length=hull.length,
        decimals=0 if hull.length > 20 else 1,
        plan=as_data_url(_ship_figure(ship)),
        particulars=particulars(ship),
        telegraph=telegraph,
        criteria=assess_criteria(ship, TrialConditions()),
        departures=departures_from_standard(ship, TrialConditions()),
        inputs=inputs_by_part(ship),
        turns=turns,
        circles=as_data_url(_turning_figure(ship, turns)),
        stops=stops,
        stopping=as_data_url(_stopping_figure(ship, stops)),
        shallow_m=ratio * hull.draught,
        squats=[
            (knots, Simulation(ship, shallow, Setting(start=Start(speed_kn=knots))).state().squat_m)
            for knots in (slow_kn / 2, slow_kn * 0.75, slow_kn)
        ],
        thrusts=[
            trials.thruster_turn(ship, 1, TrialConditions(k * hull.pace))
            for k in (0, 2, 4)
            if has_thruster and k * hull.pace < description.service.speed_kn
        ],
        notes=sorted({note for _, trial in turns + stops for note in trial.notes}),
    )


def _turning_figure(ship: Ship, turns: list[tuple[str, TrialResult]]) -> Figure:
    figure = new_figure(10, 3.5)
    for axes, pair in zip(figure.subplots(1, 2, sharex=True, sharey=True), (turns[:2], turns[2:]), strict=True):
        for (_, trial), colour in zip(pair, (PORT, STARBOARD), strict=True):
            draw_track(axes, ship, trial.track, colour)
        axes.set(title=pair[0][0], aspect="equal")
    return figure


def _stopping_figure(ship: Ship, stops: list[tuple[str, TrialResult]]) -> Figure:
    figure = new_figure(10, 2.9)
    plan, speeds = figure.subplots(1, 2, width_ratios=(3, 2))
    for order, trial in stops:
        track = trial.track
        (line,) = plan.plot(track.north, track.east, label=order)
        ahead, aside = ship_to_earth(ship.outline, track.north[-1], track.east[-1], np.degrees(track.heading[-1])).T
        plan.fill(ahead, aside, color=line.get_color(), alpha=0.6)
        speeds.plot(track.time, track.u / KNOT, label=order)
    plan.set(xlabel="Ahead, m", ylabel="To starboard, m")
    plan.set_aspect("equal", "datalim")
    plan.invert_yaxis()
    speeds.set(xlabel="Time, s", ylabel="Speed, kn")
    speeds.legend()
    return figure


def _ship_figure(ship: Ship) -> Figure:
    """Draw her from the side and from above, to one scale."""
    hull = ship.description.hull
    end = hull.length_overall_m * (0.5 + _MARGIN)
    plan_y = -max(hull.draught_fore_m, hull.draught_aft_m) - 0.8 * hull.beam_m
    low, high = plan_y - 1.05 * hull.beam_m, 1.05 * hull.air_draught_m
    figure = new_figure(_FIGURE_WIDTH, min(_FIGURE_WIDTH * (high - low) / (2 * end) + 0.2, _TALLEST_FIGURE))
    axes = figure.subplots()
    _draw_profile(axes, ship)
    _draw_plan(axes, ship, plan_y)
    axes.set(aspect="equal", xlim=(-end, end), ylim=(low, high))
    axes.axis("off")
    return figure


def _draw_profile(axes: Axes, ship: Ship) -> None:
    hull = ship.description.hull
    end, keel, deck, bridge = hull.length_overall_m / 2, hull.length_m / 2, hull.freeboard_m, hull.bridge_x_m
    roof, back = hull.eye_height_m + ROOF_ABOVE_EYE * fitting_unit(hull.beam_m), bridge - 2 * _DECKHOUSE_LENGTH * end
    side = [(-end, deck), (-end, 0), (-0.96 * keel, -hull.draught_aft_m), (keel, -hull.draught_fore_m), (keel, 0)]
    axes.fill(*zip(*side, (end, deck), strict=True), facecolor=_STEEL, edgecolor=INK)
    axes.fill([back, back, bridge, bridge], [deck, roof, roof, deck], facecolor=_STEEL, edgecolor=INK)
    mast, head, beside = (back + bridge) / 2, hull.air_draught_m, 1.04 * end
    axes.plot([mast, mast], [roof, head], color=INK)
    axes.plot([-beside, beside], [0, 0], color=BLUE, linewidth=1)
    axes.plot([-beside, mast], [head, head], color=GREY, linewidth=0.7, linestyle=":")
    _draw_dimension(axes, (-beside, 0), (-beside, head))
    axes.text(-1.06 * end, 0.6 * head, f"Air draught\n{format_metres(head)} m", ha="right", va="center")
    axes.text(-1.06 * end, 0, f"Aft\n{format_metres(hull.draught_aft_m)} m", ha="right", va="top")
    axes.text(1.06 * end, 0, f"Forward\n{format_metres(hull.draught_fore_m)} m", ha="left", va="top")


def _draw_plan(axes: Axes, ship: Ship, middle: float) -> None:
    """Draw her from above, with the bow to the right and starboard down the page. A ring shows each drive's sweep."""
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
        _draw_dimension(axes, (start, middle - 1.35 * half), (stop, middle - 1.35 * half))
        axes.text((start + stop) / 2, middle - 1.5 * half, f"{format_metres(stop - start)} m", ha="center", va="top")
    axes.text(1.06 * end, middle, f"Beam\n{format_metres(hull.beam_m)} m", ha="left", va="center")


def _draw_dimension(axes: Axes, start: tuple[float, float], stop: tuple[float, float]) -> None:
    axes.annotate("", start, stop, arrowprops={"arrowstyle": "<->", "color": INK, "shrinkA": 0, "shrinkB": 0})
