"""From cells on disk to a harbour file."""

import json
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import shapely

from sim.base.errors import InputError
from sim.files.document import Document
from sim.files.output import check_writable, write_text
from sim.files.text import MEGABYTE
from sim.harbour.features import FORMAT, LARGEST_MB
from sim.harbour.importers.drawn import Drawn
from sim.harbour.importers.s57.cell import read_cell
from sim.harbour.importers.s57.exchange import gather
from sim.harbour.importers.s57.merging import merge
from sim.harbour.model import build_harbour


class Imported(NamedTuple):
    cells: list[str]
    buoyage: str
    taken: dict[str, int]
    left_out: dict[str, int]
    remarks: list[str]


def import_chart(
    paths: Sequence[Path], output: Path, name: str, box: tuple[float, ...] | None, progress: Callable[[float], None]
) -> Imported:
    found, cells = gather(paths), []
    check_writable(output, *paths, *(Path(file.origin) for files in found for file in files.values()))
    for number, files in enumerate(found):
        progress(0.6 * number / len(found))
        cells.append(read_cell(files))
    progress(0.6)
    merged = merge(cells, name or output.stem, box)
    text = geojson_of(merged.features)
    if len(text) > LARGEST_MB * MEGABYTE:
        raise InputError(f"{output}: would be over the limit of {LARGEST_MB} MB. Give fewer cells, or a --box.")
    progress(0.8)
    build_harbour(Document(json.loads(text), str(output)))  # proves it, and leaves its depths worked out in the cache
    write_text(output, text)
    progress(1.0)
    taken = Counter[str]()
    for about, shape in merged.features[1:]:
        taken[about["kind"]] += int(shapely.get_num_geometries(shape))
    return Imported(
        [cell.title for cell in cells], merged.features[0][0]["buoyage"], dict(taken.most_common()),
        dict(merged.left_out.most_common()), merged.remarks,
    )  # fmt: skip


def geojson_of(features: list[Drawn]) -> str:
    """A feature to a line, so that it can be edited and compared as text."""
    rows = [
        json.dumps({"type": "Feature", "properties": about, "geometry": _geometry(shape)}, separators=(",", ":"))
        for about, shape in features
    ]
    return f'{{"type":"FeatureCollection","format":{FORMAT},"features":[\n' + ",\n".join(rows) + "\n]}\n"


def _geometry(shape: Any) -> Any:
    rounded = shapely.transform(shapely.orient_polygons(shape), lambda points: points.round(7), include_z=None)
    return rounded.__geo_interface__
