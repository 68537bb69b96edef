"""The instructor controls the traffic from its panel, and by clicks on the chart."""

import math
from collections.abc import Callable

from controls.commands import ButtonAction, Command, OrderText, PlaceTraffic, SelectAtDesk, SelectTrafficType
from render.chart.frame import ChartFrame
from render.desk.rows import PITCH, TOP, DeskRow, draw_rows, step_buttons
from render.drawing.pen import Pen
from render.drawing.theme import SMALL, bearing_text
from render.situation.situation import Situation
from render.situation.viewing import DeskChoices, Viewing
from sim.readings.lookups import traffic_in
from sim.readings.published import TrafficReading
from sim.setting import NorthEast, Traffic

HEIGHT = math.ceil(TOP + 5 * PITCH) + 4
_INDENT = 104
_TYPES = ("cargo", "tanker", "container", "ferry", "passenger", "tug", "fishing", "sailing")
_FIRST_SPEED = 6  # knots, of one that is added by mouse
_CLICK_RADIUS = 14  # units of the picture, within which a click picks her
_BUTTON_BAR = 34  # at the chart's head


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
        pen.text(title, pen.w - 10, 14, SMALL, pen.palette.order, align="right", most=pen.w - _INDENT)
    else:
        hint = "There is none. Choose a type, and click the chart."
        pen.text(hint, _INDENT, TOP + 2.5 * PITCH, SMALL, pen.palette.dim)
    draw_rows(pen, rows, _INDENT)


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
