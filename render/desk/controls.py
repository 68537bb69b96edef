"""The instructor has rows of labelled buttons for the clock, the weather, the sea, failures, aids and the pupil.

He controls the traffic from its panel, and by clicks on the chart.
"""

import math
from collections.abc import Callable, Sequence

from controls.actions import Action
from controls.commands import (
    ButtonAction,
    Command,
    OrderText,
    PlaceTraffic,
    Rewind,
    SelectAtDesk,
    SelectTrafficType,
    StartTyping,
)
from render.chart.frame import ChartFrame
from render.drawing.pen import Pen
from render.drawing.theme import SMALL, bearing_text
from render.situation.situation import Situation
from render.situation.viewing import DeskChoices, Viewing
from sim.orders.crew.failures import ALARMS, possible_failures
from sim.orders.crew.vessel import names_of
from sim.orders.crew.weather import is_calm
from sim.orders.directive_grammar import HIGHEST_WAVES, WAVE_PERIODS
from sim.orders.directives import AIDS, TIDE_STAGES
from sim.readings.bell_book import pupil_in
from sim.readings.lookups import traffic_in
from sim.readings.published import State, TrafficReading
from sim.setting import NorthEast, Traffic, Waves, shortest_period
from sim.tides.stages import can_change_stage

DeskButton = tuple[str, Command | None, bool]
"""A button has a caption, a command, and a flag for being lit. With no command it is greyed out."""
DeskRow = tuple[str, Sequence[DeskButton]]

TOP, PITCH = 28, 27.5
_HEIGHT, _GAP, _LEAST_GAP, _MARGIN = 24, 4, 2.5, 10

_DIRECTION_STEPS = (-45, -10, 10, 45)  # degrees
_HEIGHT_STEPS, _PERIOD_STEPS = (-0.5, 0.5, 2), (-3, -1, 1, 3)  # metres, and seconds

WIDTH = 560
_INDENT = 134
_VISIBILITIES = {"100 m": 100, "300 m": 300, "0.5 M": 926, "2 M": 3704, "Clear": 20_000}
_RAINS = {"None": 0, "Light": 2, "Heavy": 10, "Downpour": 50}  # mm/h
_OFFSET_STEP = 25  # metres
_DIRECTIONS = {"N": 1, "E": 1j, "S": -1, "W": -1j}

HEIGHT = math.ceil(TOP + 5 * PITCH) + 4
_TRAFFIC_INDENT = 104
_TYPES = ("cargo", "tanker", "container", "ferry", "passenger", "tug", "fishing", "sailing")
_FIRST_SPEED = 6  # knots, of one that is added by mouse
_CLICK_RADIUS = 14  # units of the picture, within which a click picks her
_BUTTON_BAR = 34  # at the chart's head


def step_buttons(steps: Sequence[float], unit: str, order: Callable[[float], str] = lambda _: "") -> list[DeskButton]:
    """Return a button such as "+5 kn" for each step, with the order for it. With none, they are greyed out."""
    return [(f"{step:+}{unit}", OrderText(order(step)), False) for step in steps]


def draw_rows(pen: Pen, rows: Sequence[DeskRow], indent: float) -> None:
    """Draw the rows, closer together if there are too many for the panel."""
    pitch = min(PITCH, (pen.h - TOP) / max(len(rows), 1))
    height = min(_HEIGHT, pitch - _LEAST_GAP)
    for index, (label, buttons) in enumerate(rows):
        y, width = TOP + pitch * index, (pen.w - indent - _MARGIN + _GAP) / max(len(buttons), 2)
        if label:
            pen.text(label, _MARGIN, y + height / 2, SMALL, most=indent - _MARGIN - _GAP)
        for column, (caption, command, lit) in enumerate(buttons):
            box = (indent + width * column, y, width - _GAP, height)
            words = caption.replace("-", "−")
            if command:
                pen.button(box, words, command, lit=lit)
            else:
                pen.block(box, pen.palette.inset, _GAP)
                pen.text(words, box[0] + box[2] / 2, y + height / 2, SMALL, pen.palette.line, align="centre")


def rows_of(now: Situation, chosen: State, *, marking: bool) -> list[DeskRow]:
    """Return the rows of buttons. `chosen` is the state of the vessel that failures go to."""
    back = [(label, Rewind(s), False) for label, s in (("30 s", 30), ("2 min", 120), ("5 min", 300))]
    withheld = now.status.withheld
    aids = [
        (aid.capitalize(), OrderText(f"{'restore' if aid in withheld else 'withhold'} {aid}"), aid in withheld)
        for aid in AIDS
    ]
    marker = ("Click the chart" if marking else "Drop a marker", ButtonAction.DROP_MARKER, marking)
    return [
        ("Go back", [*back, ("To the start", Action.RETRY, False)]),
        *_weather_rows(now.state),
        *_tide_and_light_rows(now),
        *_failure_rows(now, chosen),
        *_sensor_rows(chosen),
        *_towline_rows(now),
        ("Withhold", aids),
        ("Tell the bridge", [("Send a message…", StartTyping("message "), False), marker]),
        (
            "For the debrief",
            [("Make a note…", StartTyping("note "), False), (_pupil_caption(now), StartTyping("pupil "), False)],
        ),
    ]


def draw_controls(pen: Pen, now: Situation, chosen: State, rows: list[DeskRow]) -> None:
    """Draw the panel with these rows in it."""
    pen.panel("INSTRUCTOR")
    if now.state.vessels:
        name = names_of(now.world.ships[0], now.world.setting)[chosen.vessel]
        pen.text(f"Failures go to {name}", pen.w - 10, 14, SMALL, pen.palette.order, align="right", most=pen.w - 140)
    draw_rows(pen, rows, _INDENT)


def _pupil_caption(now: Situation) -> str:
    name = pupil_in(now.entries[: now.past_entry_count])
    return f"Pupil: {name}" if name else "Name the pupil…"


def _weather_rows(state: State) -> list[DeskRow]:
    wind, whence = round(state.mean_wind_kn), round(state.mean_wind_from_deg)
    current, to = round(state.uniform_current_kn, 2), round(state.uniform_current_to_deg)
    winds = step_buttons((-5, -1, 1, 5), " kn", lambda step: f"wind {min(max(wind + step, 0), 150)} knots")
    shifts = step_buttons(_DIRECTION_STEPS, "°", lambda step: f"wind {wind} knots from {(whence + step) % 360}")
    rates = step_buttons((-1, -0.25, 0.25, 1), " kn", lambda by: f"current {min(max(current + by, 0), 15):.2f} knots")
    sets = step_buttons(_DIRECTION_STEPS, "°", lambda step: f"current {current:.2f} knots to {(to + step) % 360}")
    ranges = [
        (label, OrderText(f"visibility {far} m"), state.visibility_m == far) for label, far in _VISIBILITIES.items()
    ]
    return [
        (f"Wind {wind} kn", winds),
        (f"from {bearing_text(whence)}", shifts),
        *sea_rows(state),
        (f"Current {current:g} kn", rates),
        (f"to {bearing_text(to)}", sets),
        ("Visibility", ranges),
        ("Rain", [(label, OrderText(f"rain {rate} mm/h"), state.rain_mm_h == rate) for label, rate in _RAINS.items()]),
    ]


def sea_rows(state: State) -> list[DeskRow]:
    """Return the rows for the sea outside the harbour. No button asks for waves so steep that they would break."""
    asked = state.sea.asked if state.sea else None
    by_wind = bool(asked and asked.by_wind)
    kinds: list[DeskButton] = [
        ("Wind sea", OrderText("wind sea"), by_wind),
        ("None", OrderText("no waves"), is_calm(asked)),
    ]
    if not state.sea or not asked or is_calm(asked):  # with no sea, there is no period or direction to change
        heights = step_buttons(_HEIGHT_STEPS, " m", lambda step: f"waves {step:g} m" if step > 0 else "")
        periods, directions = step_buttons(_PERIOD_STEPS, " s"), step_buttons(_DIRECTION_STEPS, "°")
        return [("No waves", heights + kinds), ("period", periods), ("from", directions)]
    if by_wind:  # a button fixes the sea as it is where she lies, and changes that
        height = min(round(state.sea.height_m, 1), HIGHEST_WAVES)
        asked = Waves(height, round(state.sea.period_s, 1), asked.from_deg)
    height, period, whence = asked.height_m, asked.period_s, round(asked.from_deg)
    heights = step_buttons(_HEIGHT_STEPS, " m", lambda step: _waves_order(height + step, period, whence))
    periods = step_buttons(_PERIOD_STEPS, " s", lambda step: _waves_order(height, round(period) + step, whence))
    directions = step_buttons(_DIRECTION_STEPS, "°", lambda step: _waves_order(height, period, whence + step))
    return [
        (f"Waves {height:.3g} m", heights + kinds),
        (f"period {round(period, 1):g} s", periods),
        (f"from {bearing_text(whence)}", directions),
    ]


def _waves_order(height: float, period: float, whence: float) -> str:
    height, (shortest, longest) = round(min(height, HIGHEST_WAVES), 2), WAVE_PERIODS
    if height <= 0:
        return "no waves"
    period = min(max(period, shortest_period(height), shortest), longest)
    return f"waves {height:g} m {period:g} s from {whence % 360}"


def _tide_and_light_rows(now: Situation) -> list[DeskRow]:
    tide = round(now.state.tide_m, 1) + 0.0
    steps = step_buttons((-1, -0.2, 0.2, 1), " m", lambda step: f"tide {min(max(tide + step, -20), 20):.1f} m")
    rows: list[DeskRow] = [(f"Tide {tide:.1f} m", steps)]
    if can_change_stage(now.world.setting):
        rows.append(("", [(stage.capitalize(), OrderText(f"tide {stage}"), False) for stage in TIDE_STAGES]))
    lights = [
        (name.capitalize(), OrderText(f"daylight {name}"), name == now.daylight) for name in ("day", "dusk", "night")
    ]
    return [*rows, ("Daylight", lights)]


def _failure_rows(now: Situation, chosen: State) -> list[DeskRow]:
    buttons: list[DeskButton] = [
        (ALARMS[name], OrderText(f"{'repair' if name in chosen.failures else 'fail'} {name}"), name in chosen.failures)
        for name in possible_failures(now.world.ships[chosen.vessel])
    ]
    buttons.append(("Repair all", OrderText("repair all"), False))
    return [("" if start else "Failures", buttons[start : start + 2]) for start in range(0, len(buttons), 2)]


def _sensor_rows(chosen: State) -> list[DeskRow]:
    error, drift = round(chosen.gyro_error_deg, 1), round(chosen.gyro_drift_deg_min, 2)
    drifting = f"drifting {drift:.2f}"
    gyro = step_buttons((-2, 2), "°", lambda step: f"gyro error {min(max(error + step, -180), 180):.1f} {drifting}")
    gyro += [
        (f"Drift {step:+}", OrderText(f"gyro drift {0 if drift == step else step}"), drift == step) for step in (-1, 1)
    ]
    offset = complex(chosen.offset_north_m, chosen.offset_east_m)
    shifts = [
        (f"{_OFFSET_STEP} m {name}", OrderText(_offset_order(offset + _OFFSET_STEP * way)), False)
        for name, way in _DIRECTIONS.items()
    ]
    return [
        (f"Gyro error {error + 0.0:+.1f}°".replace("-", "−"), [*gyro, ("None", OrderText("repair gyro"), False)]),
        (f"Position off {abs(offset):.0f} m", [*shifts, ("None", OrderText("repair position"), False)]),
    ]


def _offset_order(offset: complex) -> str:
    degrees = math.degrees(math.atan2(offset.imag, offset.real)) % 360
    return f"position offset {abs(offset):.0f} m to {degrees:.1f}" if abs(offset) > 1 else "repair position"


def _towline_rows(now: Situation) -> list[DeskRow]:
    buttons = [(tug.name.capitalize(), OrderText(f"part {tug.name} towline"), False) for tug in now.state.tugs]
    return [("Part a tug's line", buttons)] if buttons else []


def _chosen_traffic(now: Situation, choices: DeskChoices) -> tuple[int, Traffic, TrafficReading] | None:
    """Return the chosen traffic ship, or the latest if that one is not there."""
    present = list(traffic_in(now.state, now.world.setting))
    return next((one for one in present if one[0] == choices.traffic), present[-1] if present else None)


def draw_traffic(pen: Pen, now: Situation, choices: DeskChoices) -> None:
    """Draw the panel that adds traffic and steers the chosen ship."""
    pen.panel("TRAFFIC")
    adds = [(kind.capitalize(), SelectTrafficType(kind), kind == choices.adding) for kind in _TYPES]
    rows: list[DeskRow] = [("Add", adds[:4]), ("", adds[4:])]
    if chosen := _chosen_traffic(now, choices):
        number, listed, ship = chosen
        rows += _steering_rows(now, choices, number, ship)
        title = f"No. {number + 1}, {listed.name}: {bearing_text(ship.heading_deg)}, {ship.speed_kn:.1f} kn"
        pen.text(title, pen.w - 10, 14, SMALL, pen.palette.order, align="right", most=pen.w - _TRAFFIC_INDENT)
    else:
        hint = "There is none. Choose a type, and click the chart."
        pen.text(hint, _TRAFFIC_INDENT, TOP + 2.5 * PITCH, SMALL, pen.palette.dim)
    draw_rows(pen, rows, _TRAFFIC_INDENT)


def _steering_rows(now: Situation, choices: DeskChoices, number: int, ship: TrafficReading) -> list[DeskRow]:
    course = round(ship.heading_deg if ship.course_order_deg is None else ship.course_order_deg)
    speed = round(ship.speed_kn if ship.speed_order_kn is None else ship.speed_order_kn, 1)
    her, numbers = f"traffic {number + 1}", [one[0] for one in traffic_in(now.state, now.world.setting)]
    before, after = (numbers[(numbers.index(number) + step) % len(numbers)] for step in (-1, 1))
    turns = step_buttons((-30, -5, 5, 30), "°", lambda step: f"{her} course {(course + step) % 360}")
    speeds = step_buttons((-3, -1, 1, 3), " kn", lambda step: f"{her} speed {min(max(speed + step, 0), 50):.1f}")
    picks = [("◀ Last", SelectAtDesk("traffic", before), False), ("Next ▶", SelectAtDesk("traffic", after), False)]
    return [
        (f"Course {bearing_text(course)}", [*turns, ("Toward…", ButtonAction.POINT_TRAFFIC, choices.pointing)]),
        (f"Speed {speed:g} kn", [*speeds, ("Stop", OrderText(f"{her} stop"), False)]),
        ("", [*picks, ("Remove", OrderText(f"remove {her}"), False)]),
    ]


def draw_on_chart(frame: ChartFrame, now: Situation, viewing: Viewing) -> None:
    """Draw a ring on the chosen ship, and set what a click on the chart does just now."""
    pen, choices, chosen = frame.pen, viewing.desk, _chosen_traffic(now, viewing.desk)
    for number, listed, ship in traffic_in(now.state, now.world.setting):
        (x, y), reach = frame.at(ship.north_m, ship.east_m), max(listed.length_m * frame.per_metre / 2, _CLICK_RADIUS)
        if 0 < x < pen.w and _BUTTON_BAR + _CLICK_RADIUS < y < pen.h:
            box = (x - _CLICK_RADIUS, y - _CLICK_RADIUS, 2 * _CLICK_RADIUS, 2 * _CLICK_RADIUS)
            pen.hotspot(box, lambda *_, number=number: SelectAtDesk("traffic", number))  # type: ignore[misc]
        if chosen and number == chosen[0]:
            pen.circle(x, y, reach + 5, pen.palette.magenta, 1.6, dash=5)
    if viewing.marking:
        _await_click(
            frame, "Click where the marker goes", lambda place: OrderText("marker {:.0f} {:.0f}".format(*place))
        )
    elif choices.adding and (start := choices.place):
        pen.disc(*frame.at(*start), 5, pen.palette.magenta)
        order = f"add traffic {choices.adding} at {start[0]:.0f} {start[1]:.0f}"
        prompt = "Click where she heads"
        _await_click(
            frame, prompt, lambda to: OrderText(f"{order} course {_course_between(start, to)} speed {_FIRST_SPEED}")
        )
    elif choices.adding:
        _await_click(frame, "Click where she is", lambda place: PlaceTraffic(round(place[0], 0), round(place[1], 0)))
    elif choices.pointing and chosen:
        her, here = f"traffic {chosen[0] + 1}", (chosen[2].north_m, chosen[2].east_m)
        _await_click(
            frame, "Click where she is to head", lambda to: OrderText(f"{her} course {_course_between(here, to)}")
        )


def _course_between(start: NorthEast, end: NorthEast) -> int:
    return round(math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))) % 360


def _await_click(frame: ChartFrame, prompt: str, command: Callable[[NorthEast], Command | None]) -> None:
    pen, height = frame.pen, frame.pen.h - _BUTTON_BAR
    pen.hotspot(
        (0, _BUTTON_BAR, pen.w, height), lambda x, y: command(frame.place_of(x * pen.w, _BUTTON_BAR + y * height))
    )
    words = f"{prompt}. Esc gives it up."
    width = pen.measure(words) + 24
    pen.block(((pen.w - width) / 2, pen.h - 66, width, 28), pen.palette.order, 4)
    pen.text(words, pen.w / 2, pen.h - 52, colour=pen.palette.inset, align="centre")
