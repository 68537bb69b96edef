"""The commands for harbours. Heavy imports wait inside them, so that --help is quick."""

import re
from pathlib import Path
from typing import Annotated

import typer

from sim.base.errors import InputError
from sim.output.console import AsJson, Output, progress_bar, report, require, tabulate
from sim.output.options import figure_option

_NEAR = 30.0  # metres within which a mark counts as being at a place


def import_chart(
    cells: Annotated[list[Path], typer.Argument(metavar="CELL...", help="Files ending in .000, folders or zips.")],
    output: Output,
    box: Annotated[str, typer.Option(metavar="WEST,SOUTH,EAST,NORTH", help="Take only this, in degrees.")] = "",
    name: Annotated[str, typer.Option(help="What to call the harbour.")] = "",
    as_json: AsJson = False,
) -> None:
    """Turn S-57 chart cells into a harbour file."""
    from sim.harbour.importers.s57 import importing

    with progress_bar("Importing") as progress:
        done = importing.import_chart(cells, output, name, _box_of(box) if box else None, progress)
    others = [what.removeprefix("others (").rstrip(")") for what in done.left_out if what.startswith("others")]
    left_out = [(what, count) for what, count in done.left_out.items() if not what.startswith("others")]
    report(
        as_json,
        {"harbour": str(output)} | done._asdict(),
        f"Read {'; '.join(done.cells)}. The buoyage is IALA {done.buoyage}.\n",
        tabulate(("Taken", ""), done.taken.items()) + "\n",
        tabulate(("Left out", ""), left_out) + f"\nand the classes {', '.join(others)}" * bool(others) + "\n",
        *done.remarks,
        f"Wrote {output}, which is not for navigation. Sail in it with: deadslow play {output}",
    )


def _box_of(text: str) -> tuple[float, ...]:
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

    from scenarios.library import HARBOURS
    from sim.harbour.model import load_harbour

    place = require("--lat", lat, -85, 85), require("--lon", lon, -360, 360)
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
    things = [{key: getattr(a, key) for key in ("kind", "name", "colour", "light")} for a in dict.fromkeys(here)]
    report(
        as_json,
        {"land": land, "depth_m": depth, "north_m": north, "east_m": east, "features": things},
        "Land."
        if depth is None
        else f"Water, {depth:g} m deep at chart datum."
        if depth >= 0
        else f"Dries {-depth:g} m.",
        f"It lies at north_m = {north:.1f}, east_m = {east:.1f}.",
        *(", ".join(filter(None, thing.values())) for thing in things),
    )
