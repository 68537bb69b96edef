"""What a bridge makes of readings that swing with the waves."""

from sim.orders.sea_words import is_calm
from sim.readings.published import SeaState, State

_RIPPLE = 0.05  # metres


def running_sea(state: State) -> SeaState | None:
    """Unless there never was one, or it has been ordered away and has died down."""
    sea = state.sea
    return sea if sea and (sea.height_m >= _RIPPLE or not is_calm(sea.asked)) else None


def clearance_to_heed(state: State) -> float:
    """In a sea, the least of the last minute: the present one would raise and drop an alarm with every wave."""
    if running_sea(state) and state.least_ukc_m is not None:
        return min(state.least_ukc_m, state.ukc_m)
    return state.ukc_m
