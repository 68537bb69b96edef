"""The validation page's comparison with measured forces."""

import math

import numpy as np

from sim.files.pages.plots import BLUE, ORANGE, STARBOARD, new_figure
from tests.validation import published, towing_tank
from tests.validation.manoeuvring import ship_of
from tests.validation.markdown import picture, table, verdict

SIDE_FORCE_PERCENT, MOMENT_PERCENT, FORCE_AHEAD = 12, 12, 0.06
ALL_ROUND = np.arange(0, 181, 2)
HMRI_FORCES = ("X", "Y", "N", "The rudder's Y", "Thrust")
_SHOWN_STATES = ((10, 0), (0, 0.5), (14, 0.45), (19, 0.7))


def current_errors(depth, rows):
    """The mean errors of side force and moment, in per cent."""
    return [100 * float(np.abs(part).mean()) for part in towing_tank.ocimf_errors(depth, rows)]


def most_force_ahead():
    return float(np.abs(towing_tank.in_a_current(math.inf, ALL_ROUND)[:, 0]).max())


def towed_errors():
    """For each of HMRI_FORCES, the root mean square of the error over that of the measured, in per cent."""
    _, tank = towing_tank.hmri_measured()
    return 100 * np.linalg.norm(towing_tank.hmri_model() - tank, axis=0) / np.linalg.norm(tank, axis=0)


def _depth_name(depth):
    return "deep" if depth == math.inf else f"{depth:g} draughts"


def _current_plot(curves):
    figure = new_figure(11, 3.8)
    side, moment, ahead = figure.subplots(1, 3)
    for depth, rows in curves.items():
        own = towing_tank.in_a_current(depth, ALL_ROUND)
        (line,) = side.plot(ALL_ROUND, own[:, 1], label=_depth_name(depth))
        dots = {"marker": "o", "linestyle": "", "markersize": 3.5, "color": line.get_color()}
        side.plot(rows[:, 0], rows[:, 2], **dots)
        moment.plot(ALL_ROUND, own[:, 2], color=line.get_color())
        moment.plot(rows[:, 0], rows[:, 3], **dots)
        if depth == math.inf:
            ahead.plot(ALL_ROUND, own[:, 0], color=line.get_color())
            ahead.plot(rows[:, 0], rows[:, 1], **dots)
    for axes, title in ((side, "Side force"), (moment, "Yaw moment"), (ahead, "Force ahead, deep water")):
        axes.set(title=title, xlabel="Current off the bow, °", xticks=range(0, 181, 30))
    figure.legend(loc="outside lower center", ncols=4, title="Lines are the model's, and dots OCIMF's")
    return picture(figure, "validation-current", "KVLCC2 in a current, against OCIMF's laden tanker")


def _in_a_current():
    whole = published.WHOLE_OCIMF.exists()
    curves = towing_tank.ocimf_measured(published.WHOLE_OCIMF if whole else published.OCIMF)
    yield "### Held in a current"
    yield (
        "KVLCC2, with her screw stopped and her rudder amidships, against OCIMF's laden tanker (Mooring Equipment "
        f"Guidelines) at every {10 if whole else 20}° from 10° to 170°. The calibration used every 20° from 10°. The "
        "moment's error is over that depth's peak."
    )
    rows = []
    for depth, measured in curves.items():
        side, moment = current_errors(depth, measured)
        errors, _ = towing_tank.ocimf_errors(depth, measured)
        worst = np.argmax(np.abs(errors))
        rows.append(
            (
                _depth_name(depth),
                f"{side:.1f}, {verdict(side, SIDE_FORCE_PERCENT)}",
                f"{100 * errors[worst]:+.0f} % at {measured[worst, 0]:.0f}°",
                f"{moment:.1f}, {verdict(moment, MOMENT_PERCENT)}",
            )
        )
    yield table(
        ("Depth", "Side force, mean error, % (target 12)", "Its worst", "Moment, mean error, % (target 12)"), rows
    )
    most = most_force_ahead()
    yield (
        f"In deep water the force along her is at most {most:.3f}, against a target of {FORCE_AHEAD}: "
        f"{verdict(most, FORCE_AHEAD)}. OCIMF's tanker is drawn ahead by a current from 50° to 80°, where ours hardly "
        "is. In shallow water that force changes sign with the shape of the bow, and is not compared."
    )
    yield _current_plot(curves)


def _towed_plot():
    (runs, tank), own = towing_tank.hmri_measured(), towing_tank.hmri_model()
    drift, rudder, speed = runs.T
    figure, fastest = new_figure(11, 6.4), speed == speed.max()
    series = (
        ("Drift, °, with the rudder amidships", drift, fastest & (rudder == 0)),
        ("Rudder to port, °, with no drift", rudder, fastest & (drift == 0)),
        ("Model's speed, m/s, with 20° of rudder", speed, (drift == 0) & (rudder == 20)),
    )
    for column, (label, along, chosen) in zip(figure.subplots(2, 3).T, series, strict=True):
        order = np.flatnonzero(chosen)[np.argsort(along[chosen])]
        for axes, forces in zip(column, ((1, 2, 3), (0, 4)), strict=True):
            for force, colour in zip(forces, (BLUE, ORANGE, STARBOARD), strict=False):
                axes.plot(along[order], own[order, force], color=colour, label=HMRI_FORCES[force])
                axes.plot(along[order], tank[order, force], "o", markersize=3.5, color=colour)
            axes.set(xlabel=label)
            axes.legend()
    figure.suptitle("KVLCC2 towed at constant revolutions. Lines are the model's, and dots HMRI's.")
    return picture(figure, "validation-towed", "KVLCC2 towed with rudder and propeller")


def _towed():
    yield "### Towed with rudder and propeller"
    yield (
        f"KVLCC2 in deep water, against {len(towing_tank.hmri_measured()[0])} distinct runs by HMRI (2012). The model "
        "counts the rudder's angle from where it gives no force, so the tank's side forces and moment with no drift "
        "and no rudder are taken off. Each error is a root mean square, over that of the measured force."
    )
    yield table(("", *HMRI_FORCES), [("Error, %", *(f"{error:.1f}" for error in towed_errors()))])
    yield _towed_plot()
    yield "Our rudder's turning moment is about a fifth less than the tank's, though its side force agrees."


def _turning():
    yield "### The bare hull, drifting and turning"
    yield "In deep water, ours / the captive tests' polynomials. r′ is her length over the radius of her turn."
    rows = []
    for name, tests in published.CAPTIVE.items():
        own, tank = towing_tank.captive_forces(name)
        shown = [towing_tank.STATES.index(state) for state in _SHOWN_STATES]
        title = name if name in published.OTHER_HULLS else ship_of(name).name
        for force, label in ((1, "Y"), (2, "N")):
            cells = (f"{own[state, force]:.3f} / {tank[state, force]:.3f}" for state in shown)
            rows.append((f"{title} ({tests.source})" if label == "Y" else "", label, *cells))
    yield table(("Hull", "", *(f"Drift {drift}°, r′ {yaw}" for drift, yaw in _SHOWN_STATES)), rows)
    yield "DTMB 5415 has a sonar dome, which the model knows nothing of."


def section():
    yield "## Forces"
    yield (
        "With the same one set of constants, and no factor of any ship's own. **These measurements were among the "
        "calibration's targets.** Forces are over ½ρLTU², and moments over ½ρL²TU²."
    )
    yield from _in_a_current()
    yield from _towed()
    yield from _turning()
