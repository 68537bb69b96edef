"""The pilot card tells a pilot the facts of a ship as he comes aboard."""

import functools
import math
from collections import Counter

from sim.base.units import KNOT, SHACKLE, TONNE_FORCE
from sim.orders import LEVER
from sim.orders.crew.wheelhouse import hard_over
from sim.physics.state import FULL_STARTING_AIR
from sim.physics.steady import steady_speed
from sim.ship.description import Propeller
from sim.ship.estimates import HIGH_LIFT
from sim.ship.model import Ship
from sim.ship.tugs import bollard_pull


@functools.lru_cache(maxsize=4)
def particulars(ship: Ship) -> list[tuple[str, str]]:
    """Return the card's rows, each a label and its value in words."""
    about = ship.description
    hull, engine, screws, rudders = about.hull, about.engine, about.propellers or (), about.rudders or ()
    rows = [
        ("Length overall", f"{format_metres(hull.length_overall_m)} m"),
        ("Beam", f"{format_metres(hull.beam_m)} m"),
        ("Draught fore, aft", f"{format_metres(hull.draught_fore_m)} m, {format_metres(hull.draught_aft_m)} m"),
        ("Air draught", f"{format_metres(hull.air_draught_m)} m"),
        ("Displacement", f"{_format_figure(hull.displacement_t)} t"),
        ("Bridge to bow", f"{format_metres(hull.length_overall_m / 2 - hull.bridge_x_m)} m"),
        ("Side windage", f"{_format_figure(about.windage.lateral_area_m2)} m²"),
    ]
    if screws:
        rows.append(("Engine", f"{engine.kind}, {_format_figure(engine.power_kw)} kW"))
        rows += _shaft_rows([screw for screw in screws if not screw.steerable])
        rows += _drive_rows([screw for screw in screws if screw.steerable])
        if about.type == "tug":
            rows.append(("Bollard pull", f"{bollard_pull(ship) / TONNE_FORCE:.3g} t"))
    if ship.model.engine.starts_on_air:
        shortest, longest = ship.model.engine.start_time, ship.model.engine.reversal_time
        rows.append(("Starts astern after", f"{shortest:.0f} to {longest:.0f} s"))
        rows.append(("Consecutive starts", f"{FULL_STARTING_AIR:.0f}"))
    if rudders:
        kind = "high-lift, " if rudders[0].type in HIGH_LIFT else ""
        if len(rudders) > 1:
            kind = f"{len(rudders)} × {kind}"
        rows.append(("Rudder", f"{kind}{rudders[0].max_deg:g}°, {rudders[0].rate_deg_s:.1f}°/s"))
    elif ship.has_drives:
        rows.append(("Rudder", f"none; helm to {hard_over(ship):g}°"))
    for end in ("Bow", "Stern"):
        thrust = sum(tunnel.thrust_t for tunnel in about.thrusters if (tunnel.x_m >= 0) == (end == "Bow"))
        rows.append((f"{end} thrust", f"{thrust:.3g} t" if thrust else "none"))
    # Rounded down, so that all that the card promises can be ordered.
    shackles = math.floor(10 * ship.model.tackle.chain_length / SHACKLE) / 10
    rows.append(("Cable on each anchor", f"{shackles:g} shackles"))
    return rows


@functools.lru_cache(maxsize=4)
def telegraph_table(ship: Ship) -> list[tuple[str, str, float]]:
    """Return each order from her fastest down, with its rpm or pitch and her steady knots in deep water."""
    if not len(ship.model.propellers):
        return []
    pitched, rpm = ship.model.propellers[0].controllable, ship.description.service.rpm
    return [
        (
            order.capitalize(),
            f"{abs(setting):.0%} pitch" if pitched else f"{abs(setting) * rpm:.0f} rpm",
            steady_speed(ship.model, setting) / KNOT,
        )
        for order, setting in reversed(list(zip(LEVER, ship.lever_settings, strict=False)))
        if setting
    ]


def _format_figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 1000 else f"{value:.4g}"


def format_metres(value: float) -> str:
    """Return a length to one decimal, or to three if it is a model's."""
    return f"{value:.{1 if value >= 3 else 3}f}"


def _pitch_kind(screw: Propeller) -> str:
    return "controllable" if screw.controllable_pitch else "fixed"


def _shaft_rows(screws: list[Propeller]) -> list[tuple[str, str]]:
    if not screws:
        return []
    pitch = _pitch_kind(screws[0])
    words = f"{pitch}, {screws[0].hand}-handed" if len(screws) == 1 else f"{len(screws)}, {pitch} pitch"
    if any(screw.nozzle for screw in screws):
        words += ", ducted"
    return [("Propeller", words)]


def _drive_rows(drives: list[Propeller]) -> list[tuple[str, str]]:
    if not drives:
        return []
    kinds = Counter("ducted" if drive.nozzle else "open" for drive in drives)
    counts = ", ".join(f"{count} {kind}" for kind, count in kinds.items())
    return [
        ("Azimuth drives", f"{counts}, {_pitch_kind(drives[0])} pitch"),
        ("Slewing rate", f"{min(drive.slew_rate_deg_s for drive in drives):.1f}°/s"),
    ]
