import numpy as np
import pyproj
import pytest

from sim.geo.projection import Projection


@pytest.mark.parametrize("origin", [(47.3, -122.4), (-33.9, 151.2), (69.6, 19.0), (-16.8, 179.99)])
def test_positions_come_back_and_headings_stay_true(origin):
    projection = Projection(*origin)
    for north, east in ((15_000, 15_000), (-15_000, 9000)):
        lat, lon = projection.to_degrees(north, east)
        assert np.hypot(*projection.to_metres(lat, lon) - (north, east)) < 0.001
        on_lon, on_lat, _ = pyproj.Geod(ellps="WGS84").fwd(lon, lat, 60, 50)
        run = projection.to_metres(on_lat, on_lon) - (north, east)
        assert np.degrees(np.arctan2(run[1], run[0])) == pytest.approx(60, abs=0.01)
