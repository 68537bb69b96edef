"""The model's forces on a ship that is held, beside the measured ones. All are in the MMG convention."""

import csv
import functools
import math

import numpy as np

from sim.base.units import GRAVITY, WATER_DENSITY
from sim.files.document import Document
from sim.physics.forces.hull import hull_load
from sim.physics.forces.load import Motion
from sim.physics.forces.propeller import wash_of
from sim.physics.forces.stern import stern_loads
from sim.physics.state import new_vessel_state
from sim.physics.surroundings.depth import look_up_coefficients
from sim.ship.build import build_ship
from sim.ship.hydro.calibration import CALIBRATION
from tests.validation import published
from tests.validation.manoeuvring import as_measured, ship_of

CURRENT = 1.0  # m/s
# Drift in degrees and r L/U: the states that a turn and a zig-zag pass through.
STATES = ((4, 0), (10, 0), (18, 0), (0, 0.2), (0, 0.5), (4, 0.2), (8, 0.3), (8, 0.6), (14, 0.45), (14, 0.7), (19, 0.7))
SMALL_DRIFT, SMALL_YAW = 3.0, 0.2  # at which a tank reads a linear derivative


class Tank:
    def __init__(self, ship, depth_ratio=math.inf):
        self.model, self.live = ship.model, new_vessel_state(ship.model)
        look_up_coefficients(self.model.by_depth, 1 / depth_ratio, self.live.coefficients)

    def _motion(self, speed, drift_deg, yaw=0.0):
        """The motion, and what its forces and moment are divided by."""
        hull, drift = self.model.hull, math.radians(drift_deg)
        scale = 0.5 * WATER_DENSITY * hull.length * hull.draught * speed**2 * np.array([1, 1, hull.length])
        return Motion(speed * math.cos(drift), -speed * math.sin(drift), yaw * speed / hull.length), scale

    def bare(self, speed, drift_deg, yaw=0.0):
        motion, scale = self._motion(speed, drift_deg, yaw)
        return np.array(hull_load(self.model, self.live, motion)) / scale

    def whole(self, speed, drift_deg, rudder_deg=0.0, revs=0.0):
        """X, Y and N of the whole ship, the side force on the rudder's blade, and the thrust."""
        model, live, (motion, scale) = self.model, self.live, self._motion(speed, drift_deg)
        blade, shaft, angle = live.rudders[0], live.shafts[0], math.radians(rudder_deg)
        blade.angle, blade.sine, blade.cosine, shaft.revs = angle, math.sin(angle), math.cos(angle), revs
        total = np.sum([hull_load(model, live, motion), *stern_loads(model, live, motion)], axis=0)
        share, live.coefficients.hull_share = live.coefficients.hull_share, 0.0
        on_blade = stern_loads(model, live, motion)[1].sway
        live.coefficients.hull_share = share
        thrust = wash_of(model.propellers[0], model.propeller_curves[0], shaft, motion).thrust
        return np.array([*(total / scale), on_blade / scale[0], thrust / scale[0]])


@functools.cache
def ocimf_measured(path=published.OCIMF):
    """By depth over draught: rows of the angle off the bow, X, Y and N. Abeam and at a slant only."""
    curves = {}
    for row in csv.DictReader(path.read_text().splitlines()):
        depth = math.inf if row["depth_over_draught"] == "deep" else float(row["depth_over_draught"])
        if 0 < float(row["from_bow_deg"]) < 180:
            curves.setdefault(depth, []).append([float(row[k] or "nan") for k in ("from_bow_deg", "c_x", "c_y", "c_n")])
    return {depth: np.array(rows) for depth, rows in curves.items()}


def in_a_current(depth_ratio, angles, constants=CALIBRATION):
    """KVLCC2's X, Y and N, with her screw stopped and her rudder amidships."""
    tank = Tank(ship_of("kvlcc2", constants), depth_ratio)
    return np.array([tank.whole(CURRENT, angle)[:3] for angle in angles])


def ocimf_errors(depth_ratio, rows, constants=CALIBRATION):
    """At each angle, as shares: of the side force itself, and of the moment over that depth's peak."""
    own = in_a_current(depth_ratio, rows[:, 0], constants)
    return own[:, 1] / rows[:, 2] - 1, (own[:, 2] - rows[:, 3]) / np.abs(rows[:, 3]).max()


@functools.cache
def hmri_measured():
    """Rows of drift, rudder angle to port and model speed; and of X, Y, N, the rudder's Y and the thrust.

    The model counts a rudder's angle from where it gives no force, so the tank's offset at each speed is taken off.
    """
    table = np.loadtxt(published.HMRI, delimiter=",", skiprows=1)
    runs, forces = table[:, :3], table[:, 3:]
    for speed in set(runs[:, 2]):
        at_speed = runs[:, 2] == speed
        (straight,) = forces[at_speed & (runs[:, 0] == 0) & (runs[:, 1] == 0)]
        forces[at_speed, 1:4] -= straight[1:4]
    return runs, forces


def hmri_model(constants=CALIBRATION):
    data, size = as_measured("kvlcc2").data, math.sqrt(published.HMRI_SCALE)
    revs = published.HMRI_REVS / size
    changes = {
        "service": data["service"] | {"rpm": 60 * revs, "model_scale": published.HMRI_SCALE},
        "propellers": [data["propellers"][0] | published.HMRI_PROPELLER],
    }
    tank = Tank(build_ship(Document(data | changes, "kvlcc2"), constants))
    return np.array([tank.whole(speed * size, drift, -rudder, revs) for drift, rudder, speed in hmri_measured()[0]])


def _captive_ship(name, constants):
    if name not in published.OTHER_HULLS:
        return ship_of(name, constants)
    *figures, screws = published.OTHER_HULLS[name]
    hull = dict(zip(("length_m", "beam_m", "draught_m", "block_coefficient"), figures, strict=True))
    return build_ship(
        Document({"hull": hull, "service": {"speed_kn": 18}, "propellers": [{}] * screws}, name), constants
    )


def captive_forces(name, constants=CALIBRATION):
    """The model's X, Y and N at each of STATES, and the tank's. X is less the resistance, or NaN if unmeasured."""
    ship, tests = _captive_ship(name, constants), published.CAPTIVE[name]
    tank, speed = Tank(ship), tests.froude * math.sqrt(GRAVITY * ship.model.hull.length)
    own = np.array([tank.bare(speed, drift, yaw) for drift, yaw in STATES])
    drift, r = np.array(STATES).T
    own[:, 0] -= tank.bare(speed, 0)[0] * np.cos(np.radians(drift)) ** 2
    v = -np.sin(np.radians(drift))
    cubic = np.array([v, r, v**3, v * v * r, v * r * r, r**3])
    surge = np.dot(tests.surge, [v * v, v * r, r * r, v**4]) if tests.surge else np.full(len(v), np.nan)
    return own, np.column_stack([surge, np.dot(tests.sway, cubic), np.dot(tests.yaw, cubic)])


def shallow_ratios(name, depth_ratio, constants=CALIBRATION):
    """Y_v, N_v, Y_r and N_r as a tank would read them, over the same in deep water."""
    ship = ship_of(name, constants)
    hull = ship.model.hull
    surge_mass = ship.model.by_depth[0].surge_mass / (0.5 * WATER_DENSITY * hull.length**2 * hull.draught)

    def read(tank):
        drifting, yawing = tank.bare(CURRENT, SMALL_DRIFT), tank.bare(CURRENT, 0, SMALL_YAW)
        return np.array([drifting[1], drifting[2], yawing[1] + surge_mass * SMALL_YAW, yawing[2]])

    return read(Tank(ship, depth_ratio)) / read(Tank(ship))
