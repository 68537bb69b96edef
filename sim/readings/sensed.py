"""These functions give a state the errors of her own instruments. The published state itself is always the truth."""

import cmath
import math

from msgspec.structs import replace

from sim.readings.published import State


def with_known_failures(state: State) -> State:
    """Return the state with only those failures that the bridge knows of."""
    if state.alarms is None or state.alarms == state.failures:
        return state
    starts = state.starts_left if state.starts_believed is None else state.starts_believed
    return replace(state, failures=state.alarms, starts_left=starts)


def with_gyro_error(state: State) -> State:
    """Return the state with the gyro's error in all that comes from her heading. Her ground track has none."""
    if not (error := state.gyro_error_deg):
        return state
    over_ground = complex(state.ground_u_ms, state.ground_v_ms) * cmath.rect(1, -math.radians(error))
    return replace(
        state,
        heading_deg=(state.heading_deg + error) % 360,
        wind_from_deg=(state.wind_from_deg + error) % 360,
        sea=replace(state.sea, from_deg=(state.sea.from_deg + error) % 360) if state.sea else None,
        current_to_deg=(state.current_to_deg + error) % 360,
        ground_u_ms=over_ground.real,
        ground_v_ms=over_ground.imag,
    )


def with_position_error(state: State) -> State:
    """Return the state at the position that her receiver gives."""
    if not (state.offset_north_m or state.offset_east_m):
        return state
    return replace(state, north_m=state.north_m + state.offset_north_m, east_m=state.east_m + state.offset_east_m)
