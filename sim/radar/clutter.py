"""How much the sea echoes. The radar's picture and its tracker both reckon that as a speed of wind."""

from sim.readings.published import State

WIND_OF_A_METRE = 12.4  # knots, that raise a fully grown sea of that height (Pierson and Moskowitz 1964)
_POWER = 2 / 3  # the echo goes as the cube of the wind, and as the square of the waves' height


def clutter_as_wind_kn(state: State) -> float:
    """About her. A run with no waves has only the wind to go by."""
    if state.sea is None:
        return state.mean_wind_kn
    return float(WIND_OF_A_METRE * state.sea.height_m**_POWER)
