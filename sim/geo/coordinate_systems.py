"""The coordinate system of a survey or of a file of heights."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from sim.base.errors import InputError
from sim.base.kernel import Floats

DEGREES_PER_METRE = 1 / 111_200  # degrees of latitude


LonLatBox = tuple[float, float, float, float]


WGS_84 = "EPSG:4326"
GIVE_CRS = "Give its coordinate system, as in --crs EPSG:32632; the surveyor's report names it."
_SAME_PLACE = 3 * DEGREES_PER_METRE
_ZONE_MARGIN = 4.0  # degrees; a national grid is often used a little outside the zone that it was made for


class CoordinateSystem(NamedTuple):
    crs: Any
    to_wgs_84: Any

    @property
    def name(self) -> str:
        """A BAG often leaves its system unnamed, though it is a well-known one."""
        import pyproj

        level = self.crs.to_2d()
        code = level.to_epsg(min_confidence=25 if level.name.lower() in ("unnamed", "unknown") else 70)
        return f"{pyproj.CRS.from_epsg(code).name} (EPSG:{code})" if code else str(level.name)

    @property
    def grid_unit(self) -> str:
        return str(self.crs.axis_info[0].unit_name) if self.crs.is_projected else ""

    @property
    def vertical(self) -> Any:
        """Its axis of depth or height, if it has one."""
        return next((axis for axis in self.crs.axis_info if axis.direction in ("up", "down")), None)

    def to_degrees(self, points: Floats) -> Floats:
        """Rows of longitude and latitude, for rows of east and north."""
        with np.errstate(invalid="ignore"):
            lon, lat = self.to_wgs_84.transform(points[:, 0], points[:, 1])
            return np.column_stack([(np.asarray(lon) + 180) % 360 - 180, lat])

    def can_contain(self, points: Floats) -> bool:
        """Whether such coordinates can be this system's."""
        middle = np.median(points, axis=0)
        (lon, lat), zone = self.to_degrees(np.array([middle, middle]))[0], self.crs.area_of_use
        if self.crs.is_geographic:
            return bool(abs(middle[0]) <= 360 and abs(lat) <= 85)
        if zone is None or zone.west > zone.east:
            return bool(abs(lat) <= 85)
        margins = np.multiply(_ZONE_MARGIN, (-1, -1, 1, 1))
        return bool(is_in_box(tuple(zone.bounds + margins), np.array([[lon, lat]]))[0])


def is_in_box(box: LonLatBox, degrees: Floats) -> Any:
    return ((degrees >= box[:2]) & (degrees <= box[2:])).all(axis=-1)


def system_named(name: str, where: str) -> CoordinateSystem:
    try:
        import pyproj
    except ImportError:
        raise InputError("Reading a survey needs an extra library. Install it: pip install pyproj") from None
    try:
        crs = pyproj.CRS.from_user_input(name.strip())
    except (pyproj.exceptions.CRSError, UnicodeError):
        raise InputError(f"{where}: '{name[:80]}' is not a known coordinate system. {GIVE_CRS}") from None
    if not (crs.is_geographic or crs.is_projected):
        raise InputError(f"{where}: '{crs.name}' does not give places on a map. {GIVE_CRS}")
    try:
        # A ballpark conversion would leave out the shift of datum in silence.
        return CoordinateSystem(
            crs, pyproj.Transformer.from_crs(crs.to_2d(), "OGC:CRS84", always_xy=True, allow_ballpark=False)
        )
    except pyproj.exceptions.ProjError:
        raise InputError(
            f"{where}: '{crs.name}' has no known conversion to WGS 84. Export the file in WGS 84 or UTM."
        ) from None


def system_of_file(path: Path, own: str, told: str, points: Floats) -> CoordinateSystem:
    """`own` is the system that the file names, and `told` is --crs. One of them must be there."""
    if not (own or told):
        raise InputError(f"{path}: does not say which coordinate system it is in. {GIVE_CRS}")
    if not own:
        return system_named(told, "--crs")
    system = system_named(own, str(path))
    if told:
        other = system_named(told, "--crs")
        if not np.allclose(system.to_degrees(points), other.to_degrees(points), rtol=0, atol=_SAME_PLACE):
            raise InputError(
                f"{path}: says that it is in {system.name}, but --crs says {other.name}. Leave --crs out, or mend "
                "the file."
            )
    return system


def outside_harbour_error(path: Path, system: CoordinateSystem, points: Floats, box: LonLatBox) -> InputError:
    lon, lat = np.median(system.to_degrees(points), axis=0)
    place = f"lies at {lat:.3f}, {lon:.3f}" if np.isfinite(lon + lat) else "lies nowhere on earth"
    return InputError(
        f"{path}: read in {system.name}, it {place}, and none of it is in the harbour at "
        f"{(box[1] + box[3]) / 2:.3f}, {(box[0] + box[2]) / 2:.3f}. Check --crs and --box, and that it is this port's."
    )
