"""Soundings from a GeoTIFF or a BAG."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from sim.base.errors import InputError
from sim.geo.coordinate_systems import System
from sim.geo.grid import Mesh, Raster
from sim.importers.survey.meaning import Labels, Sense, Spread, Stated, meaning_of, sense_named
from sim.importers.survey.rasters import lay_on, opened, placed
from sim.importers.survey.sheet import FINEST_CELL, Sheet, Site, check_reach

_CHART_DATUMS = re.compile(r"low|chart|\b(m?llw\w*|lat|mlw\w*|cd|skn)\b", re.IGNORECASE)
_BAG_DATUM = re.compile(r'<verticalDatum>.*?<code>([^<]+)<|VERT_DATUM\["([^"]+)"', re.DOTALL)


def sheet_of_grid(path: Path, stated: Stated, site: Site, progress: Callable[[float], None]) -> Sheet:
    with opened(path) as dataset:
        source = placed(path, dataset, stated.crs, site.box, site.projection)
        labels, datum = _labels(dataset, source.system), _vertical_datum(dataset, source.system)
    check_reach(path, source.bounds)
    spread, count = Spread(), 0
    for values, _ in source.blocks(progress):
        known = values[~np.isnan(values)]
        spread, count = spread.including(known), count + len(known)
    if not count:
        raise InputError(f"{path}: has no soundings in the harbour. Check --box, and that it is this port's survey.")
    meaning = meaning_of(path, stated, labels, spread)

    def shoalest(mesh: Mesh, shape: tuple[int, int]) -> Raster:
        least = np.full(shape, np.nan, np.float32)
        for values, transform in source.blocks(lambda _: None):
            for how in ("min", "nearest"):  # the first can miss a pixel's corner where the grids lie askew
                lay_on(least, mesh, source, meaning.depths(values), transform, how)
        return least

    least, most = sorted(meaning.depths(np.array([spread.low, spread.high], np.float32)))
    reading = (
        f"{path.name}: {count:,} cells of {source.pixel:.2g} m in {source.system.name}, read as {meaning.words}. "
        f"They run from {least:.1f} to {most:.1f} m deep."
    )
    remarks = []
    if datum and stated.datum_m is None and not _CHART_DATUMS.search(datum):
        remarks.append(
            f"Warning: {path.name} is measured from '{datum[:60]}', which is taken for chart datum. If chart datum is "
            "lower, the harbour is too deep: give --datum-m with the difference."
        )
    return Sheet(source.projection, source.bounds, max(source.pixel, FINEST_CELL), shoalest, reading, remarks)


def _labels(dataset: Any, system: System) -> Labels:
    if dataset.driver == "BAG":
        return Labels("heights", "m")
    sense: Sense | None = sense_named(dataset.descriptions[0] or "")
    unit = dataset.units[0] or ""
    if axis := system.vertical:
        sense, unit = sense or ("depths" if axis.direction == "down" else "heights"), unit or axis.unit_name
    return Labels(sense, unit, system.grid_unit, is_raster=True)


def _vertical_datum(dataset: Any, system: System) -> str:
    if dataset.driver == "BAG" and (found := _BAG_DATUM.search("".join(dataset.tags(ns="xml:BAG").values()))):
        return (found[1] or found[2]).strip()
    return next((str(part.name) for part in system.crs.sub_crs_list if part.is_vertical), "")
