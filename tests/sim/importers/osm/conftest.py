import pytest

from tests.sim.importers.osm.sketch import Sketch


@pytest.fixture
def sketch(tmp_path):
    """An empty map whose header's box is 2 km square: 400 hectares."""
    return Sketch(tmp_path)
