"""A route is kept in the units of its file, so that it is saved as it was read. It has the same form on the link."""

from typing import Annotated

from msgspec import Meta, Struct

MOST_WAYPOINTS, LONGEST_NAME = 500, 80
FARTHEST_LAT = 85.0  # that a Mercator chart can show
WIDEST_RADIUS_NM, WIDEST_SIDE_NM = 5.0, 10.0  # as in RTZ
FASTEST_KN, MOST_UKC_M = 100.0, 1000.0

Name = Annotated[str, Meta(max_length=LONGEST_NAME)]
Side = Annotated[float, Meta(ge=0, le=WIDEST_SIDE_NM)]


class Waypoint(Struct, frozen=True, omit_defaults=True):
    """A waypoint also describes the leg to it. A figure of 0 was not given, and one that suits the ship is used."""

    lat: Annotated[float, Meta(ge=-FARTHEST_LAT, le=FARTHEST_LAT)]
    lon: Annotated[float, Meta(ge=-180, le=180)]
    name: Name = ""
    radius_nm: Annotated[float, Meta(ge=0, le=WIDEST_RADIUS_NM)] = 0.0
    # The rest describe the leg that arrives here.
    port_nm: Side = 0.0
    starboard_nm: Side = 0.0
    speed_kn: Annotated[float, Meta(ge=0, le=FASTEST_KN)] = 0.0
    ukc_m: Annotated[float, Meta(ge=0, le=MOST_UKC_M)] = 0.0  # that she must keep
    great_circle: bool = False


class Route(Struct, frozen=True):
    """A route is a named series of waypoints."""

    name: Name
    waypoints: Annotated[tuple[Waypoint, ...], Meta(min_length=2, max_length=MOST_WAYPOINTS)]

    def label(self, index: int) -> str:
        """Return a waypoint's name, or its number if it has none."""
        return self.waypoints[index].name or f"WP {index + 1}"
