"""The waves' headline figures meet their targets."""

import numpy as np
import pytest

from tests.validation import seakeeping as tank
from tests.yard import ROOT


@pytest.mark.parametrize("motion", ["heave", "pitch"])
def test_s175_moves_as_strip_theory_on_her_true_lines_says(motion):
    motions = tank.s175_motions()
    error, least = tank.motion_errors(getattr(motions, motion)[motions.from_bow <= 90])
    assert error <= tank.MOTION_TARGET
    assert least >= tank.LEAST_SHARE


def test_the_mean_forces_are_those_measured():
    error = np.mean([abs(force.error) for force in tank.mean_forces()])
    assert error <= tank.FORCE_TARGET
    assert f"mean forces are met within {error:.0f} %" in (ROOT / "README.md").read_text("utf-8")


@pytest.mark.thorough
def test_kvlcc2_slows_and_drifts_as_in_the_tank():
    turn = tank.kvlcc2_turn("starboard 35", tank.TANK_SEA)
    for key, measured in tank.TANK_TURN.items():
        assert turn[key] == pytest.approx(np.mean(measured), rel=0.1), key
