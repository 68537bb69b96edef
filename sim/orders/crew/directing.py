"""Carrying out what a script or the instructor orders."""

from typing import assert_never

from sim.orders import directives
from sim.orders.crew import failures, traffic, waves, weather
from sim.orders.crew.vessel import Vessel


def direct(vessel: Vessel, order: directives.Directive) -> str:
    if isinstance(order, directives.Conditions):
        return _set_conditions(vessel, order)
    match order:
        case directives.Failure():
            return failures.set_failure(vessel, order)
        case directives.GyroError():
            return failures.set_gyro_error(vessel.live.faults, order)
        case directives.PositionOffset():
            return failures.set_position_offset(vessel.live.faults, order)
        case directives.PartTowline():
            return failures.part_towline(vessel.company[0], order)
        case directives.Withhold():  # the exercise keeps the list, since the ship is the same without them
            aids = "All aids" if len(order.aids) > 1 else order.aids[0].capitalize()
            return f"{aids} {'withheld' if order.withheld else 'restored'}"
        case directives.Marker():
            return f"Marker {order.north:.0f} {order.east:.0f} {order.label}"
        case directives.Message() | directives.Note():
            return order.text
        case directives.Pupil():
            return f"Pupil: {order.name}"
    assert_never(order)


def _set_conditions(vessel: Vessel, order: directives.Conditions) -> str:
    lives = [each.live for each in vessel.company]  # all have the one weather
    match order:
        case directives.Wind():
            waves.change(vessel, order)  # if it is the wind that raises them
            return [weather.wind(live, order) for live in lives].pop()
        case directives.Sea() | directives.WindSea():
            return waves.change(vessel, order)
        case directives.Current():
            return [weather.current(live, order) for live in lives].pop()
        case directives.Visibility():
            return [weather.visibility(live, order) for live in lives].pop()
        case directives.TideHeight():
            return weather.tide_to_height(vessel, order)
        case directives.TideStage():
            return weather.tide_to_stage(vessel, order)
        case directives.Daylight():
            vessel.staging.amend(daylight=order.name)
            return f"Daylight: {order.name}"
        case directives.Rain():
            vessel.staging.amend(rain_mm_h=order.mm_h)
            return f"Rain {order.mm_h:g} mm/h" if order.mm_h else "No rain"
        case directives.AddTraffic():
            return traffic.add(vessel, order)
        case directives.SteerTraffic():
            return traffic.steer(vessel, order)
        case directives.RemoveTraffic():
            return traffic.remove(vessel, order)
    assert_never(order)
