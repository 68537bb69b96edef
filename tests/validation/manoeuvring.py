"""The model's figures for each published one."""

import functools

import numpy as np

from sim.files.document import Document, read_toml
from sim.ship.build import build_ship
from sim.ship.description import FLEET
from sim.ship.hydro.calibration import CALIBRATION
from sim.studies import trials
from sim.studies.fit.measurements import read_measurements
from sim.studies.trials import TrialConditions
from tests.validation.published import MEASURED, MODEL_SCALES, TURNING, ZHAO_3_4_KEYS


@functools.cache
def document_of(name):
    return read_toml(FLEET.find(name))


def as_measured(name):
    """Her file, saying so if it was a model that was measured."""
    data = document_of(name).data
    return Document(data | {"service": data["service"] | {"model_scale": MODEL_SCALES.get(name, 1)}}, name)


@functools.lru_cache(maxsize=32)
def ship_of(name, constants=CALIBRATION):
    return build_ship(as_measured(name), constants)


@functools.cache
def measured(name):
    return read_measurements(MEASURED, ship_of(name))


def mean_errors(measurements, simulated):
    """Of the turning figures in per cent, and of the overshoots in degrees; None where there are none."""
    groups = (lambda key: key in TURNING, lambda key: key.startswith("overshoot"))
    errors = [
        [abs(m.error(s)) for m, s in zip(measurements, simulated, strict=True) if wanted(m.key)] for wanted in groups
    ]
    return tuple(float(np.mean(group)) if group else None for group in errors)


def mariner_turn(speed_kn, gm_m, constants=CALIBRATION, *, rough=False):
    """As in Zhao's table 3.4, in seconds and metres. The side is not stated, so it is the mean of both."""
    data = document_of("mariner").data
    changes = {"hull": data["hull"] | {"gm_m": gm_m}, "service": {"speed_kn": speed_kn}, "engine": {}}
    ship = build_ship(
        Document(data | changes | {"rudders": [data["rudders"][0] | {"rate_deg_s": 200}]}, "mariner"), constants
    )
    turns = [
        trials.turning_circle(ship, side * 35, TrialConditions(rough=rough), circles=0.7).figures for side in (1, -1)
    ]
    return np.array(
        [np.mean([turn[key] for turn in turns]) * (160.934 if key.endswith("_l") else 1) for key in ZHAO_3_4_KEYS]
    )
