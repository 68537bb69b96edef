"""Hazards, small scales and the fittings of marks, on cells made up here."""

import pytest
import shapely

from sim.importers.s57.cell import ChartObject
from sim.importers.s57.marks import character_of
from sim.importers.s57.merging import merge_cells
from tests import yard
from tests.sim.importers.test_s57 import at, band, box, cell, imported, point

SEA = box(0, 0, 10, 10)
SHAPES = {"point": point(5, 5), "line": shapely.LineString([point(4, 5), point(6, 5)]), "area": box(4, 4.5, 6, 5.5)}


def sea_with(*objects, depth=30):
    return cell(SEA, band(SEA, depth, depth + 10), *objects)


def depth_or_land(harbour, east=5, north=5):
    place = at(harbour, east, north)
    return "land" if harbour.is_land(*place) else harbour.depth_at(*place)


@pytest.mark.parametrize(
    ("layer", "shape", "attributes", "found"),
    [
        ("OBSTRN", "point", {"WATLEV": 2}, "land"), ("OBSTRN", "line", {"WATLEV": 1}, "land"),
        ("WRECKS", "area", {"WATLEV": 2}, "land"), ("UWTROC", "point", {"WATLEV": 5}, "land"),
        ("OBSTRN", "area", {"WATLEV": 4}, 0), ("WRECKS", "point", {"WATLEV": 3}, 0), ("OBSTRN", "line", {}, 0),
        ("OBSTRN", "line", {"VALSOU": 4.5}, 4.5), ("WRECKS", "point", {"WATLEV": 3, "CATWRK": 1}, 20.1),
        ("OBSTRN", "area", {"WATLEV": 3, "CATOBS": 7}, 30),
    ],
)  # fmt: skip
def test_a_hazard_is_charted_and_is_no_quay(layer, shape, attributes, found):
    harbour = imported(sea_with((layer, SHAPES[shape], attributes)))
    assert depth_or_land(harbour) == pytest.approx(found)
    assert [f for f in harbour.features if f.about.hazard]
    assert not harbour.of_kind("quay")


@pytest.mark.parametrize("level", [2, 4, 3])
def test_a_ship_strikes_a_hazard_that_lies_off_her_centreline(level):
    harbour = imported(sea_with(("OBSTRN", point(5, 5), {"WATLEV": level})))
    simulation = yard.launch(yard.ship(), harbour, north_m=-150, east_m=7, speed_kn=6)
    assert {entry.kind for entry in simulation.advance(50 * 50)} & {"contact", "collision", "grounding"}


def test_a_smaller_deep_area_does_not_hide_a_reef():
    harbour = imported(sea_with(("OBSTRN", box(2, 2, 8, 8), {"WATLEV": 4}), band(box(4, 4, 9, 6), 12, 15)))
    assert (depth_or_land(harbour), depth_or_land(harbour, 8.5)) == (0, 12)


def test_a_hazard_of_unknown_depth_digs_no_hole():
    assert depth_or_land(imported(sea_with(("WRECKS", point(5, 5), {"CATWRK": 1}), depth=6))) == 6


def coast(west, east, scale):
    return cell(
        box(west, 0, east, 6), band(box(west, 0, east, 4), 10), ("LNDARE", box(west, 4, east, 6), {}), scale=scale
    )


@pytest.mark.parametrize(("scale", "quays"), [(1_200_000, 0), (350_000, 0), (80_000, 0), (20_000, 1)])
def test_no_quay_is_inferred_at_a_small_scale(scale, quays):
    merged = merge_cells([coast(0, 10, scale)], "")
    assert sum(about["kind"] == "quay" for about, _ in merged.features) == quays
    assert any(f"Warning: XX5TEST is at 1:{scale:,}" in remark for remark in merged.remarks) == (not quays)


def test_a_harbour_cell_keeps_its_quays_beside_an_overview():
    merged = merge_cells([coast(0, 5, 10_000), coast(6, 12, 700_000)], "")
    assert [shape.bounds[2] for about, shape in merged.features if about["kind"] == "quay"] == [0.005]


def test_sectors_shapes_and_topmarks_are_imported():
    def sector(colour, start, end, **more):
        return (
            "LIGHTS",
            point(1, 1),
            {"LITCHR": 2, "SIGPER": 5, "COLOUR": colour, "SECTR1": start, "SECTR2": end} | more,
        )

    port = sea_with(
        sector("1", 350, 10), sector("3", 10, 40.5), sector("4", 40.5, 60, LITCHR=7), sector("1", 60, 90, LITVIS="7"),
        ("BOYLAT", point(2, 2), {"CATLAM": 1, "BOYSHP": 5}), ("TOPMAR", point(2, 2), {"TOPSHP": 5, "COLOUR": "3"}),
        ("BOYLAT", point(3, 3), {"CATLAM": 2, "BOYSHP": 4}), ("TOPMAR", point(9, 9), {"TOPSHP": 3}),
    )  # fmt: skip
    assert [(a.buoy_shape, a.topmark, a.light_sectors) for a, _ in imported(port).of_kind("buoy", "beacon")] == [
        ("spar", "red can", ""), ("pillar", "none", ""), ("", "", "W 350-10; R 10-40.5; Iso G 5s 40.5-60"),
    ]  # fmt: skip
    assert merge_cells([port], "").left_out == {"topmarks": 1}


@pytest.mark.parametrize(
    ("rhythm", "group", "colour", "text"),
    [(12, "(B)", "1", "Mo(B) W 9s"), (13, "()(2)", "3", "FFl(2) R 9s"), (19, "(1)", "1,1,4", "Al.Fl WWG 9s")],
)
def test_a_charted_character_is_written_out(rhythm, group, colour, text):
    assert (
        character_of([ChartObject("LIGHTS", None, {"LITCHR": rhythm, "SIGGRP": group, "SIGPER": 9, "COLOUR": colour})])
        == text
    )
