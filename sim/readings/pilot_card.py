"""What a pilot is told of a ship as he comes aboard."""

import functools
import math

from sim.base.units import KNOT, SHACKLE
from sim.orders import LEVER
from sim.physics.state import FULL_AIR
from sim.physics.steady import steady_speed
from sim.ship.estimates import HIGH_LIFT
from sim.ship.model import Ship


def _figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 1000 else f"{value:.4g}"


def metres(value: float) -> str:
    return f"{value:.{1 if value >= 3 else 3}f}"


@functools.lru_cache(maxsize=4)
def particulars(ship: Ship) -> list[tuple[str, str]]:
    about = ship.description
    hull, engine, screws, rudders = about.hull, about.engine, about.propellers or (), about.rudders or ()
    rows = [
        ("Length overall", f"{metres(hull.length_overall_m)} m"),
        ("Beam", f"{metres(hull.beam_m)} m"),
        ("Draught fore, aft", f"{metres(hull.draught_fore_m)} m, {metres(hull.draught_aft_m)} m"),
        ("Air draught", f"{metres(hull.air_draught_m)} m"),
        ("Displacement", f"{_figure(hull.displacement_t)} t"),
        ("Bridge to bow", f"{metres(hull.length_overall_m / 2 - hull.bridge_x_m)} m"),
        ("Side windage", f"{_figure(about.windage.lateral_area_m2)} m²"),
    ]
    if screws:
        pitch = "controllable" if screws[0].controllable_pitch else "fixed"
        rows += [
            ("Engine", f"{engine.kind}, {_figure(engine.power_kw)} kW"),
            ("Propeller", f"{pitch}, {screws[0].hand}-handed" if len(screws) == 1 else f"{len(screws)}, {pitch} pitch"),
        ]
    if ship.model.engine.starts_on_air:
        shortest, longest = ship.model.engine.start_time, ship.model.engine.reversal_time
        rows.append(("Starts astern after", f"{shortest:.0f} to {longest:.0f} s"))
        rows.append(("Consecutive starts", f"{FULL_AIR:.0f}"))
    if rudders:
        kind = "high-lift, " if rudders[0].type in HIGH_LIFT else ""
        if len(rudders) > 1:
            kind = f"{len(rudders)} × {kind}"
        rows.append(("Rudder", f"{kind}{rudders[0].max_deg:g}°, {rudders[0].rate_deg_s:.1f}°/s"))
    for end in ("Bow", "Stern"):
        thrust = sum(tunnel.thrust_t for tunnel in about.thrusters if (tunnel.x_m >= 0) == (end == "Bow"))
        rows.append((f"{end} thrust", f"{thrust:.3g} t" if thrust else "none"))
    # Rounded down, so that all that the card promises can be ordered.
    shackles = math.floor(10 * ship.model.tackle.chain_length / SHACKLE) / 10
    rows.append(("Cable on each anchor", f"{shackles:g} shackles"))
    return rows


@functools.lru_cache(maxsize=4)
def telegraph_table(ship: Ship) -> list[tuple[str, str, float]]:
    """From her fastest down: the order, its rpm or pitch, and her steady speed in deep water."""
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
