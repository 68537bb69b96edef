"""This command checks a route, with no window. Heavy imports wait inside it."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from sim.base.errors import InputError, require_range
from sim.base.units import KNOT, MILE
from sim.commands.console import FAILED, AsJson, figure_option, note_first_start, report, tabulate
from sim.geo import formatting

if TYPE_CHECKING:
    from sim.geo.route import Route
    from sim.harbour.model import Harbour
    from sim.navigation.passage import PassagePlan
    from sim.setting import Setting
    from sim.ship.model import Ship

_USUAL_SHIP, _USUAL_HARBOUR, _OPEN_SEA = "coastal-tanker", "saltmere", "open sea"
_ROUTE_ONLY_HELP = "For a route with no scenario"


def route(
    what: Annotated[str, typer.Argument(metavar="SCENARIO|ROUTE", help="A scenario, or an RTZ or GPX file.")],
    other: Annotated[str, typer.Option("--route", metavar="ROUTE", help="In place of the scenario's own.")] = "",
    ship: Annotated[str, typer.Option(help=f"{_ROUTE_ONLY_HELP}; {_USUAL_SHIP} if left out.")] = "",
    harbour: Annotated[str, typer.Option(help=f"{_ROUTE_ONLY_HELP}; {_USUAL_HARBOUR} if left out.")] = "",
    speed_kn: Annotated[float | None, figure_option("kn", help="On the legs that give none.")] = None,
    tide_m: Annotated[float | None, figure_option("m", help="Above chart datum, in place of the scenario's.")] = None,
    as_json: AsJson = False,
) -> None:
    """Check a route against a ship and a harbour, and list its legs, wheel-over points and dangers."""
    from sim.navigation.layout import RouteLayout
    from sim.navigation.passage import plan_passage, speed_to, usual_speed
    from sim.physics.tide import lowest_and_highest

    planned, own_ship, waters, setting = _load_inputs(what, other, ship, harbour)
    if speed_kn is None:
        speed = usual_speed(own_ship, setting)
    else:
        speed = require_range("--speed-kn", speed_kn, 0.5, 60) * KNOT
    layout = RouteLayout(planned, waters.projection, own_ship.hull.length)
    speeds = {leg.to: speed_to(layout, leg.to, own_ship, speed) for leg in layout.legs}
    seconds = sum(leg.length / speeds[leg.to] for leg in layout.legs)
    tides = lowest_and_highest(setting.tide, seconds)
    if tide_m is not None:
        tides = require_range("--tide-m", tide_m, -20, 20), tide_m
    passage = plan_passage(layout, own_ship, waters, speed, tides)
    figures = _passage_json(passage, waters, speeds)
    heading = (
        f"{planned.name}: {formatting.distance(layout.length)}, for {own_ship.name} in {waters.name}, "
        f"with {passage.tide:.1f} m of tide."
    )
    report(as_json, figures, heading, "", *_passage_lines(figures))
    raise typer.Exit(0 if figures["clear"] else FAILED)


def _load_inputs(what: str, other: str, ship: str, harbour: str) -> tuple["Route", "Ship", "Harbour", "Setting"]:
    from scenarios.commands.exercises import load_for_command
    from scenarios.library.built_in import HARBOURS
    from sim.harbour.model import load_harbour, open_water
    from sim.navigation.files import ROUTES, SUFFIXES, load_route
    from sim.setting import Setting
    from sim.ship.build import load_ship

    if Path(what).suffix.lower() in (*SUFFIXES, ".xml", ".zip") or what in ROUTES.names():
        if other:
            raise InputError(f"{what} is a route already. Leave out --route, or name a scenario before it.")
        planned = load_route(what)
        if harbour.lower() == _OPEN_SEA:
            waters = open_water(lat=planned.waypoints[0].lat, lon=planned.waypoints[0].lon)
        else:
            waters = load_harbour(HARBOURS.find(harbour or _USUAL_HARBOUR))
        note_first_start()
        return planned, load_ship(ship or _USUAL_SHIP), waters, Setting()
    if ship or harbour:
        raise InputError("--ship and --harbour are for a route alone, and a scenario has its own. Leave them out.")
    scenario = load_for_command(what)
    if not (chosen := load_route(other) if other else scenario.route):
        raise InputError(f'{what}: has no route. Give one with --route, or add route = "FILE.rtz" to the scenario.')
    return chosen, scenario.ship, scenario.harbour, scenario.spec


def _passage_json(passage: "PassagePlan", harbour: "Harbour", speeds: dict[int, float]) -> dict[str, Any]:
    layout, label = passage.layout, passage.layout.route.label
    turns, wheel_overs = {turn.at: turn for turn in layout.turns}, {own.at: own for own in passage.wheel_overs}
    legs, dangers = [], []
    for leg in layout.legs:
        turn, wheel_over = turns.get(leg.to), wheel_overs.get(leg.to)
        least = passage.least_clearances.get(leg.to, math.inf)
        legs.append(
            {
                "to": label(leg.to), "course_deg": leg.course_deg, "length_nm": leg.length / MILE,
                "speed_kn": speeds[leg.to] / KNOT, "port_m": leg.port, "starboard_m": leg.starboard,
                "least_ukc_m": least if math.isfinite(least) else None, "radius_m": turn.radius if turn else None,
                "wheel_over_m": wheel_over.to_waypoint if wheel_over else None,
                "helm_deg": wheel_over.helm_deg if wheel_over else None,
            }
        )  # fmt: skip
    for danger in passage.dangers:
        lat, lon = harbour.projection.to_degrees(danger.north, danger.east).tolist()
        dangers.append({"kind": danger.kind, "text": danger.text, "to": label(danger.to), "lat": lat, "lon": lon})
    return {
        "name": layout.route.name, "waypoints": len(layout.places), "length_nm": layout.length / MILE,
        "tide_m": passage.tide, "clear": bool(passage.least_clearances) and not dangers,
        "legs": legs, "dangers": dangers, "remarks": passage.remarks,
    }  # fmt: skip


def _passage_lines(figures: dict[str, Any]) -> list[str]:
    def shown(value: float | None, form: str) -> str:
        return "" if value is None else form.format(value)

    rows = [
        (
            leg["to"], formatting.course(leg["course_deg"]), formatting.distance(leg["length_nm"] * MILE),
            f"{leg['speed_kn']:.1f} kn", f"{leg['port_m']:.0f} + {leg['starboard_m']:.0f} m",
            shown(leg["least_ukc_m"], "{:.1f} m"), shown(leg["radius_m"], "{:.0f} m"),
            shown(leg["wheel_over_m"], "{:.0f} m before"), formatting.helm(leg["helm_deg"]) if leg["helm_deg"] else "",
        )
        for leg in figures["legs"]
    ]  # fmt: skip
    header = ("To", "Course", "Distance", "Speed", "Corridor", "Least UKC", "Radius", "Wheel over", "Helm")
    lines = [tabulate(header, rows), "", *figures["remarks"]]
    lines += [
        f"Danger on the leg to {own['to']}, at {formatting.position(own['lat'], own['lon'])}. {own['text']}."
        for own in figures["dangers"]
    ]
    return [*lines, "No danger was found in the corridor."] if figures["clear"] else lines
