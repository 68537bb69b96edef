"""Made-up surveys of one bottom, in the forms in which surveyors deliver them."""

import numpy as np
import pyproj
import rasterio

from sim.harbour.model import load_harbour
from sim.importers.importing import Sources, import_harbour
from sim.importers.survey.survey_file import SurveyOptions

UTM = "EPSG:32632"
EAST, NORTH = 575_000.0, 6_024_000.0  # of the south-west corner, in Kiel Fjord


def bottom(east, north):
    """Falls 1 in 100 to the east and 1 in 200 to the north."""
    return 8 + (east - EAST) / 100 + (north - NORTH) / 200


def soundings(step=10.0, size=200.0):
    east, north = (axis.ravel() for axis in np.meshgrid(*[np.arange(0, size + 1, step)] * 2))
    return np.column_stack([EAST + east, NORTH + north, bottom(EAST + east, NORTH + north)])


def converted(rows, crs):
    east, north = pyproj.Transformer.from_crs(UTM, crs, always_xy=True).transform(rows[:, 0], rows[:, 1])
    return np.column_stack([east, north, rows[:, 2:]])


def as_text(rows, pattern="{0:.2f} {1:.2f} {2:.2f}", header=""):
    return header + "".join(pattern.format(*row) + "\n" for row in rows)


def write_tiff(path, values, pixel, corner=(EAST, NORTH), crs=UTM, unit=None, **more):
    """Row 0 of `values` is the southernmost."""
    transform = rasterio.Affine(pixel, 0, corner[0], 0, -pixel, corner[1] + pixel * len(values))
    shape = {"height": values.shape[0], "width": values.shape[1], "count": 1, "dtype": values.dtype}
    with rasterio.open(path, "w", driver="GTiff", crs=crs, transform=transform, **shape, **more) as file:
        file.write(values[::-1], 1)
        if unit:
            file.units = (unit,)
    return path


def imported(folder, *surveys, maps=(), depth_m=None, box=None, terrain=(), **stated):
    output = folder / "port.geojson"
    sources = Sources(
        list(maps), list(surveys), SurveyOptions(**stated), list(terrain), depth_m, box, invents_scenery=False
    )
    done = import_harbour(sources, output, "", lambda share: None)
    return load_harbour(output), done


def places_of(harbour, rows):
    lon, lat = converted(np.atleast_2d(np.asarray(rows, float)), "EPSG:4326")[:, :2].T
    return harbour.projection.to_metres(lat, lon)


def depths_at(harbour, rows):
    return np.array([harbour.depth_at(*place) for place in places_of(harbour, rows)])
