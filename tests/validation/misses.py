"""Each figure is judged against its target. One that is known to miss is also held to what a release achieved."""

import pytest

# These are the errors of release 52fa6f4, rounded up. They are no targets: a miss may shrink, and may never grow.
# Lower a figure when the model improves, and never raise one.
RELEASED_MISSES = {
    "Esso Osaka's twelve figures, mean error, %": 11.2,
    "Her greatest transfer in deep water, error, %": 15.9,
    "Coasting time, error, %": 30.3,
    "Thruster turn's time, mean error, %": 19.9,
    "Poster: Advance, m": 0.30,
    "Poster: Tactical diameter, m": 0.66,
    "Poster: Stop: track reach, m": 0.30,
    "Poster: Stop: time, s": 0.31,
    "Scenario 3 at 3 minutes: True course, °": 3.42,
}


def judge(name, error, target):
    """Pass if the target is met. A known miss is an expected failure, unless it has grown or has been mended."""
    if name not in RELEASED_MISSES:
        assert error <= target, name
        return
    assert error <= RELEASED_MISSES[name], f"{name} misses its target by more than it did."
    assert error > target, f"{name} now meets its target. Remove it from RELEASED_MISSES."
    pytest.xfail(f"{name} is {error:.3g}, and its target is {target:g}.")
