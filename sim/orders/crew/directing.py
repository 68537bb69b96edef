"""Carrying out what a script or the instructor orders."""

from typing import assert_never

from sim.orders import directives
from sim.orders.crew import failures, weather
from sim.orders.crew.vessel import Vessel


def direct(vessel: Vessel, order: directives.Directive) -> str:
    lives = [each.live for each in vessel.company]  # all have the one weather
    match order:
        case directives.Wind():
            return [weather.wind(live, order) for live in lives].pop()
        case directives.Current():
            return [weather.current(live, order) for live in lives].pop()
        case directives.Visibility():
            return [weather.visibility(live, order) for live in lives].pop()
        case directives.Failure():
            return failures.set_failure(vessel, order)
        case directives.Marker():
            return f"Marker {order.north:.0f} {order.east:.0f} {order.label}"
        case directives.Message():
            return order.text
    assert_never(order)
