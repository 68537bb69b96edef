"""Find the constants of sim/ship/hydro/calibration.py: `python -m tests.validation.calibrate`.

Each constant starts from its published or theoretical value, and is tied to it by a spread that says how well that is
known. Measured forces come first. Whole manoeuvres then trim them, with the forces still among the targets.
"""

import json
import re
import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import repeat
from pathlib import Path

import numpy as np
from scipy.optimize import least_squares

from sim.ship.hydro import calibration
from sim.ship.hydro.calibration import CALIBRATION, Calibration
from sim.studies import trials
from sim.studies.fit.measurements import simulate
from sim.studies.trials import TrialConditions
from tests.validation import towing_tank
from tests.validation.manoeuvring import measured, ship_of
from tests.validation.published import CAPTIVE, HELD_OUT, SHALLOW_RATIOS, TRIAL_SHIPS, TURNING

PRIORS = {
    "drift_force": (1.0, 0.1),
    "drift_moment": (1.0, 0.1),
    "drift_moment_speed": (2.0, 1.0),
    "yaw_force": (1.15, 0.2),
    "yaw_damping": (1.0, 0.1),
    "turning_drag": (0.85, 0.12),
    "heel_moment": (1.0, 0.3),
    "cross_drag": (0.62, 0.08),
    "broadside_drag": (0.2, 0.15),
    "spinning_drag": (0.3, 0.25),
    "turning_vortex_force": (1.0, 1.0),
    "turning_vortex_moment": (0.15, 0.15),
    "shoulder_suction": (0.2, 0.3),
    "full_shoulder_suction": (1.3, 1.3),
    "shallow_drift_force": (1.3, 0.3),
    "shallow_drift_moment": (1.45, 0.2),
    "midway_drift_moment": (0.0, 1.0),
    "shallow_yaw_force": (1.5, 0.5),
    "shallow_yaw_damping": (1.4, 0.4),
    "shallow_drag": (1.15, 0.15),
    "narrow_gap_drag": (1.95, 0.3),
    "shallow_drag_aft": (0.3, 0.3),
    "shallow_vortex_lift": (3.0, 2.0),
    "shallow_vortex_power": (2.0, 0.5),
    "shallow_vortex_lead": (0.15, 0.1),
    "shallow_vortex_centre": (0.0, 0.05),
    "skeg_drift_force": (1.25, 0.15),
    "skeg_yaw_damping": (1.2, 0.15),
    "open_stern_straightening": (0.75, 0.15),
    "open_stern_hull_share": (0.4, 0.25),
    "rudder_lift": (0.9, 0.15),
    "full_rudder_lift": (0.0, 1.0),
    "horn_lift": (0.9, 0.12),
    "high_lift": (1.25, 0.15),
    "rudder_drag": (-0.15, 0.1),
    "hull_share": (1.0, 0.2),
    "slipstream": (0.55, 0.08),
    "rudder_wake": (0.87, 0.15),
    "straightening": (1.1, 0.2),
    "straightening_bias": (0.2, 0.08),
    "wake_loss": (1.0, 0.8),
    "trailing_drag": (1.0, 0.3),
    "trailing_walk": (0.07, 0.04),
    "thruster_force": (0.85, 0.06),
}
MEAN, SPREAD = np.array([PRIORS[name] for name in Calibration._fields]).T
NUDGE = 0.15  # of a spread, for the slopes
MOST_ROUNDS = 8
SETTLED = 0.01  # a round that gains less than this share is the last


def constants_at(steps):
    return Calibration(*(MEAN + SPREAD * steps).tolist())


def force_errors(constants, left_out):
    """Each in units of what its source can be trusted to."""
    errors = []
    for depth, rows in towing_tank.ocimf_measured().items():
        errors += [share / 0.11 for part in towing_tank.ocimf_errors(depth, rows, constants) for share in part]
    if left_out != "kvlcc2":
        _, tank = towing_tank.hmri_measured()
        noise = np.outer(1 + tank[:, 4] / 0.05, (0.005, 0.005, 0.0026, 0.0013, 0))  # grows as the speed falls
        allowed = noise + np.abs(tank) * (0, 0.1, 0.1, 0.1, 0.2)
        errors += list(((towing_tank.hmri_model(constants) - tank) / allowed).ravel())
    size = np.array([np.hypot(np.radians(drift), yaw / 2) for drift, yaw in towing_tank.STATES])
    for name, tests in CAPTIVE.items():
        if name != left_out:
            own, tank = towing_tank.captive_forces(name, constants)
            allowed = np.outer(size * (0.2 + size), (0.12, 0.2, 0.07)) * tests.doubt
            errors += list(np.nan_to_num((own - tank) / allowed).ravel())
    for (name, depth), ratios in SHALLOW_RATIOS.items():
        if name != left_out:
            own = towing_tank.shallow_ratios(name, depth, constants)
            errors += [np.log(a / b) / 0.25 for a, b in zip(own, ratios, strict=True) if b]
    return errors


def tolerance(measurement):
    """What counts as one unit of error, in per cent or degrees."""
    key, kind = measurement.key, measurement.manoeuvres[0].kind
    if key.startswith("overshoot"):
        return 2.2
    if key in ("side_reach_l", "head_reach_l") or "heel" in key:
        return 30.0
    if kind in ("stop", "thruster"):
        return 7.0
    if key == "max_transfer_l":  # the only evidence on the size of a circle in shallow water
        return 1.3
    if key == "transfer_l":  # it hangs on where in the ship her position was taken
        return 8.0
    return 4.0 if key in TURNING else 10.0


def trial_errors(constants, left_out):
    errors = []
    for name in TRIAL_SHIPS:
        if name != left_out:
            figures = simulate(ship_of(name, constants), measured(name), rough=True)
            errors += [m.error(s) / tolerance(m) for m, s in zip(measured(name), figures, strict=True)]
    # At three draughts OCIMF's forces have risen much, yet ships are said to turn as in deep water. No trial shows it.
    deep, midway = (
        trials.turning_circle(ship_of("tokyo-maru", constants), 35, TrialConditions(8, depth, rough=True), circles=0.6)
        for depth in (None, 3)
    )
    return [*errors, (midway.figures["tactical_diameter_l"] / deep.figures["tactical_diameter_l"] - 1.02) / 0.02]


def residuals(steps, left_out, with_trials):
    constants = constants_at(steps)
    sailed = trial_errors(constants, left_out) if with_trials else []
    return np.array([*steps, *force_errors(constants, left_out), *sailed])


def loss(squares):
    """A constant's step counts squared. A trial's large error counts less, since trials have their own blunders."""
    root = np.sqrt(1 + squares / 2)
    robust = np.array([4 * (root - 1), 1 / root, -0.25 / root**3])
    robust[:, : len(MEAN)] = squares[: len(MEAN)], np.ones(len(MEAN)), np.zeros(len(MEAN))
    return robust


def cost(errors):
    return loss(errors**2)[0].sum()


def improve(steps, pool, *given):
    """Gauss-Newton. Sailing is dear and algebra cheap, so each round solves its linear problem to the end."""
    for _ in range(MOST_ROUNDS):
        here, *moved = pool.map(residuals, [steps, *(steps + NUDGE * np.eye(len(steps)))], *map(repeat, given))
        slopes = (np.array(moved) - here).T / NUDGE
        move = least_squares(lambda move, a, b: a + b @ move, 0 * steps, args=(here, slopes), loss=loss).x
        tries = [steps + share * move for share in (1, 0.7, 0.4, 0.15)]
        costs = [cost(errors) for errors in pool.map(residuals, tries, *map(repeat, given))]
        if min(costs) < cost(here):
            steps = tries[np.argmin(costs)]
        if min(costs) > (1 - SETTLED) * cost(here):
            break
    return steps


def calibrate(left_out=None):
    """With a ship left out, nothing that was measured on her is used."""
    with ProcessPoolExecutor() as pool:
        from_forces = improve(np.zeros(len(MEAN)), pool, left_out, False)
        steps = improve(from_forces, pool, left_out, True)
    return Calibration(*(round(value, 3) for value in constants_at(steps)))


def store(constants):
    path = Path(calibration.__file__)
    source = path.read_text()
    for name, value in constants._asdict().items():
        source = re.sub(rf"\b({name}: float = )\S+", rf"\g<1>{value}", source)
        print(f"{name} = {value}, from {PRIORS[name][0]}; it was {getattr(CALIBRATION, name)}")
    path.write_text(source)


if __name__ == "__main__":
    if "--held-out" in sys.argv:
        HELD_OUT.write_text(json.dumps({name: calibrate(name)._asdict() for name in TRIAL_SHIPS}, indent=1) + "\n")
    else:
        store(calibrate())
