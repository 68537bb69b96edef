"""The instructor's controls for the sea outside the harbour."""

from render.desk.rows import Button, Row
from render.drawing.sides import bearing
from sim.orders.sea_words import is_calm
from sim.orders.weather_wordings import HIGHEST_WAVES, WAVE_PERIODS
from sim.readings.published import State
from sim.setting import Waves, shortest_period

TURNS = (-45, -10, 10, 45)  # degrees
_RISES, _LENGTHENINGS = (-0.5, 0.5, 2), (-3, -1, 1, 3)  # metres, and seconds


def sea_rows(state: State) -> list[Row]:
    """No button asks for a sea that would break."""
    asked = state.sea.asked if state.sea else None
    by_wind = bool(asked and asked.by_wind)
    kinds: list[Button] = [("Wind sea", "wind sea", by_wind), ("None", "no waves", is_calm(asked))]
    if not state.sea or not asked or is_calm(asked):
        rises = [(f"{step:+} m", f"waves {step:g} m" if step > 0 else "", False) for step in _RISES]
        return [("No waves", rises + kinds), ("period", _idle(_LENGTHENINGS, " s")), ("from", _idle(TURNS, "°"))]
    if by_wind:  # a button fixes it as it is where she lies, and changes that
        height = min(round(state.sea.height_m, 1), HIGHEST_WAVES)
        asked = Waves(height, round(state.sea.period_s, 1), asked.from_deg)
    height, period, whence = asked.height_m, asked.period_s, round(asked.from_deg)
    return [
        (
            f"Waves {height:.3g} m",
            [(f"{step:+} m", _order(height + step, period, whence), False) for step in _RISES] + kinds,
        ),
        (
            f"period {round(period, 1):g} s",
            [(f"{step:+} s", _order(height, round(period) + step, whence), False) for step in _LENGTHENINGS],
        ),
        (f"from {bearing(whence)}", [(f"{step:+}°", _order(height, period, whence + step), False) for step in TURNS]),
    ]


def _idle(steps: tuple[int, ...], unit: str) -> list[Button]:
    """With no sea there is nothing to lengthen or turn."""
    return [(f"{step:+}{unit}", "", False) for step in steps]


def _order(height: float, period: float, whence: int) -> str:
    height, (shortest, longest) = round(min(height, HIGHEST_WAVES), 2), WAVE_PERIODS
    if height <= 0:
        return "no waves"
    period = min(max(period, shortest_period(height), shortest), longest)
    return f"waves {height:g} m {period:g} s from {whence % 360}"
