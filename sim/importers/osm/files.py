"""Telling what sort of file a map is, and making a .pbf of any other."""

import bz2
import gzip
import re
from pathlib import Path
from typing import Any

from sim.base.errors import InputError, reason
from sim.files.ledger import note_input

_ENDINGS = (".pbf", ".osm", ".osm.gz", ".osm.bz2", ".osm.xml")
_HEAD = 65_536  # bytes
_OPENERS: dict[str, Any] = {"osm": open, "osm.gz": gzip.open, "osm.bz2": bz2.open}
_DELETED = re.compile(rb"<([nwr])\w+ id=.(-?\d+).[^>]* action=.delete")
_CUT_SHORT = re.compile(rb"<remark>\s*(runtime error[^<]*)")
AFRESH = "Download it again, as .osm.pbf or .osm."


def is_map(path: Path) -> bool:
    """By its name, or else by how it begins: the Overpass API names its download just `map` or `interpreter`."""
    if path.name.lower().endswith(_ENDINGS):
        return True
    try:
        return path.is_file() and bool(_format(path))
    except (OSError, EOFError, ValueError):
        return False


def library() -> Any:
    try:
        import osmium
    except ImportError:
        raise InputError('Reading a map needs osmium. Install it with: pip install "deadslow[charts]"') from None
    return osmium


def format_of(path: Path) -> str:
    """In osmium's words, and by what it holds, since a browser may unpack a file and leave its name."""
    try:
        if not path.stat().st_size:
            raise InputError(f"{path}: is empty. {AFRESH}")
        found = _format(path)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file. Check the name and the folder.") from None
    except EOFError:
        raise InputError(f"{path}: is cut short. {AFRESH}") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({reason(error)}). Give a file that you may read.") from None
    if not found:
        raise InputError(f"{path}: is not an OpenStreetMap extract. {AFRESH}")
    note_input(path)
    return found


def _format(path: Path) -> str:
    with path.open("rb") as file:
        head = file.read(32)
    if b"OSMHeader" in head:
        return "pbf"
    packed = "osm.gz" if head.startswith(b"\x1f\x8b") else "osm.bz2" if head.startswith(b"BZh") else "osm"
    return packed if re.search(rb"<osm[\s>]", _head(path, packed)) else ""


def _head(path: Path, form: str) -> bytes:
    with _OPENERS[form](path, "rb") as file:
        return file.read(_HEAD).replace(b"\0", b"")  # so that UTF-16 reads as well


def deleted_in(path: Path, form: str) -> set[tuple[str, int]]:
    """JOSM saves what its user has deleted, with a mark that osmium does not read."""
    if form == "pbf" or b"JOSM" not in _head(path, form):
        return set()
    with _OPENERS[form](path, "rb") as file:
        return {(kind.decode(), int(number)) for line in file for kind, number in _DELETED.findall(line)}


def check_finished(path: Path, form: str) -> None:
    """When the Overpass API gives up, it ends a well-formed file with a remark."""
    if form != "osm":
        return
    with path.open("rb") as file:
        file.seek(max(path.stat().st_size - _HEAD, 0))
        if found := _CUT_SHORT.search(file.read()):
            said = found[1].decode(errors="replace").strip()[:100]
            raise InputError(f"{path}: is unfinished, for its server said '{said}'. Download a smaller area.")


def repack(path: Path, form: str, output: Path) -> None:
    """As a stream, so in little memory. Overpass's `out geom` puts the places of nodes on their ways."""
    osmium = library()
    packing = "pbf,add_metadata=false,locations_on_ways=true"
    with osmium.io.Reader(osmium.io.File(str(path), form)) as reader:
        writer = osmium.SimpleWriter(osmium.io.File(str(output), packing), overwrite=True)
        try:
            osmium.apply(reader, writer)
        finally:
            writer.close()
