"""The instructor's controls. Each gives an order in the same language as the bridge's, and so is recorded."""

from render.conning.sides import bearing
from render.drawing.pen import Pen
from render.drawing.theme import SMALL
from render.situation import Situation
from sim.orders.crew.failures import ALARMS, possible_failures

WIDTH, HEIGHT = 560, 372
_VISIBILITIES = {"100 m": 100, "300 m": 300, "0.5 M": 926, "2 M": 3704, "Clear": 20_000}

Button = tuple[str, str, bool]


def draw_desk(pen: Pen, now: Situation, *, marking: bool) -> None:
    state = now.state
    pen.panel("INSTRUCTOR")
    wind, whence = round(state.mean_wind_kn), round(state.wind_from_deg)
    current, to = round(state.uniform_current_kn, 2), round(state.uniform_current_to_deg)
    failures = [
        (ALARMS[name], f"{'repair' if name in state.failures else 'fail'} {name}", name in state.failures)
        for name in possible_failures(now.world.ship)
    ]
    rows: list[tuple[str, list[Button]]] = [
        (
            "Go back",
            [
                *((label, f"rewind {s}", False) for label, s in (("30 s", 30), ("2 min", 120), ("5 min", 300))),
                ("To the start", "retry", False),
            ],
        ),
        (
            f"Wind {wind} kn",
            [(f"{step:+} kn", f"wind {min(max(wind + step, 0), 150)} knots", False) for step in (-5, -1, 1, 5)],
        ),
        (
            f"from {bearing(whence)}",
            [(f"{step:+}°", f"wind {wind} knots from {(whence + step) % 360}", False) for step in (-45, -10, 10, 45)],
        ),
        (
            f"Current {current:g} kn",
            [
                (f"{step:+} kn", f"current {min(max(current + step, 0), 15):.2f} knots", False)
                for step in (-1, -0.25, 0.25, 1)
            ],
        ),
        (
            f"to {bearing(to)}",
            [
                (f"{step:+}°", f"current {current:.2f} knots to {(to + step) % 360}", False)
                for step in (-45, -10, 10, 45)
            ],
        ),
        (
            "Visibility",
            [
                (label, f"visibility {metres} m", state.visibility_m == metres)
                for label, metres in _VISIBILITIES.items()
            ],
        ),
        *(("" if start else "Failures", failures[start : start + 2]) for start in range(0, len(failures), 2)),
        (
            "Tell the bridge",
            [
                ("Send a message…", "type message ", False),
                ("Click the chart" if marking else "Drop a marker", "marking", marking),
            ],
        ),
    ]
    for index, (label, buttons) in enumerate(rows):
        y, width = 30 + 30.5 * index, (pen.w - 140) / max(len(buttons), 2)
        if label:
            pen.text(label, 10, y + 13, SMALL + 1)
        for column, (caption, command, lit) in enumerate(buttons):
            pen.button((134 + width * column, y, width - 4, 26), caption.replace("-", "−"), command, lit=lit)
