"""The pilot card and the wheelhouse poster, as one page."""

import math
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from sim.base.units import GRAVITY, KNOT
from sim.files.pages.page import write_page
from sim.files.pages.plots import PORT, STARBOARD, as_data_address, new_figure
from sim.geo.placing import placed
from sim.harbour.model import open_water
from sim.orders.crew.wheelhouse import hard_over
from sim.readings.pilot_card import particulars, telegraph_table
from sim.setting import Setting, Start
from sim.ship.ballast import rise_of
from sim.ship.hydro.accuracy import HELD_OUT_OVERSHOOT_DEG, HELD_OUT_TURNING_PERCENT
from sim.ship.model import Ship
from sim.simulation import Simulation
from sim.studies import trials
from sim.studies.card_drawing import ship_drawing
from sim.studies.card_inputs import inputs_by_part
from sim.studies.imo import assess, departures
from sim.studies.trial_plots import draw_track
from sim.studies.trial_run import Conditions, Trial

SHALLOW_RATIO = 1.2  # of her mean draught, as everywhere
_LEAST_CLEARANCE = 1.05  # over her deepest draught; a ship that is much trimmed is shown in more water
_SHALLOW_FROUDE = 0.38  # of the depth: about as fast as she could go there without touching


def write_card(ship: Ship, output: Path) -> None:
    hull, about = ship.model.hull, ship.description
    afloat = _LEAST_CLEARANCE * max(about.hull.draught_fore_m, about.hull.draught_aft_m) / hull.draught
    ratio = max(SHALLOW_RATIO, math.ceil(10 * afloat) / 10)
    slow_kn = min(0.6 * hull.service_speed, _SHALLOW_FROUDE * math.sqrt(GRAVITY * ratio * hull.draught)) / KNOT
    slow_kn = round(slow_kn, 1)  # as it is printed, so that `trial` can repeat it
    waters = {"Deep water": Conditions(), f"Depth {ratio:g} × draught": Conditions(slow_kn, ratio)}
    turns = [
        (water, trials.turning_circle(ship, side * hard_over(ship), conditions, circles=1))
        for water, conditions in waters.items()
        for side in (-1, 1)
    ]
    diameters = [trial.figures["tactical_diameter_l"] or 0.0 for _, trial in turns[:2]]
    telegraph = telegraph_table(ship)
    stops = [(order, trials.crash_stop(ship, Conditions(speed))) for order, _, speed in telegraph if speed > 0.05]
    has_thruster = any(tunnel.x >= 0 for tunnel in ship.model.thrusters)
    shallow = open_water(ratio * hull.draught)
    write_page(
        Path(__file__).with_suffix(".html"),
        output,
        name=ship.name,
        source=about.source,
        basis=ship.basis,
        fitted=ship.is_fitted,
        has_drives=ship.has_drives,
        has_rudder=bool(about.rudders),
        has_nozzle=any(screw.nozzle for screw in about.propellers or ()),
        ship_notes=ship.notes,
        turning_error=HELD_OUT_TURNING_PERCENT,
        overshoot_error=HELD_OUT_OVERSHOOT_DEG,
        typical_m=max(diameters) * hull.length * HELD_OUT_TURNING_PERCENT / 100,
        starts_on_air=ship.model.engine.starts_on_air,
        air_draught_estimated="hull.air_draught_m" in ship.estimated,
        light=rise_of(about.hull) > 0,
        service_kn=about.service.speed_kn,
        length=hull.length,
        decimals=0 if hull.length > 20 else 1,
        plan=as_data_address(ship_drawing(ship)),
        particulars=particulars(ship),
        telegraph=telegraph,
        criteria=assess(ship, Conditions()),
        departures=departures(ship, Conditions()),
        inputs=inputs_by_part(ship),
        turns=turns,
        circles=as_data_address(_circles(ship, turns)),
        stops=stops,
        stopping=as_data_address(_stopping(ship, stops)),
        shallow_m=ratio * hull.draught,
        squats=[
            (knots, Simulation(ship, shallow, Setting(start=Start(speed_kn=knots))).state().squat_m)
            for knots in (slow_kn / 2, slow_kn * 0.75, slow_kn)
        ],
        thrusts=[
            trials.thruster_turn(ship, 1, Conditions(k * hull.pace))
            for k in (0, 2, 4)
            if has_thruster and k * hull.pace < about.service.speed_kn
        ],
        notes=sorted({note for _, trial in turns + stops for note in trial.notes}),
    )


def _circles(ship: Ship, turns: list[tuple[str, Trial]]) -> Figure:
    figure = new_figure(10, 3.5)
    for axes, pair in zip(figure.subplots(1, 2, sharex=True, sharey=True), (turns[:2], turns[2:]), strict=True):
        for (_, trial), colour in zip(pair, (PORT, STARBOARD), strict=True):
            draw_track(axes, ship, trial.track, colour)
        axes.set(title=pair[0][0], aspect="equal")
    return figure


def _stopping(ship: Ship, stops: list[tuple[str, Trial]]) -> Figure:
    figure = new_figure(10, 2.9)
    plan, speeds = figure.subplots(1, 2, width_ratios=(3, 2))
    for order, trial in stops:
        track = trial.track
        (line,) = plan.plot(track.north, track.east, label=order)
        ahead, aside = placed(ship.outline, track.north[-1], track.east[-1], np.degrees(track.heading[-1])).T
        plan.fill(ahead, aside, color=line.get_color(), alpha=0.6)
        speeds.plot(track.time, track.u / KNOT, label=order)
    plan.set(xlabel="Ahead, m", ylabel="To starboard, m")
    plan.set_aspect("equal", "datalim")
    plan.invert_yaxis()
    speeds.set(xlabel="Time, s", ylabel="Speed, kn")
    speeds.legend()
    return figure
