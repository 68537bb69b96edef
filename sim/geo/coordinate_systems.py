"""This module converts from other coordinate systems to WGS 84, for surveys, flow models and GeoJSON.

Every transformer is made by `load_coordinate_system`. It needs pyproj, an optional library that is imported late.
"""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from sim.base.errors import InputError
from sim.base.kernel import Floats

LonLatBox = tuple[float, float, float, float]  # west, south, east and north, in degrees

DEGREES_PER_METRE = 1 / 111_200  # of latitude
_NO_CONVERSION = "has no known conversion to WGS 84"
WGS_84 = "EPSG:4326"
GIVE_CRS = "Give its coordinate system, as in --crs EPSG:32632; the surveyor's report names it."
_SAME_PLACE = 3 * DEGREES_PER_METRE
_ZONE_MARGIN = 4.0  # degrees; a national grid is often used a little outside the zone that it was made for


class UnusableCrsError(ValueError):
    """This says why a coordinate system cannot be used, in words that follow its name."""

    def __init__(self, problem: str, crs_name: str = "") -> None:
        super().__init__(problem)
        self.crs_name = crs_name  # as pyproj has it; empty if the system is not known


class CoordinateSystem(NamedTuple):
    """This holds a pyproj CRS, and its transformer to WGS 84."""

    crs: Any
    to_wgs_84: Any

    @property
    def name(self) -> str:
        """Return a name for the user. A BAG often leaves its system unnamed, though it is a well-known one."""
        import pyproj

        level = self.crs.to_2d()
        code = level.to_epsg(min_confidence=25 if level.name.lower() in ("unnamed", "unknown") else 70)
        return f"{pyproj.CRS.from_epsg(code).name} (EPSG:{code})" if code else str(level.name)

    @property
    def grid_unit(self) -> str:
        """Return the unit of its eastings and northings, or "" if it is in degrees."""
        return str(self.crs.axis_info[0].unit_name) if self.crs.is_projected else ""

    @property
    def vertical(self) -> Any:
        """Return its axis of depth or height, or None."""
        return next((axis for axis in self.crs.axis_info if axis.direction in ("up", "down")), None)

    def transform(self, points: Floats, direction: str = "FORWARD") -> Floats:
        """Return rows of longitude and latitude for rows of east and north, or the reverse for "INVERSE"."""
        x, y = points.T.tolist() if len(points) == 1 else points.T  # pyproj takes an array of one for a number
        return np.column_stack(self.to_wgs_84.transform(x, y, direction=direction))

    def to_degrees(self, points: Floats) -> Floats:
        """Return rows of longitude, from -180 to 180, and latitude, for rows of east and north."""
        with np.errstate(invalid="ignore"):
            lon, lat = self.transform(points).T
            return np.column_stack([(lon + 180) % 360 - 180, lat])

    def can_contain(self, points: Floats) -> bool:
        """Tell whether such coordinates can be this system's."""
        middle = np.median(points, axis=0)
        (lon, lat), zone = self.to_degrees(np.array([middle]))[0], self.crs.area_of_use
        if self.crs.is_geographic:
            return bool(abs(middle[0]) <= 360 and abs(lat) <= 85)
        if zone is None or zone.west > zone.east:
            return bool(abs(lat) <= 85)
        margins = np.multiply(_ZONE_MARGIN, (-1, -1, 1, 1))
        return bool(is_in_box(tuple(zone.bounds + margins), np.array([[lon, lat]]))[0])


def is_in_box(box: LonLatBox, degrees: Floats) -> Any:
    """Tell for each row of longitude and latitude whether it lies in the box."""
    return ((degrees >= box[:2]) & (degrees <= box[2:])).all(axis=-1)


def load_coordinate_system(name: str) -> CoordinateSystem:
    """Return the system that an EPSG code, WKT or PROJ text names. Raise ImportError if pyproj is missing."""
    import pyproj

    try:
        crs = pyproj.CRS.from_user_input(name)
    except (pyproj.exceptions.CRSError, UnicodeError):
        raise UnusableCrsError("is not a known coordinate system") from None
    if not (crs.is_geographic or crs.is_projected):
        raise UnusableCrsError("does not give places on a map", crs.name)
    try:
        # A ballpark conversion would leave out the shift of datum in silence.
        transformer = pyproj.Transformer.from_crs(crs.to_2d(), "OGC:CRS84", always_xy=True, allow_ballpark=False)
    except pyproj.exceptions.ProjError:
        raise UnusableCrsError(_NO_CONVERSION, crs.name) from None
    return CoordinateSystem(crs, transformer)


def _load_for_survey(name: str, where: str) -> CoordinateSystem:
    try:
        return load_coordinate_system(name.strip())
    except ImportError:
        raise InputError("Reading a survey needs an extra library. Install it: pip install pyproj") from None
    except UnusableCrsError as error:
        advice = "Export the file in WGS 84 or UTM." if str(error) == _NO_CONVERSION else GIVE_CRS
        raise InputError(f"{where}: '{error.crs_name or name[:80]}' {error}. {advice}") from None


def system_of_file(path: Path, declared: str, option: str, points: Floats) -> CoordinateSystem:
    """Return a survey's system, from the file (`declared`) or from --crs (`option`). They must not differ."""
    if not (declared or option):
        raise InputError(f"{path}: does not say which coordinate system it is in. {GIVE_CRS}")
    if not declared:
        return _load_for_survey(option, "--crs")
    system = _load_for_survey(declared, str(path))
    if option:
        other = _load_for_survey(option, "--crs")
        if not np.allclose(system.to_degrees(points), other.to_degrees(points), rtol=0, atol=_SAME_PLACE):
            raise InputError(
                f"{path}: says that it is in {system.name}, but --crs says {other.name}. Leave --crs out, or mend "
                "the file."
            )
    return system


def outside_harbour_error(path: Path, system: CoordinateSystem, points: Floats, box: LonLatBox) -> InputError:
    """Return the error for a file that has no point in the harbour. It says where the file lies."""
    lon, lat = np.median(system.to_degrees(points), axis=0)
    place = f"lies at {lat:.3f}, {lon:.3f}" if np.isfinite(lon + lat) else "lies nowhere on earth"
    return InputError(
        f"{path}: read in {system.name}, it {place}, and none of it is in the harbour at "
        f"{(box[1] + box[3]) / 2:.3f}, {(box[0] + box[2]) / 2:.3f}. Check --crs and --box, and that it is this port's."
    )
