import numpy as np
import pytest

from tests.validation.misses import RELEASED_MISSES, judge
from tests.validation.tracking import FIGURES, SCENARIOS, fitted_errors, share_within, tracked_errors


@pytest.mark.parametrize("scenario", SCENARIOS)
def test_a_few_seeds_keep_imos_limits(scenario):
    for minutes, seeds in ((1, 2), (3, 1)):
        errors = [tracked_errors(scenario, minutes, seed) for seed in range(seeds)]
        assert share_within(errors, scenario.limits[minutes]) == 1


@pytest.mark.thorough
@pytest.mark.parametrize("minutes", [1, 3])
@pytest.mark.parametrize("scenario", SCENARIOS)
def test_95_per_cent_of_seeds_keep_each_of_imos_limits(scenario, minutes):
    errors = np.array([tracked_errors(scenario, minutes, seed) for seed in range(200)])
    kept_by_95 = np.percentile(errors, 95, axis=0, method="inverted_cdf")
    figures = {
        f"Scenario {SCENARIOS.index(scenario) + 1} at {minutes} minutes: {figure}": (error, limit)
        for figure, error, limit in zip(FIGURES, kept_by_95, scenario.limits[minutes], strict=False)
        if limit is not None
    }
    for name in sorted(figures, key=lambda name: name in RELEASED_MISSES):  # a known miss ends the test, so it is last
        judge(name, *figures[name])


@pytest.mark.thorough
def test_the_echoes_are_as_noisy_as_the_standard_makes_them():
    """By hand: 0.318° at 8.2 miles is 84 m, so 21 echoes give 1.0 m/s across her 10.3, which is 5.6°."""
    errors = np.array([fitted_errors(SCENARIOS[0], 1, seed)[0] for seed in range(60)])
    assert np.sqrt(np.mean(errors**2)) == pytest.approx(5.6, rel=0.2)
