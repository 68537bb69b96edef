"""A flow model's places, in the harbour's metres."""

import numpy as np

from sim.base.errors import InputError
from sim.base.kernel import Floats
from sim.files.measures import converted
from sim.geo.projection import Projection
from sim.tides.sheet import Sheet
from sim.tides.titles import length_unit, words_of

_FURTHEST_LAT = 89.0
_STEP_NORTH = 1e-4  # degrees, to find which way the grid lies


class CrsError(InputError):
    """It is the scenario's crs that needs mending."""


def in_metres(
    sheet: Sheet, columns: dict[str, int], places: Floats, lines: Floats, crs: str, projection: Projection
) -> tuple[Floats, Floats]:
    """From rows of lat and lon, or y and x. Also the true bearing of the grid's north at each, in radians."""
    turns = np.zeros(len(places))
    if "lat" in columns:
        for index in np.flatnonzero((np.abs(places) > (_FURTHEST_LAT, 360)).any(axis=1))[:1]:
            lat, lon = places[index]
            raise sheet.error(
                lines[index], f"{lat:.10g}, {lon:.10g} is no latitude and longitude. Are they the other way round?"
            )
        return projection.to_metres(*places.T), turns
    titles = [sheet.titles[columns[role]] for role in ("y", "x")]
    if crs:
        lat, lon, turns = _from_crs(sheet, places, crs, length_unit(titles[0]))
        return projection.to_metres(lat, lon), turns
    if "north" not in words_of(titles[0]):
        raise sheet.error(
            sheet.line,
            f"'{titles[1]}' and '{titles[0]}' are on a grid that is not named. Give it beside the table's name, as in "
            'crs = "EPSG:32632"; or, if they are from the harbour\'s origin, call them east_m and north_m.',
        )
    return places * [converted(1.0, length_unit(title) or "m", "m") for title in titles], turns


def _from_crs(sheet: Sheet, places: Floats, crs: str, unit: str) -> tuple[Floats, Floats, Floats]:
    try:
        import pyproj
    except ImportError:
        raise CrsError('needs pyproj. Run pip install "deadslow[charts]", or give the table lat and lon.') from None
    try:
        system = pyproj.CRS.from_user_input(crs).to_2d()
        # A ballpark conversion would leave out the shift of datum in silence.
        transformer = pyproj.Transformer.from_crs(system, "OGC:CRS84", always_xy=True, allow_ballpark=False)
    except (pyproj.exceptions.ProjError, UnicodeError):
        raise CrsError(
            f"'{crs[:80]}' is not a coordinate system with a known conversion to WGS 84. Write it as \"EPSG:32632\"."
        ) from None
    if system.is_projected and unit:
        own = system.axis_info[0].unit_conversion_factor
        ratio = converted(1.0, unit, "m") / own
        places = places if abs(ratio - 1) < 1e-4 else places * ratio  # a survey foot is called a foot
    lon, lat = (np.array(own) for own in transformer.transform(places[:, 1].tolist(), places[:, 0].tolist()))
    if not (np.isfinite(lon).all() and (np.abs(lat) <= _FURTHEST_LAT).all()):
        raise CrsError(f"some places in {sheet.path.name} lie outside {system.name}. Name the table's own system.")
    if not system.is_projected:
        return lat, lon, np.zeros(len(lat))
    x, y = transformer.transform(lon.tolist(), (lat + _STEP_NORTH).tolist(), direction="INVERSE")
    return lat, lon, -np.arctan2(x - places[:, 1], y - places[:, 0])
