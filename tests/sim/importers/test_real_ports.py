"""From a real extract to a ship alongside, by the commands that a pilot would type."""

import shutil

import pytest

from tests.yard import ROOT, SAMPLES, deadslow

EXTRACTS = ROOT.parent / "shared" / "ports" / "osm"
pytestmark = [
    pytest.mark.thorough,
    pytest.mark.skipif(not EXTRACTS.is_dir(), reason="the map extracts are not beside the checkout"),
]


@pytest.mark.parametrize(("port", "exercise"), [("kiel", "kiel-mole"), ("monaco", "monaco-breakwater")])
def test_a_ship_is_berthed_in_a_port_from_the_map(tmp_path, port, exercise):
    imported = deadslow(
        "import-chart", EXTRACTS / f"{port}.osm.pbf", "--depth-m", 12, "-o", tmp_path / f"{port}.geojson"
    )
    assert imported.returncode == 0, imported.stderr
    sailed = deadslow("run", shutil.copy(SAMPLES / f"{exercise}.toml", tmp_path), "--demo")
    assert sailed.returncode == 0, sailed.stdout
