"""The instructor's controls for the clock, the weather, failures, aids and the pupil."""

import math

from render.desk.rows import Button, Row, draw_rows
from render.desk.sea import TURNS, sea_rows
from render.drawing.pen import Pen
from render.drawing.sides import bearing
from render.drawing.theme import SMALL
from render.situation.situation import Situation
from sim.orders.crew.failures import ALARMS, possible_failures
from sim.orders.crew.vessel import names_of
from sim.orders.directives import AIDS, TIDE_STAGES
from sim.readings.bell_book import pupil_in
from sim.readings.published import State
from sim.tides.stages import can_change_stage

WIDTH = 560
_INDENT = 134
_VISIBILITIES = {"100 m": 100, "300 m": 300, "0.5 M": 926, "2 M": 3704, "Clear": 20_000}
_RAINS = {"None": 0, "Light": 2, "Heavy": 10, "Downpour": 50}  # mm/h
_OFFSET_STEP = 25  # metres
_WAYS = {"N": 1, "E": 1j, "S": -1, "W": -1j}


def rows_of(now: Situation, chosen: State, *, marking: bool) -> list[Row]:
    """`chosen` is the state of the vessel whom failures befall."""
    back = [(label, f"rewind {s}", False) for label, s in (("30 s", 30), ("2 min", 120), ("5 min", 300))]
    withheld = now.status.withheld
    aids = [
        (aid.capitalize(), f"{'restore' if aid in withheld else 'withhold'} {aid}", aid in withheld) for aid in AIDS
    ]
    marker = ("Click the chart" if marking else "Drop a marker", "marking", marking)
    return [
        ("Go back", [*back, ("To the start", "retry", False)]),
        *_weather(now.state),
        *_tide_and_light(now),
        *_failures(now, chosen),
        *_sensors(chosen),
        *_towlines(now),
        ("Withhold", aids),
        ("Tell the bridge", [("Send a message…", "type message ", False), marker]),
        ("For the debrief", [("Make a note…", "type note ", False), (_pupil(now), "type pupil ", False)]),
    ]


def draw_controls(pen: Pen, now: Situation, chosen: State, rows: list[Row]) -> None:
    pen.panel("INSTRUCTOR")
    if now.state.vessels:
        name = names_of(now.world.ships[0], now.world.setting)[chosen.vessel]
        pen.text(f"Failures go to {name}", pen.w - 10, 14, SMALL, pen.palette.order, align="right", most=pen.w - 140)
    draw_rows(pen, rows, _INDENT)


def _pupil(now: Situation) -> str:
    name = pupil_in(now.entries[: now.past_entries])
    return f"Pupil: {name}" if name else "Name the pupil…"


def _weather(state: State) -> list[Row]:
    wind, whence = round(state.mean_wind_kn), round(state.mean_wind_from_deg)
    current, to = round(state.uniform_current_kn, 2), round(state.uniform_current_to_deg)
    return [
        (
            f"Wind {wind} kn",
            [(f"{step:+} kn", f"wind {min(max(wind + step, 0), 150)} knots", False) for step in (-5, -1, 1, 5)],
        ),
        (
            f"from {bearing(whence)}",
            [(f"{step:+}°", f"wind {wind} knots from {(whence + step) % 360}", False) for step in TURNS],
        ),
        *sea_rows(state),
        (
            f"Current {current:g} kn",
            [
                (f"{step:+} kn", f"current {min(max(current + step, 0), 15):.2f} knots", False)
                for step in (-1, -0.25, 0.25, 1)
            ],
        ),
        (
            f"to {bearing(to)}",
            [(f"{step:+}°", f"current {current:.2f} knots to {(to + step) % 360}", False) for step in TURNS],
        ),
        (
            "Visibility",
            [(label, f"visibility {far} m", state.visibility_m == far) for label, far in _VISIBILITIES.items()],
        ),
        ("Rain", [(label, f"rain {rate} mm/h", state.rain_mm_h == rate) for label, rate in _RAINS.items()]),
    ]


def _tide_and_light(now: Situation) -> list[Row]:
    tide = round(now.state.tide_m, 1) + 0.0
    steps = [(f"{step:+} m", f"tide {min(max(tide + step, -20), 20):.1f} m", False) for step in (-1, -0.2, 0.2, 1)]
    rows: list[Row] = [(f"Tide {tide:.1f} m", steps)]
    if can_change_stage(now.world.setting):
        rows.append(("", [(stage.capitalize(), f"tide {stage}", False) for stage in TIDE_STAGES]))
    lights = [(name.capitalize(), f"daylight {name}", name == now.daylight) for name in ("day", "dusk", "night")]
    return [*rows, ("Daylight", lights)]


def _failures(now: Situation, chosen: State) -> list[Row]:
    buttons: list[Button] = [
        (ALARMS[name], f"{'repair' if name in chosen.failures else 'fail'} {name}", name in chosen.failures)
        for name in possible_failures(now.world.ships[chosen.vessel])
    ]
    buttons.append(("Repair all", "repair all", False))
    return [("" if start else "Failures", buttons[start : start + 2]) for start in range(0, len(buttons), 2)]


def _sensors(chosen: State) -> list[Row]:
    error, drift = round(chosen.gyro_error_deg, 1), round(chosen.gyro_drift_deg_min, 2)
    gyro: list[Button] = [
        (f"{step:+}°", f"gyro error {min(max(error + step, -180), 180):.1f} drifting {drift:.2f}", False)
        for step in (-2, 2)
    ]
    gyro += [(f"Drift {step:+}", f"gyro drift {step * (drift != step)}", drift == step) for step in (-1, 1)]
    offset = complex(chosen.offset_north_m, chosen.offset_east_m)
    shifts = [
        (f"{_OFFSET_STEP} m {name}", _offset_order(offset + _OFFSET_STEP * way), False) for name, way in _WAYS.items()
    ]
    return [
        (f"Gyro error {error + 0.0:+.1f}°".replace("-", "−"), [*gyro, ("None", "repair gyro", False)]),
        (f"Position off {abs(offset):.0f} m", [*shifts, ("None", "repair position", False)]),
    ]


def _offset_order(offset: complex) -> str:
    degrees = math.degrees(math.atan2(offset.imag, offset.real)) % 360
    return f"position offset {abs(offset):.0f} m to {degrees:.1f}" if abs(offset) > 1 else "repair position"


def _towlines(now: Situation) -> list[Row]:
    buttons = [(tug.name.capitalize(), f"part {tug.name} towline", False) for tug in now.state.tugs]
    return [("Part a tug's line", buttons)] if buttons else []
