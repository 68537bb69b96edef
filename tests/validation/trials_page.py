"""The validation page's account of the measured ships."""

import functools
import json

import numpy as np

from sim import load_ship
from sim.files.pages.plots import BLUE, GREY, ORANGE, new_figure
from sim.ship.description import FLEET
from sim.ship.hydro.calibration import Calibration
from sim.studies import trials
from sim.studies.fit.fitting import fit
from sim.studies.fit.measurements import simulate
from sim.studies.trial_plots import draw_track
from sim.studies.trials import TrialConditions
from tests.validation.manoeuvring import as_measured, mean_errors, measured, ship_of
from tests.validation.markdown import picture, table, verdict
from tests.validation.published import HELD_OUT, TRIAL_SHIPS, TURNING

ALL_TURNING, ALL_OVERSHOOTS = "All turning figures, mean error, %", "All overshoots, mean error, °"
TARGETS = {
    ALL_TURNING: 10,
    ALL_OVERSHOOTS: 3,
    "Esso Osaka's twelve figures, mean error, %": 11.1,
    "Her greatest transfer in deep water, error, %": 15,
    "The same at 1.5 draughts": 15,
    "The same at 1.2 draughts": 15,
    "ONR Tumblehome's turning, mean error, %": 10,
    "Her overshoots, mean error, °": 3,
    "Coasting time, error, %": 25,
    "Coasting reach, error, %": 25,
    "Crash stop's track reach, error, %": 15,
    "Thruster turn's time, mean error, %": 15,
}
DEPTHS = (None, 1.5, 1.2)
HARBOUR_SPEED_KN = 7


@functools.cache
def predicted(name):
    return simulate(ship_of(name), measured(name))


@functools.cache
def held_out(name):
    return simulate(ship_of(name, Calibration(**json.loads(HELD_OUT.read_text())[name])), measured(name))


@functools.cache
def fitted(name):
    return fit(as_measured(name), measured(name), lambda _: None)


def headlines(figures_of):
    """Each with its target."""
    pairs = [(m, s) for name in TRIAL_SHIPS for m, s in zip(measured(name), figures_of(name), strict=True)]
    turning, overshoots = mean_errors(*zip(*pairs, strict=True))

    def error(kind, key, depth=None):
        chosen = [(m, s) for m, s in pairs if m.key == key and m.manoeuvres[0].kind == kind]
        ahead = [(m, s) for m, s in chosen if m.manoeuvres[0].speed_kn > 0]
        return float(np.mean([abs(m.error(s)) for m, s in ahead if m.manoeuvres[0].depth_ratio == depth]))

    esso, _ = mean_errors(measured("esso-osaka"), figures_of("esso-osaka"))
    twin = mean_errors(measured("onr-tumblehome"), figures_of("onr-tumblehome"))
    errors = {
        ALL_TURNING: turning,
        ALL_OVERSHOOTS: overshoots,
        "Esso Osaka's twelve figures, mean error, %": esso,
        "Her greatest transfer in deep water, error, %": error("turn", "max_transfer_l", 5.88),
        "The same at 1.5 draughts": error("turn", "max_transfer_l", 1.5),
        "The same at 1.2 draughts": error("turn", "max_transfer_l", 1.2),
        "ONR Tumblehome's turning, mean error, %": twin[0],
        "Her overshoots, mean error, °": twin[1],
        "Coasting time, error, %": error("coast", "time_s"),
        "Coasting reach, error, %": error("coast", "track_reach_l"),
        "Crash stop's track reach, error, %": error("stop", "track_reach_l"),
        "Thruster turn's time, mean error, %": error("thruster", "time_to_90_s"),
    }
    return {name: (errors[name], target) for name, target in TARGETS.items()}


def single_screw_ships():
    return [name for name in FLEET.names() if len(load_ship(name).model.propellers) == 1]


def circles_by_depth(ship, speed_kn):
    """Tactical diameter, steady rate of turn and drift angle: the means of both sides, at each of DEPTHS."""

    def turn(depth, rudder):
        figures = trials.turning_circle(ship, rudder, TrialConditions(speed_kn, depth), circles=1.5).figures
        return [figures[key] for key in ("tactical_diameter_l", "steady_yaw_rate_deg_s", "steady_drift_angle_deg")]

    return np.array([np.mean([turn(depth, 35), turn(depth, -35)], axis=0) for depth in DEPTHS]).T


def _scatter():
    figure = new_figure(10, 4.4)
    groups = (
        ("Turning figures, ship lengths", lambda key: key in TURNING),
        ("Overshoots, degrees", lambda key: "overshoot" in key),
    )
    for axes, (title, wanted) in zip(figure.subplots(1, 2), groups, strict=True):
        for name, marker in zip(TRIAL_SHIPS, "os^Dv", strict=True):
            points = [(m.value, s) for m, s in zip(measured(name), predicted(name), strict=True) if wanted(m.key)]
            if points:
                axes.plot(*zip(*points, strict=True), marker, label=ship_of(name).name)
        axes.axline((5, 5), slope=1, color=GREY, linewidth=0.8)
        axes.set(title=title, xlabel="Measured", ylabel="Predicted", aspect="equal")
        axes.legend()
    return picture(figure, "validation-trials", "Predicted against measured")


def _esso_circles():
    figure, ship = new_figure(7, 4.6), ship_of("esso-osaka")
    axes = figure.subplots()
    for depth, colour in ((5.88, BLUE), (1.5, GREY), (1.2, ORANGE)):
        turn = trials.turning_circle(ship, 35, TrialConditions(7.2, depth), circles=0.7)
        draw_track(axes, ship, turn.track, colour, f"depth {depth} T")
        at = {m.key: 325 * m.value for m in measured("esso-osaka") if m.manoeuvres[0].depth_ratio == depth}
        axes.plot(at["transfer_l"], at["advance_l"], "o", color=colour)
        axes.axvline(at["max_transfer_l"], color=colour, linestyle=":")
    axes.set(title="Esso Osaka, predicted; dots and dotted lines are measured", aspect="equal")
    axes.legend(loc="lower left", bbox_to_anchor=(0.14, 0))
    return picture(figure, "validation-esso-osaka", "Esso Osaka's turning circles at three depths")


def _summary():
    own, others = headlines(predicted), headlines(held_out)
    yield "## Manoeuvres, predicted from particulars"
    yield (
        "Each ship is sailed from her file alone, with one set of constants for all. **Those constants were calibrated "
        "on these same five ships**, so the first column flatters the model. In the second, each ship is sailed with "
        "constants calibrated without her trials and without any force measured on her. It is the fairer guide to a "
        "ship that the model has not seen, and the verdict goes by it. Even so, the form of the model and the "
        "constants' starting values were chosen with all five in view. One term, the growth of a rudder's lift with "
        "her fullness, was picked from ten that were tried, by its held-out figures. Expect a new ship to be a little "
        "further out than these."
    )
    yield (
        f"The {len(Calibration._fields)} constants start from published or theoretical values, each tied to its own by "
        "a spread that says how well it is known. They are calibrated first on the [measured forces](#forces) alone, "
        "and then on those and the trials together. One target is no measurement: that a tanker's circle in three "
        "draughts of water is about as in deep water."
    )
    yield table(
        ("Figure", "Calibrated", "Held out", "Target", "Verdict, held out"),
        [
            (name, f"{value:.1f}", f"{others[name][0]:.1f}", target, verdict(others[name][0], target))
            for name, (value, target) in own.items()
        ],
    )
    yield (
        "Turning figures are advance, transfer, tactical diameter and their maxima. The target for Esso Osaka's twelve "
        "is Zhao's own error. She is the only evidence on turning in shallow water, ONR Tumblehome on twin screws, and "
        "the coastal tanker on stopping, coasting, thrusters and high-lift rudders. That tanker's measured 115 s wait "
        "to start astern is an input. KVLCC2, KCS and ONR Tumblehome were measured as models, and are sailed here with "
        "[`model_scale`](ships.md#service)."
    )
    rows = []
    for name in TRIAL_SHIPS:
        cells = []
        errors = (mean_errors(measured(name), figures(name)) for figures in (predicted, held_out))
        for calibrated, without, target in zip(*errors, (10, 3), strict=True):
            none = calibrated is None
            cells += (
                ["", "none measured"] if none else [f"{calibrated:.1f}", f"{without:.1f}, {verdict(without, target)}"]
            )
        rows.append((ship_of(name).name, *cells))
    yield table(("Each ship apart", "Turning, %", "Held out (target 10)", "Overshoots, °", "Held out (target 3)"), rows)
    yield _scatter()


def _shallow_water():
    yield "### Turning in shallow water"
    yield _esso_circles()
    yield (
        "Her circle grows as it should, but her transfer at 90° is a third or more too large at both shallow depths, "
        "as in Zhao's own calculation. The fleet's single-screw ships are predicted below, with 35° of rudder from "
        f"{HARBOUR_SPEED_KN} knots, in deep water, at 1.5 and at 1.2 draughts. The aim is a circle no smaller at 1.5; "
        "and at 1.2 one at least 1.3 times as large, with less drift and a lower rate of turn."
    )
    rows = []
    for name in single_screw_ships():
        ship = load_ship(name)
        circle, rate, drift = circles_by_depth(ship, HARBOUR_SPEED_KN)
        holds = circle[1] >= circle[0] and circle[2] >= 1.3 * circle[0] and rate[2] < rate[0] and drift[2] < drift[0]
        shown = ((circle, ".2f"), (circle[1:] / circle[0], ".2f"), (60 * rate, ".1f"), (drift, ".0f"))
        cells = (", ".join(format(value, form) for value in values) for values, form in shown)
        rows.append((ship.name, *cells, "met" if holds else "**not met**"))
    yield table(("Ship", "Tactical diameter, L", "Over deep", "Steady rate, °/min", "Drift, °", ""), rows)
    yield (
        "At 1.5 draughts a full ship keeps more of her speed than in deep water, so her steady rate of turn is a "
        "little higher there, though her circle is wider."
    )


def _each_ship():
    for name in TRIAL_SHIPS:
        yield f"### {ship_of(name).name}"
        credits = sorted({m.row.text("source").removesuffix(" (middle of the range)") for m in measured(name)})
        yield f"Measured by: {'; '.join(credits)}. Where a range was published, its middle is used."
        rows = zip(measured(name), predicted(name), held_out(name), strict=True)
        yield table(
            ("Trial", "Knots", "Figure", "Measured", "Calibrated", "Held out"),
            [
                (
                    m.label,
                    f"{m.manoeuvres[0].speed_kn:.1f}",
                    f"`{m.key}`",
                    f"{m.value:.3g}",
                    m.format_with_error(p),
                    m.format_with_error(h),
                )
                for m, p, h in rows
            ],
        )


def _fitted():
    yield "## Manoeuvres, fitted"
    yield "After `fit` has adjusted each ship to her own trials. These are no predictions."
    rows = []
    for name in TRIAL_SHIPS:
        turning, overshoots = mean_errors(measured(name), fitted(name).after)
        factors = ", ".join(f"{key} {value:.2f}" for key, value in fitted(name).factors.items())
        checking = "none measured" if overshoots is None else f"{overshoots:.1f}, {verdict(overshoots, 2.5)}"
        rows.append((ship_of(name).name, f"{turning:.1f}, {verdict(turning, 5)}", checking, factors))
    yield table(("Ship", "Turning, % (target 5)", "Overshoots, ° (target 2.5)", "Factors"), rows)
    for name in TRIAL_SHIPS:
        if fitted(name).contradictions:
            yield f"What `fit` says of {ship_of(name).name}:"
            yield "\n".join(f"- {sentence}" for sentence in fitted(name).contradictions)


def section():
    yield from _summary()
    yield from _shallow_water()
    yield from _each_ship()
    yield from _fitted()
