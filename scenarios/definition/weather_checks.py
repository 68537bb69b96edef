"""Finding the mistakes in a scenario's waves."""

from scenarios.definition.scenario import Scenario
from sim.files.schema import given
from sim.setting import shortest_period


def check_waves(scenario: Scenario) -> None:
    weather, error = scenario.plan.weather, scenario.document.error
    named = [key for key in ("wave_height_m", "wave_period_s", "waves_from_deg") if given(getattr(weather, key))]
    if weather.wind_sea and named:
        raise error(("weather", named[0]), "is set by the wind, since wind_sea is true. Remove one of the two.")
    if named and not given(weather.wave_height_m):
        raise error(("weather", named[0]), "needs wave_height_m as well. Add it.")
    if named and weather.wave_period_s < (least := shortest_period(weather.wave_height_m)):
        raise error(
            ("weather", "wave_period_s"),
            f"is too short for waves of {weather.wave_height_m:g} m, which would break. Give {least:g} s or more.",
        )
