"""Changing the sea."""

import functools
from collections.abc import Callable

from msgspec.structs import replace

from sim.base.errors import OrderRefused
from sim.base.units import compass
from sim.orders import directives
from sim.orders.crew.vessel import Vessel
from sim.orders.sea_words import is_calm, waves_in_words
from sim.orders.weather_wordings import WAVE_PERIODS
from sim.physics.sea.seaway import seaway_of
from sim.setting import Waves, shortest_period, usual_period

_WITH_ITS_HEIGHT = "Give a height as well, as in 'waves 2 metres 9 seconds from 270'."


def change(vessel: Vessel, order: directives.SeaChange) -> str:
    waves = _wanted(vessel, order)
    if waves != vessel.staging.waves:
        vessel.staging.amend(waves=waves)
    return waves_in_words(waves)


def groundwork(vessel: Vessel, order: directives.SeaChange) -> Callable[[], object] | None:
    """The slow part of the order, if it has one. It fills caches and changes nothing, so any thread may do it."""
    waves = _wanted(vessel, order)
    if waves == vessel.staging.waves:
        return None
    return functools.partial(seaway_of, [each.ship for each in vessel.company], vessel.harbour, vessel.setting, waves)


def _wanted(vessel: Vessel, order: directives.SeaChange) -> Waves | None:
    present, wind_from = vessel.staging.waves, round(compass(vessel.live.air.direction), 6) % 360
    if isinstance(order, directives.WindSea):
        return Waves(0.0, usual_period(0.0), wind_from, by_wind=True)
    if isinstance(order, directives.Wind):
        if present and present.by_wind and order.from_deg is not None:
            return replace(present, from_deg=order.from_deg % 360)
        return present
    if order.height_m == 0:  # it keeps its length and direction while it dies down
        if present and present.by_wind and vessel.live.sea.is_up:
            return Waves(0.0, min(round(float(vessel.live.sea.period), 1), WAVE_PERIODS[1]), present.from_deg)
        return present and Waves(0.0, present.period_s, present.from_deg)
    if present and not present.by_wind and not is_calm(present):
        return _sea_after(order, present)
    if order.height_m is None:
        lack = "There is no sea yet" if is_calm(present) else "The wind sets this sea's period and direction"
        raise OrderRefused(f"{lack}. {_WITH_ITS_HEIGHT}")
    return _sea_after(order, Waves(order.height_m, round(usual_period(order.height_m), 1), wind_from))


def _sea_after(order: directives.Sea, before: Waves) -> Waves:
    height = before.height_m if order.height_m is None else order.height_m
    period = before.period_s if order.period_s is None else order.period_s
    if period < (least := shortest_period(height)):
        raise OrderRefused(
            f"Waves of {height:g} metres would break at {period:.3g} seconds. "
            f"Give {least:g} seconds or more, as in 'waves {height:g} metres {least:g} seconds'."
        )
    return Waves(height, period, before.from_deg if order.from_deg is None else order.from_deg % 360)
