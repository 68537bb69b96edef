"""These are the commands for harbours. Heavy imports wait inside them, so that --help is quick."""

import re
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from sim.base.errors import InputError, require_range
from sim.commands.console import AsJson, Output, figure_option, progress_bar, report, tabulate

_NEAR = 30.0  # metres within which a mark counts as being at a place


class SoundingsAre(StrEnum):
    DEPTHS = "depths"
    HEIGHTS = "heights"


def import_chart(
    output: Output,
    cells: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="CELL...", help="S-57 cells (.000, folders or zips), and OpenStreetMap extracts (.osm.pbf, .osm)."
        ),
    ] = None,
    box: Annotated[str, typer.Option(metavar="WEST,SOUTH,EAST,NORTH", help="Take only this, in degrees.")] = "",
    name: Annotated[str, typer.Option(help="What to call the harbour.")] = "",
    depth_m: Annotated[float | None, figure_option("m", help="The depth of water that has no survey or chart.")] = None,
    soundings: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="A survey: XYZ, CSV, GeoTIFF or BAG. May be repeated.")
    ] = None,
    crs: Annotated[str, typer.Option(metavar="EPSG:N", help="The survey's coordinate system, if it names none.")] = "",
    soundings_are: Annotated[
        SoundingsAre | None,
        typer.Option(case_sensitive=False, help="Positive down, or positive up; if it is in doubt."),
    ] = None,
    soundings_unit: Annotated[str, typer.Option(metavar="m|ft", help="The survey's unit, if it names none.")] = "",
    datum_m: Annotated[float | None, figure_option("m", help="How far chart datum is below the survey's zero.")] = None,
    terrain: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="A GeoTIFF of heights, for hills. May be repeated.")
    ] = None,
    bare: Annotated[bool, typer.Option("--bare", help="Invent no scenery where the land has none.")] = False,
    as_json: AsJson = False,
) -> None:
    """Turn S-57 cells, an OpenStreetMap extract and a survey into a harbour file."""
    from sim.importers.importing import Sources, import_harbour
    from sim.importers.survey.survey_file import SurveyOptions, metres_in

    if soundings_unit and not metres_in(soundings_unit):
        raise InputError(f"--soundings-unit: '{soundings_unit}' is no length. Give m, ft, cm or fathoms.")
    if depth_m is not None:
        require_range("--depth-m", depth_m, 0.1, 12_000)
    if datum_m is not None:
        require_range("--datum-m", datum_m, -5000, 5000)  # a lake's survey may be in heights above the sea
    stated = SurveyOptions(crs, soundings_unit, soundings_are.value if soundings_are else None, datum_m)
    sources = Sources(
        cells or [], soundings or [], stated, terrain or [], depth_m, _parse_box(box) if box else None, not bare
    )
    with progress_bar("Importing") as progress:
        done = import_harbour(sources, output, name, progress)
    words = [f"Read {'; '.join(done.cells)}. The buoyage is IALA {done.buoyage}."] if done.cells else []
    words += [*done.readings, "", tabulate(("Taken", ""), done.taken.items()), ""]
    if done.left_out:
        words += [_describe_left_out(done.left_out), ""]
    words += [*done.remarks, f"Wrote {output}, which is not for navigation. Sail in it with: deadslow play {output}"]
    report(as_json, {"harbour": str(output)} | done._asdict(), *words)


def _describe_left_out(counts: dict[str, int]) -> str:
    others = [what.removeprefix("others (").rstrip(")") for what in counts if what.startswith("others (")]
    table = tabulate(("Left out", ""), [item for item in counts.items() if not item[0].startswith("others (")])
    return f"{table}\nand the classes {', '.join(others)}" if others else table


def _parse_box(text: str) -> tuple[float, float, float, float]:
    try:
        west, south, east, north = map(float, re.split(r"[,;\s]+", text.strip()))
    except ValueError:
        west = south = east = north = 0.0
    if not (-180 <= west < east <= 180 and -90 <= south < north <= 90):
        raise InputError(f"--box: '{text}' is not WEST,SOUTH,EAST,NORTH. Write it as -122.45,47.24,-122.36,47.3.")
    return west, south, east, north


def sound(
    harbour: Annotated[str, typer.Argument(metavar="HARBOUR", help="A built-in harbour, or a harbour file.")],
    lat: Annotated[float, figure_option("lat", help="As 47.27 or 47°16.2'N; south is negative.")],
    lon: Annotated[float, figure_option("lon", help="As -122.4233 or 122°25.4'W; west is negative.")],
    as_json: AsJson = False,
) -> None:
    """Say what is at a place: land or water, its depth, and any mark."""
    import shapely

    from scenarios.library.built_in import HARBOURS
    from sim.harbour.model import load_harbour

    place = require_range("--lat", lat, -85, 85), require_range("--lon", lon, -360, 360)
    loaded = load_harbour(HARBOURS.find(harbour))
    north, east = loaded.projection.to_metres(*place).tolist()
    if not loaded.covers(north, east):
        raise InputError(
            f"{harbour}: has nothing charted at {lat:g}, {lon:g}. Its middle is at --lat {loaded.projection.lat:.4f} "
            f"--lon {loaded.projection.lon:.4f}; south and west are negative."
        )
    land, point = loaded.is_land(north, east), shapely.Point(north, east)
    depth = None if land else round(loaded.depth_at(north, east), 2)
    near = [f for f in loaded.touching(point.buffer(_NEAR)) if f.about.kind in ("buoy", "beacon", "berth")]
    here = [f.about for f in (*loaded.touching(point), *near) if f.about.name or f.about.kind in ("buoy", "beacon")]
    found = [{key: getattr(a, key) for key in ("kind", "name", "colour", "light")} for a in dict.fromkeys(here)]
    unsurveyed = not land and any(about.unsurveyed for about in here)
    if depth is None:
        verdict = "Land."
    else:
        verdict = f"Water, {depth:g} m deep at chart datum." if depth >= 0 else f"Dries {-depth:g} m."
    report(
        as_json,
        {"land": land, "depth_m": depth, "unsurveyed": unsurveyed, "north_m": north, "east_m": east, "features": found},
        verdict,
        f"It lies at north_m = {north:.1f}, east_m = {east:.1f}.",
        *(", ".join(filter(None, feature.values())) for feature in found),
    )
