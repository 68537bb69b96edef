"""One cell, brought up to date and read into plain objects."""

import math
import tempfile
import warnings
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely

from sim.base.errors import InputError
from sim.importers.s57.exchange import CellFile, count_records

_COUNTS = ("DSSI_NOMR", "DSSI_NOCR", "DSSI_NOGR", "DSSI_NOLR", "DSSI_NOIN", "DSSI_NOCN", "DSSI_NOED")


class Charted(NamedTuple):
    """An object of the chart. Its shape is in longitude and latitude."""

    layer: str
    shape: Any
    attributes: dict[str, Any]

    def number(self, name: str) -> float | None:
        try:
            value = float(self.attributes[name])
        except (KeyError, TypeError, ValueError):
            return None
        return value if math.isfinite(value) else None

    def depth(self, name: str) -> float | None:
        """Some producers write a huge number for an unknown depth."""
        depth = self.number(name)
        return depth if depth is not None and -50 <= depth <= 12_000 else None

    def text(self, name: str) -> str:
        value = self.attributes.get(name)
        return value.strip() if isinstance(value, str) else ""

    def words(self, name: str) -> list[str]:
        """A list attribute, in any of the forms in which GDAL gives one."""
        value = self.attributes.get(name)
        items = value.split(",") if isinstance(value, str) else np.ravel([] if value is None else value).tolist()
        return [f"{item:g}" if isinstance(item, float) else str(item).strip() for item in items if item == item]

    def codes(self, name: str) -> list[int]:
        return [int(word) for word in self.words(name) if word.isdecimal()]

    def is_a(self, name: str, *codes: int) -> bool:
        return not set(codes).isdisjoint(self.codes(name))


class Cell(NamedTuple):
    title: str
    scale: float
    objects: list[Charted]
    warning: str = ""


def read_cell(files: dict[int, CellFile]) -> Cell:
    try:
        from pyogrio import errors
    except ImportError:
        raise InputError("Importing charts needs an extra library. Install it: pip install pyogrio") from None
    with tempfile.TemporaryDirectory(prefix="deadslow-") as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # GDAL remarks on every attribute that its catalogue lacks
        try:
            return _read(files, Path(folder) / "CELL.000")
        except (errors.DataSourceError, errors.DataLayerError, IndexError, UnicodeError):
            raise InputError(f"{files[0].origin}: it or one of its updates is damaged. Download them again.") from None


def _read(files: dict[int, CellFile], path: Path) -> Cell:
    from pyogrio import list_layers

    base = files[0]
    path.write_bytes(base.data)
    about = _layer(path, "DSID")[0]
    issued, last = int(about.number("DSID_UPDN") or 0), max(files)  # a re-issued cell holds its earlier updates
    is_short = count_records(base) < sum(about.number(count) or 0 for count in _COUNTS)  # or its producer miscounted
    warning = f"Warning: {base.origin} has fewer records than it says, and may be cut short. Download it again."
    for number in range(issued + 1, last + 1):
        if number not in files:
            raise InputError(
                f"{base.origin}: update {base.cell}.{number:03} is missing, though .{last:03} is there. "
                "Download the cell again with all its updates."
            )
        path.with_suffix(f".{number - issued:03}").write_bytes(files[number].data)
    about = _layer(path, "DSID")[0]
    reached = int(about.number("DSID_UPDN") or 0)
    if about.text("DSID_EDTN") == "0":
        raise InputError(f"{base.origin}: its producer has cancelled this cell. Download the cells that replace it.")
    if reached < last:
        raise InputError(
            f"{files[reached + 1].origin}: does not fit its base cell: it is damaged, or for another edition. "
            "Download the cell again with all its updates."
        )
    objects = [charted for name, _ in list_layers(path) if name != "DSID" for charted in _layer(path, name)]
    title = f"{base.cell} edition {about.text('DSID_EDTN')}, update {reached}"
    return Cell(
        title,
        about.number("DSPM_CSCL") or 1e6,
        [charted for charted in objects if charted.shape is not None],
        warning * is_short,
    )


def _layer(path: Path, name: str) -> list[Charted]:
    from pyogrio.raw import read

    meta, _, geometries, columns = read(path, layer=name)
    shapes = [None] * len(columns[0]) if geometries is None else shapely.from_wkb(geometries, on_invalid="fix")
    fields = [field.upper() for field in meta["fields"]]  # inland charts write theirs in lower case
    return [
        Charted(name.upper(), None if shape is None or shape.is_empty else shape, dict(zip(fields, row, strict=True)))
        for shape, *row in zip(shapes, *(column.tolist() for column in columns), strict=True)
    ]
