"""This module is the schema of a feature's properties in a harbour file. docs/harbours.md explains each one."""

from typing import Annotated, Literal

import msgspec

from sim.files.schema import UNKNOWN, Direction, Table, between
from sim.files.text import MEGABYTE

FORMAT = 2
LARGEST_MB = 100
HIGHEST, DEEPEST = -50, 12_000  # metres below chart datum

FeatureKind = Literal[
    "harbour", "land", "quay", "dolphin", "depth", "sounding", "contour", "berth", "fender", "bollard", "buoy",
    "beacon", "leading line", "bridge", "building", "fairway", "anchorage", "area", "current", "label", "ground",
    "depth grid", "terrain",
]  # fmt: skip
BuildingStyle = Literal[
    "shed", "house", "block", "church", "tower", "lighthouse", "tank", "silo", "crane", "jib crane", "containers",
    "chimney", "tree",
]  # fmt: skip
GroundStyle = Literal[
    "green", "paved", "wood", "field", "town", "industry", "port", "parking", "road", "rail", "sand", "rock", "water"
]  # fmt: skip
MarkName = Literal[
    "port", "starboard", "north", "east", "south", "west", "danger", "safe", "special", "leading", "light"
]
Seabed = Literal["mud", "sand", "clay", "gravel", "rock"]
Depth = Annotated[float, between(HIGHEST, DEEPEST)]
Height = Annotated[float, between(0, 1000)]
Speed = Annotated[float, between(0.001, 5)]


class Properties(Table, kw_only=True, frozen=True):
    """These are the properties of one feature. Which of them apply depends on its kind."""

    kind: FeatureKind
    name: str = ""
    format: int = FORMAT
    source: str = ""
    credit: str = ""
    buoyage: Literal["A", "B"] = "A"
    depth_m: Depth = UNKNOWN
    min_depth_m: Depth = UNKNOWN
    max_depth_m: Depth = UNKNOWN
    seabed: Seabed | None = None
    height_m: Height = UNKNOWN
    clearance_m: Height = UNKNOWN
    radius_m: Annotated[float, between(0.05, 200)] = UNKNOWN
    width_m: Annotated[float, between(0.1, 500)] = UNKNOWN
    style: Literal[BuildingStyle, GroundStyle] | None = None
    heading_deg: Direction = UNKNOWN
    mark: MarkName | None = None
    colour: str = ""
    light: str = ""
    light_sectors: str = ""
    buoy_shape: str = ""
    topmark: str = ""
    racon: str = ""
    hazard: str = ""
    good_speed_ms: Speed = 0.10
    damaging_speed_ms: Speed = 0.30
    current_kn: Annotated[float, between(0, 15)] = UNKNOWN
    to_deg: Direction = UNKNOWN
    tidal: bool = False
    on_piles: bool = False
    unsurveyed: bool = False
    invented: bool = False
    packed_grid: Annotated[str, msgspec.Meta(max_length=LARGEST_MB * MEGABYTE)] = ""
