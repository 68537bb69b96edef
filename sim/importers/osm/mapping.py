"""From extracts on disk to a harbour's features."""

from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np
import shapely

from sim.base.errors import InputError
from sim.geo.coordinate_systems import Box
from sim.importers.drawn import GRID, Drawn, in_degrees
from sim.importers.osm.assembly import Parts, elements_of
from sim.importers.osm.bridges import bridges_of
from sim.importers.osm.buildings import buildings_of
from sim.importers.osm.elements import areas_of, parts_of
from sim.importers.osm.extent import around, box_to_use, check_box, written
from sim.importers.osm.extract import Extract, read_extract
from sim.importers.osm.files import is_map
from sim.importers.osm.ground import ground_of, labels_of
from sim.importers.osm.marks import buoyage_of, marks_of
from sim.importers.osm.seamarks import seamarks_of
from sim.importers.osm.site import Site, site_of
from sim.importers.osm.waters import Waters, waters_of
from sim.importers.osm.with_chart import merged
from sim.importers.osm.works import LAND_HEIGHT, works_of

__all__ = ["CREDIT", "Mapped", "is_map", "read_map", "scenery_for_chart"]

CREDIT = "© OpenStreetMap contributors, ODbL"
_READING = 0.7  # of the work


class Mapped(NamedTuple):
    features: list[Drawn]  # with no harbour feature, and no depth for open water
    water: Any  # all that is navigable within the box
    box: Box  # the one really used
    buoyage: Literal["A", "B"]
    titles: list[str]
    left_out: Counter[str]
    remarks: list[str]


def read_map(
    paths: Sequence[Path], box: Box | None, progress: Callable[[float], None], *, scenery_only: bool = False
) -> Mapped:
    """With `scenery_only` it gives just buildings, ground and names, and the map need have no water."""
    origin = ", ".join(map(str, paths))
    site, box = _read(paths, box, origin, progress)
    progress(0.8)
    waters = waters_of(site)
    if scenery_only:
        drawn = _scenery(site, waters)
    elif waters.water.is_empty:
        raise InputError(
            f"{origin}: has no sea, river, canal or large lake within {written(box)}. "
            "Give a --box with the port's water in it, or download the map again with its coastline."
        )
    else:
        progress(0.85)
        works = works_of(site, waters)
        drawn = [({"kind": "land", "height_m": LAND_HEIGHT}, part) for part in parts_of(waters.land, 2)]
        drawn += [*works, *bridges_of(site, waters), *marks_of(site), *seamarks_of(site, waters)]
        drawn += [*ground_of(site, waters), *buildings_of(site, waters, works), *labels_of(site, waters)]
    buoyage = "A" if scenery_only else buoyage_of(site)
    features = _in_degrees(drawn, site)
    water = areas_of(shapely.set_precision(shapely.make_valid(in_degrees(waters.water, site.projection)), GRID))
    progress(1.0)
    return Mapped(features, water, box, buoyage, [path.name for path in paths], +site.left_out, site.remarks)


def scenery_for_chart(mapped: Mapped, charted: list[Drawn]) -> list[Drawn]:
    """The chart keeps its water, shore, quays, depths and marks, and the map gives it buildings and ground."""
    return merged(mapped.features, charted)


def _read(paths: Sequence[Path], box: Box | None, origin: str, progress: Callable[[float], None]) -> tuple[Site, Box]:
    if box:
        check_box(box, origin)
    parts, extracts, remarks = Parts(), list[Extract](), list[str]()

    def progress_in_file(done: float) -> None:
        progress(_READING * (len(extracts) + done) / len(paths))

    for path in paths:
        extracts.append(read_extract(path, box, parts, progress_in_file))
    elements = elements_of(parts)
    headers = [extract.header for extract in extracts if extract.header]
    header = around(headers) if len(headers) == len(extracts) else None
    box = box_to_use(box, header, around([extract.bounds for extract in extracts]), elements, origin, remarks)
    return site_of(elements, box, remarks), box


def _scenery(site: Site, waters: Waters) -> list[Drawn]:
    """Where the water is, is for the chart to say. The map's own only turns the cranes, and tells what is near."""
    site.remarks.clear()
    site.left_out.clear()
    everywhere = waters._replace(land=site.frame)
    buildings = [one for one in buildings_of(site, everywhere, []) if one[0]["kind"] == "building"]
    return [*ground_of(site, everywhere), *buildings, *labels_of(site, waters)]


def _in_degrees(drawn: list[Drawn], site: Site) -> list[Drawn]:
    """Rounded as the file will be, so that nothing comes to cross itself there."""
    shapes = in_degrees(np.array([shape for _, shape in drawn], object), site.projection)
    broken = ~shapely.is_valid(shapes)
    shapes[broken] = shapely.make_valid(shapes[broken], method="structure", keep_collapsed=False)
    parts, owners = shapely.get_parts(shapely.set_precision(shapes, GRID), return_index=True)
    return [
        ({key: value for key, value in drawn[owner][0].items() if value not in (None, "")}, part)
        for owner, part, is_empty in zip(owners, parts, shapely.is_empty(parts), strict=True)
        if not is_empty
    ]
