"""This module reads charts, maps and surveys from disk, combines them, and writes the harbour file."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import shapely

from sim.base.errors import InputError
from sim.files.document import Document
from sim.files.output import check_writable, write_text
from sim.files.text import MEGABYTE, check_readable
from sim.geo.coordinate_systems import DEGREES_PER_METRE, LonLatBox
from sim.geo.projection import Projection
from sim.harbour.geojson.properties import FORMAT, LARGEST_MB
from sim.harbour.model import build_harbour
from sim.importers.features import PRECISION, ImportedFeature, ReportProgress, repair_shape, step_progress
from sim.importers.osm.extract import is_map
from sim.importers.osm.reader import CREDIT, merge_scenery, read_map
from sim.importers.s57.cell import find_cells, read_cell
from sim.importers.s57.merging import merge_cells
from sim.importers.scenery.inventing import invent_scenery
from sim.importers.survey.depth_grid import read_survey
from sim.importers.survey.survey_file import HarbourLocation, SurveyOptions
from sim.importers.survey.terrain import read_terrain

_LEAST_AREA = (2 * DEGREES_PER_METRE) ** 2
_SURVEY_ENDINGS = (".bag", ".xyz", ".csv", ".tif", ".tiff")
_UNCOUNTED = ("harbour", "depth grid", "terrain")
_LEAST_STEP = 0.03  # of the progress that is told


class Sources(NamedTuple):
    """The sources are the files and options that the user gives for one import."""

    charts_and_maps: Sequence[Path]
    soundings: Sequence[Path] = ()
    stated: SurveyOptions = SurveyOptions()
    terrain: Sequence[Path] = ()
    depth_m: float | None = None  # where nothing else gives one
    box: LonLatBox | None = None
    invents_scenery: bool = True


class ImportReport(NamedTuple):
    """The report tells the user what was taken, left out and assumed."""

    cells: list[str]  # and maps
    buoyage: str
    taken: dict[str, int]
    left_out: dict[str, int]
    remarks: list[str]
    readings: list[str]  # how each survey and terrain was understood


@dataclass
class _HarbourDraft:
    """A draft is a harbour that is being put together."""

    about: dict[str, Any]
    box: LonLatBox | None
    features: list[ImportedFeature] = field(default_factory=list)
    open_water: Any = field(default_factory=shapely.Polygon)  # that has no depth yet
    surveyed: Any = field(default_factory=shapely.Polygon)
    titles: list[str] = field(default_factory=list)
    sources: list[str] = field(default_factory=list)
    left_out: Counter[str] = field(default_factory=Counter)
    remarks: list[str] = field(default_factory=list)
    readings: list[str] = field(default_factory=list)

    @property
    def extent(self) -> LonLatBox:
        assert self.box is not None, "every source gives a box"
        return self.box

    @property
    def all_features(self) -> list[ImportedFeature]:
        return [(self.about, shapely.set_precision(shapely.box(*self.extent).centroid, PRECISION)), *self.features]


def import_harbour(sources: Sources, output: Path, name: str, tell: ReportProgress) -> ImportReport:
    """Write a harbour file from the sources, reporting the share of the work that is done to `tell`."""
    maps = [path for path in sources.charts_and_maps if not path.is_dir() and is_map(path)]
    charts = [path for path in sources.charts_and_maps if path not in maps]
    check_writable(output, *sources.charts_and_maps, *sources.soundings, *sources.terrain)
    _check_sources(sources, charts, maps)
    progress, first = _throttle_progress(tell), 0.2 if sources.soundings else 0.6
    harbour = {"kind": "harbour", "name": name or output.stem, "format": FORMAT, "buoyage": "A"}
    port = _HarbourDraft(harbour, sources.box)
    progress(0.0)
    each = first / 2 if charts and maps else first  # the share of the work for the charts, and for the maps
    if charts:
        _add_charts(port, charts, step_progress(progress, 0, each))
    if maps:
        _add_maps(port, maps, step_progress(progress, each if charts else 0, each))
    if sources.soundings:
        _add_survey(port, sources, step_progress(progress, first, 0.7 - first))
    _add_unsurveyed(port, sources.depth_m)
    if sources.terrain:
        step = step_progress(progress, 0.7, 0.05)
        hills, readings = read_terrain(sources.terrain, sources.stated.crs, port.extent, port.features, step)
        port.features, port.readings = port.features + hills, port.readings + readings
    progress(0.75)
    if sources.invents_scenery:
        port.features = invent_scenery(port.all_features) + port.features  # real ground lies on top
    port.about["source"] = f"{'. '.join(port.sources)}. Not for navigation."
    text = harbour_geojson(port.all_features)
    if len(text) > LARGEST_MB * MEGABYTE:
        raise InputError(f"{output}: would be over the limit of {LARGEST_MB} MB. Give fewer files, or a --box.")
    progress(0.85)
    build_harbour(Document(json.loads(text), str(output)))  # checks the file, and caches its depths
    write_text(output, text)
    progress(1.0)
    taken = Counter[str]()
    for about, shape in port.features:
        if about["kind"] not in _UNCOUNTED:
            kind = "invented scenery" if about.get("invented") else about["kind"]
            taken[kind] += int(shapely.get_num_geometries(shape))
    counts = dict(taken.most_common()), dict(port.left_out.most_common())
    return ImportReport(port.titles, port.about["buoyage"], *counts, port.remarks, port.readings)


def _throttle_progress(tell: ReportProgress) -> ReportProgress:
    told = -1.0

    def progress(share: float) -> None:
        nonlocal told
        if share >= told + _LEAST_STEP or told < share == 1:
            tell(told := share)

    return progress


def _check_sources(sources: Sources, charts: list[Path], maps: list[Path]) -> None:
    """Raise InputError if the sources cannot make a harbour, before any work is done."""
    for path in (*maps, *sources.soundings, *sources.terrain):
        check_readable(path)
    for path in charts:
        if path.suffix.lower() in _SURVEY_ENDINGS:
            raise InputError(f"{path}: is no chart or map. Give a survey after --soundings, and hills after --terrain.")
    if not (charts or maps or sources.soundings):
        raise InputError("There is nothing to import. Give S-57 cells, an OpenStreetMap extract, or --soundings.")
    if maps and not (charts or sources.soundings or sources.depth_m):
        raise InputError(
            f"{maps[0]}: a map has no depths. Give one for all the water, as in --depth-m 12; or the port's survey, "
            "as in --soundings survey.xyz; or S-57 cells beside the map."
        )
    stated = sources.stated
    if not sources.soundings and (stated._replace(crs="") != SurveyOptions() or (stated.crs and not sources.terrain)):
        raise InputError(
            "--crs, --soundings-unit, --soundings-are and --datum-m describe a survey, and none is given. "
            "Give --soundings, or leave them out."
        )


def _add_charts(port: _HarbourDraft, paths: list[Path], progress: ReportProgress) -> None:
    found, cells = find_cells(paths), []
    for number, files in enumerate(found):
        progress(number / len(found))
        cells.append(read_cell(files))
    merged = merge_cells(cells, port.about["name"], port.box)
    (about, _), *port.features = merged.features
    port.about["buoyage"], port.box, port.titles = about["buoyage"], merged.box, [cell.title for cell in cells]
    port.sources.append(f"S-57 cells {'; '.join(port.titles)}")
    port.left_out, port.remarks = merged.left_out, merged.remarks


def _add_maps(port: _HarbourDraft, paths: list[Path], progress: ReportProgress) -> None:
    has_chart = bool(port.titles)
    mapped = read_map(paths, port.box, progress, scenery_only=has_chart)
    if has_chart:
        port.features = merge_scenery(mapped.features, port.all_features)[1:]
    else:
        port.features, port.open_water, port.box = mapped.features, mapped.water, mapped.box
        port.about["buoyage"] = mapped.buoyage
    port.about["credit"] = CREDIT
    port.titles += mapped.titles
    port.sources.append(f"OpenStreetMap {'; '.join(mapped.titles)}, {CREDIT}")
    port.left_out += mapped.left_out
    port.remarks += mapped.remarks


def _add_survey(port: _HarbourDraft, sources: Sources, progress: ReportProgress) -> None:
    box, is_alone = port.box, not port.titles
    site = HarbourLocation(box, Projection((box[1] + box[3]) / 2, (box[0] + box[2]) / 2)) if box else HarbourLocation()
    survey = read_survey(sources.soundings, sources.stated, site, port.features, progress)
    if is_alone:
        port.box = box or survey.box
        port.open_water = shapely.box(*port.box)
    port.features += survey.features
    port.surveyed = survey.outline
    port.sources.append(f"Survey {'; '.join(path.name for path in sources.soundings)}")
    port.readings += [*survey.readings, f"Each cell of {survey.cell_m:g} m has the least depth sounded in it."]
    port.remarks += survey.remarks


def _add_unsurveyed(port: _HarbourDraft, depth_m: float | None) -> None:
    port.features = with_assumed_depths(port.features, port.open_water, port.surveyed, depth_m or 0.0)
    depths = [(about, shape) for about, shape in port.features if about["kind"] == "depth"]
    if unsurveyed := sum(shape.area for about, shape in depths if about.get("unsurveyed")):
        share = unsurveyed / (unsurveyed + shapely.union_all([s for a, s in depths if not a.get("unsurveyed")]).area)
        given = f"{depth_m:g} m." if depth_m else "0 m, so she will ground there. --depth-m gives it another."
        amount = "All" if share > 0.995 else f"{share:.0%}"
        if share < 0.005:
            amount = "A little"
        port.remarks.append(f"{amount} of the water is unsurveyed. It is marked so, and given a depth of {given}")
    elif depth_m:
        port.remarks.append("All of the water has a depth of its own, so --depth-m is not used.")


def with_assumed_depths(
    features: list[ImportedFeature], open_water: Any, surveyed: Any, depth_m: float
) -> list[ImportedFeature]:
    """Mark what is left of the open water and of a chart's unsurveyed areas, and give it all one depth."""
    kept = [(about, shape) for about, shape in features if not about.get("unsurveyed")]
    unknown = shapely.union_all([open_water, *(shape for about, shape in features if about.get("unsurveyed"))])
    if not open_water.is_empty:
        unknown -= shapely.union_all(shapely.make_valid([shape for about, shape in kept if about["kind"] == "depth"]))
    parts = shapely.get_parts(shapely.set_precision(unknown - shapely.make_valid(surveyed), PRECISION))
    about = {"kind": "depth", "name": "Unsurveyed", "depth_m": depth_m, "unsurveyed": True}
    return kept + [(about, part) for part in parts if part.area > _LEAST_AREA]


def harbour_geojson(features: list[ImportedFeature]) -> str:
    """Return the text of a harbour file, with one feature to a line so that it can be edited and compared."""
    entries = ({"type": "Feature", "properties": a, "geometry": _rounded_geometry(shape)} for a, shape in features)
    rows = [json.dumps(entry, separators=(",", ":")) for entry in entries]
    return f'{{"type":"FeatureCollection","format":{FORMAT},"features":[\n' + ",\n".join(rows) + "\n]}\n"


def _rounded_geometry(shape: Any) -> Any:
    rounded = shapely.transform(shape, lambda points: points.round(7), include_z=None)
    if shape.area and not rounded.is_valid:  # rounding has pinched it
        mended = shapely.set_precision(repair_shape(shape), PRECISION)
        rounded = rounded if mended.is_empty else mended
    return shapely.orient_polygons(rounded).__geo_interface__
