"""The validation page's checks of azimuth drives, and its comparison with Zuiderdam's wheelhouse poster."""

import functools
import math
from typing import NamedTuple

import numpy as np

from sim.base.units import KNOT, TONNE_FORCE
from sim.files.document import Document
from sim.physics.machinery.steering import apply_race_losses
from sim.physics.state import new_vessel_state
from sim.physics.steady import steady_speed
from sim.ship.build import build_ship, load_ship
from sim.ship.hydro.wageningen import ducted_open_water
from sim.ship.tugs import bollard_pull
from sim.studies import trials
from sim.studies.trials import TrialConditions
from tests.validation.manoeuvring import document_of
from tests.validation.markdown import table, verdict
from tests.yard import ship

# K_T and K_Q by pitch ratio and advance ratio, worked out apart from our code from two public copies of the terms.
KA_CHECKS = {
    (0.6, 0.0): (0.2336, 0.0158), (1.0, 0.0): (0.5257, 0.0442), (1.4, 0.0): (0.8657, 0.0933),
    (0.6, 0.4): (0.0614, 0.0110), (1.0, 0.4): (0.3068, 0.0384), (1.4, 0.4): (0.5763, 0.0868),
}  # fmt: skip
DNV_DUCTED, DNV_GEARS, DNV_SUNDRY = 1200, 0.93, 0.9  # DNV-ST-0111, 3.9
PULL_PER_KW = (0.15, 0.17)  # kN; Damen's ASD 2913 has 0.155 and their 2411 has 0.163
# Three diameters apart: by whether the other drive works, and the degrees by which the race misses it.
RACE_CHECKS = {(True, 0): 0.371, (True, 10): 0.549, (True, 20): 0.849, (True, 30): 0.946, (False, 0): 0.531}
POSTER_SPEEDS = {142.9: 24.18, 131.3: 22.56, 114.5: 20.04, 70: 11, 50: 6}  # knots by rpm
TURN_FROM_KN, STOP_FROM_KN, TARGET = 21.42, 20.91, 0.15


class Figure(NamedTuple):
    poster: float
    fitted_to: bool = False


POSTER = {
    "Advance, m": Figure(542, True),
    "Tactical diameter, m": Figure(531, True),
    "Time to 90°, s": Figure(77, True),
    "Time to 180°, s": Figure(164, True),
    "Time to 270°, s": Figure(261),
    "Speed at 90°, kn": Figure(10.59),
    "Speed at 180°, kn": Figure(7.52),
    "Speed at 270°, kn": Figure(7.05),
    "Stop: track reach, m": Figure(1848, True),
    "Stop: time, s": Figure(378, True),
    "Speed after 1 min, kn": Figure(17.13, True),  # by the choice of her wait to go astern
    "Speed after 2 min, kn": Figure(12.11),
    "Speed after 3 min, kn": Figure(8.87),
    "Speed after 4 min, kn": Figure(6.48),
    "Turn on her thrusters, °/min": Figure(26),
}
HEADLINES = ("Advance, m", "Tactical diameter, m", "Stop: track reach, m", "Stop: time, s")


@functools.cache
def cruise_ship(*, fitted):
    """Unfitted, she has nothing that was chosen with the poster's manoeuvres in view."""
    if fitted:
        return load_ship("cruise-ship")
    data = {key: value for key, value in document_of("cruise-ship").data.items() if key != "factors"}
    data["engine"] = {key: value for key, value in data["engine"].items() if key != "reversal_s"}
    return build_ship(Document(data, "cruise-ship"))


@functools.cache
def manoeuvres(*, fitted):
    own = cruise_ship(fitted=fitted)
    turn = trials.turning_circle(own, 35, TrialConditions(TURN_FROM_KN), circles=0.8)
    stop = trials.crash_stop(own, TrialConditions(STOP_FROM_KN))
    figures = {
        "Advance, m": turn.figures["advance_l"] * own.hull.length,
        "Tactical diameter, m": turn.figures["tactical_diameter_l"] * own.hull.length,
        "Stop: track reach, m": stop.figures["track_reach_l"] * own.hull.length,
        "Stop: time, s": stop.figures["time_to_stop_s"],
        "Turn on her thrusters, °/min": trials.thruster_turn(own, 1, TrialConditions(0)).figures["steady_rot_deg_min"],
    }
    for degrees in (90, 180, 270):
        then = turn.track.reader_at(turn.track.heading, math.radians(degrees))
        figures[f"Time to {degrees}°, s"] = then(turn.track.time)
        figures[f"Speed at {degrees}°, kn"] = then(np.hypot(turn.track.u, turn.track.v)) / KNOT
    for minutes in (1, 2, 3, 4):
        figures[f"Speed after {minutes} min, kn"] = np.interp(60 * minutes, stop.track.time, stop.track.u) / KNOT
    return figures


def error(name, *, fitted):
    return manoeuvres(fitted=fitted)[name] / POSTER[name].poster - 1


def knots_at(rpm):
    own = cruise_ship(fitted=False)
    return steady_speed(own.model, rpm / own.description.service.rpm) / KNOT


def dnv_pull(tug):
    screws = tug.description.propellers
    each_kw = DNV_GEARS * tug.description.engine.power_kw / len(screws)
    return DNV_SUNDRY * sum(DNV_DUCTED * (screw.diameter_m * each_kw) ** (2 / 3) for screw in screws)


def pull_per_kw(tug):
    return bollard_pull(tug) / 1000 / tug.description.engine.power_kw


@functools.cache
def _tandem():
    drives = [{"steerable": True, "diameter_m": 5, "x_m": x, "y_m": 0} for x in (-70, -85)]
    return ship(propellers=drives, rudders=[]).model


def kept_in_race(working, off_deg):
    """The share of its thrust that is left to the drive that loses."""
    live = new_vessel_state(_tandem())
    for shaft in live.shafts:
        shaft.thrust, shaft.sine, shaft.cosine = 1.0, math.sin(math.radians(off_deg)), math.cos(math.radians(off_deg))
    blowing, struck = live.shafts
    struck.thrust = float(working)
    apply_race_losses(_tandem().propellers, live.shafts)
    return struck.thrust_share if working else blowing.thrust_share


def _drives():
    yield (
        "No measurements of a drive in oblique flow were found, so nothing checks its side force. The next two tables "
        "show only that the formulae were entered rightly."
    )
    yield table(
        ("Ka 4-70 in nozzle 19A: P/D", "J", "K_T, ours / check", "K_Q, ours / check"),
        [
            (pitch, j, *(f"{a:.4f} / {b:.4f}" for a, b in zip(ducted_open_water(j, pitch), check, strict=True)))
            for (pitch, j), check in KA_CHECKS.items()
        ],
    )
    yield table(
        ("A race, at three diameters", "Turned away, °", "Thrust kept, ours / formula"),
        [
            (
                "On a working drive (Dang and Laheij, from memory)" if working else "On a stopped one (DNV-ST-0111)",
                off,
                f"{kept_in_race(working, off):.3f} / {check}",
            )
            for (working, off), check in RACE_CHECKS.items()
        ],
    )
    tug, (least, most) = load_ship("asd-tug"), PULL_PER_KW
    yield (
        f"`asd-tug` pulls {bollard_pull(tug) / TONNE_FORCE:.1f} t at the bollard, where DNV-ST-0111 gives "
        f"{dnv_pull(tug) / TONNE_FORCE:.1f} t. That is {pull_per_kw(tug):.3f} kN a kW (target {least} to {most}: "
        f"{'met' if least <= pull_per_kw(tug) <= most else '**not met**'}); Damen give 0.155 and 0.163 for two of "
        "theirs. She is invented, and her losses to gears and housing follow DNV's, so this is no independent test."
    )


def _poster():
    yield "### `cruise-ship` against Zuiderdam's poster"
    yield (
        "The figures are a forum member's copy of the poster: one unchecked source. Her displacement, screws and "
        f"thruster power are invented. The turn is at 35° from {TURN_FROM_KN} kn, and the stop from {STOP_FROM_KN} kn. "
        "*Predicted* is from her particulars alone. *As shipped* she has a wait of 60 s to go astern, chosen to suit "
        "the stop's first minute, and factors that `fit` found from the other six figures marked."
    )
    yield table(
        ("Figure", "Poster", "Predicted", "As shipped", "Fitted to it"),
        [
            (
                name,
                figure.poster,
                *(f"{manoeuvres(fitted=f)[name]:.4g} ({100 * error(name, fitted=f):+.0f} %)" for f in (False, True)),
                "yes" if figure.fitted_to else "no",
            )
            for name, figure in POSTER.items()
        ],
    )
    predicted, shipped = (max(abs(error(name, fitted=f)) for name in HEADLINES) for f in (False, True))
    yield (
        f"The target for advance, tactical diameter and the stop's reach and time is {100 * TARGET:.0f} %. Predicted, "
        f"the worst is out by {100 * predicted:.0f} % ({verdict(predicted, TARGET)}); **fitted**, by "
        f"{100 * shipped:.0f} % ({verdict(shipped, TARGET)}). The fit leaves `yaw_damping` and `cross_flow_drag` at "
        "their lower bounds, so the model lacks something that turns a podded ship. The second factor also halves her "
        "drag broadside on, which only the thruster turn checks."
    )
    yield table(
        ("Rpm", *POSTER_SPEEDS),
        [("Poster, kn", *POSTER_SPEEDS.values()), ("Ours, kn", *(f"{knots_at(rpm):.2f}" for rpm in POSTER_SPEEDS))],
    )
    yield "The first speed is in her file. The rest are predicted; the poster's last two are approximate."


def section():
    yield "## Azimuth drives and pods"
    yield from _drives()
    yield from _poster()
