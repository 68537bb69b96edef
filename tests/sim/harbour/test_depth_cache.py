"""No fault of the cache changes a depth or stops a start."""

import errno
from pathlib import Path

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.yard import feature, harbour

SHOAL = feature(shapely.box(0, 0, 20, 20), "depth", depth_m=3)
DAMAGES = {
    "cut short": lambda data, at: data[:at],
    "zero-filled": lambda data, at: data[:at] + bytes(len(data) - at),
    "a bit flipped": lambda data, at: data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :],
    "a byte added": lambda data, at: data[:at] + b"x" + data[at:],
}


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("DEADSLOW_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache" / "depths"


def depths():
    return harbour(SHOAL).waters.bottom.depth


@pytest.mark.parametrize("damage", DAMAGES)
def test_a_grid_damaged_at_any_byte_is_rebuilt(damage, cache, caplog):
    right = depths()
    (path,) = cache.iterdir()
    sound = path.read_bytes()

    @settings(max_examples=15)
    @given(st.sampled_from([0, len(sound) - 1]) | st.integers(0, len(sound) - 1))
    def rebuilt(at):
        damaged = DAMAGES[damage](sound, at)
        path.write_bytes(damaged)
        caplog.clear()
        assert np.array_equal(depths(), right)
        assert ("is damaged" in caplog.text) == (damaged != sound)
        assert path.read_bytes() == sound

    rebuilt()


def test_a_sound_grid_is_used_without_a_word(cache, caplog, monkeypatch):
    right = depths()
    monkeypatch.delattr("sim.harbour.bathymetry.depths._depth_and_land_rasters")
    assert np.array_equal(depths(), right)
    assert not caplog.text


def test_a_full_disk_is_done_without(cache, caplog, monkeypatch):
    def fill(path, _):
        path.touch()
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill)
    assert harbour(SHOAL).depth_at(10, 10) == 3
    assert "the cache is full" in caplog.text
    assert not list(cache.iterdir())


def test_no_cache_folder_is_done_without(cache, caplog):
    cache.parent.touch()
    assert harbour(SHOAL).depth_at(10, 10) == 3
    assert "cannot be written" in caplog.text
