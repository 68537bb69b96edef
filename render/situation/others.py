"""This module gives every other vessel one form: a sailed ship, scripted traffic, or a tug of an old recording."""

from dataclasses import dataclass

from render.situation.situation import Situation
from render.situation.vessel_geometry import VesselGeometry, geometry_of, typical_geometry
from sim.base.units import KNOT
from sim.geo.frames import vector
from sim.orders.crew.vessel import names_of
from sim.readings.lookups import traffic_in
from sim.readings.published import TUG_BEAM, TUG_LENGTH, TugReading

_RECORDED_TUG = VesselGeometry("tug", TUG_LENGTH, TUG_BEAM, 0.85, 1.6, 3.0, 7.0)
_RECORDED_STAPLE = 10.2  # metres ahead of her midships


@dataclass(frozen=True)
class OtherVessel:
    """This holds what the displays need to draw a vessel other than own ship."""

    name: str
    geometry: VesselGeometry
    north_m: float
    east_m: float
    heading_deg: float
    heel_deg: float = 0.0
    velocity: complex = 0j  # over the ground: north, and east as the imaginary part
    showing: str = "under way"
    vessel: int | None = None  # her place among the sailed vessels
    traffic: int | None = None  # or among the traffic
    tug: TugReading | None = None
    ais: bool = True
    heave_m: float = 0.0
    pitch_deg: float = 0.0
    draught_m: float = 0.0  # the mean, across her middle

    @property
    def fix(self) -> tuple[float, float, float]:
        return self.north_m, self.east_m, self.heading_deg


def other_vessels(now: Situation) -> list[OtherVessel]:
    """Return the sailed vessels, then the tugs of an old recording, then the traffic."""
    world, state, others = now.world, now.state, []
    names, tugs = names_of(world.ships[0], world.setting), {tug.vessel: tug for tug in state.tugs if tug.vessel}
    for seen in state.vessels:
        hull = world.ships[seen.vessel].hull
        velocity = complex(seen.ground_u_ms, seen.ground_v_ms) * vector(1.0, seen.heading_deg)
        others.append(
            OtherVessel(
                seen.name, geometry_of(world.ships[seen.vessel]), seen.north_m, seen.east_m, seen.heading_deg,
                seen.heel_deg, velocity, seen.showing, seen.vessel, tug=tugs.get(seen.vessel), heave_m=seen.heave_m,
                pitch_deg=seen.pitch_deg, draught_m=hull.midship_area / hull.beam,
            )
        )  # fmt: skip
    for name, tug in zip(names[1 + len(world.setting.ships) :], state.tugs, strict=False):
        if not tug.vessel:
            showing = "towing" if tug.fast else "under way"
            others.append(
                OtherVessel(name, _RECORDED_TUG, tug.north_m, tug.east_m, tug.heading_deg, showing=showing, tug=tug)
            )
    for number, listed, ship in traffic_in(state, world.setting):
        looks, velocity = typical_geometry(listed.type, listed.length_m, listed.beam), ship.speed_kn * KNOT
        others.append(
            OtherVessel(
                listed.name, looks, ship.north_m, ship.east_m, ship.heading_deg,
                velocity=velocity * vector(1.0, ship.heading_deg), traffic=number, ais=listed.ais,
                draught_m=listed.draught,
            )
        )  # fmt: skip
    return others


def force_to_deg(tug: TugReading) -> float:
    """Return the true direction of a tug's force on the ship. In an old recording she always heads for the ship."""
    if tug.vessel:
        return tug.load_to_deg
    return tug.heading_deg if tug.order < 0 else (tug.heading_deg + 180) % 360


def staple_of(tug: TugReading) -> tuple[float, float]:
    """Return the north and east of the point where a tug's line leaves her."""
    if tug.bow_north_m is not None and tug.bow_east_m is not None:
        return tug.bow_north_m, tug.bow_east_m
    ahead = _RECORDED_STAPLE * vector(1.0, tug.heading_deg)
    return tug.north_m + ahead.real, tug.east_m + ahead.imag


def lead_of(now: Situation, tug: TugReading) -> tuple[float, float]:
    """Return the north and east of the point where a tug works on the ship that she attends."""
    ship = now.attended_ship
    lead = complex(tug.x_m, tug.y_m) * vector(1.0, ship.heading_deg)
    return ship.north_m + lead.real, ship.east_m + lead.imag
