"""Whatever happens to the cache, a compiled function gives the right answer."""

import errno
import gc
import shutil
from unittest import mock

import numpy as np
import pygame
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from render.drawing.pixels import new_canvas, pixels_of
from sim.base import kernel
from sim.base.kernel import compile_kernel, is_cached


def triple(value):
    return 3 * value


def dot(pixels):
    pixels[1, 2] = 0xFF0000


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setattr(kernel, "_cache_for", lambda _: tmp_path / "cache")
    return tmp_path / "cache"


def start():
    """As a new process would. Gives the answer, and whether the code came from the cache."""
    function = compile_kernel(triple)
    return function(14), bool(function.stats.cache_hits)


DAMAGE = {
    "empty": lambda data, at: b"",
    "cut": lambda data, at: data[:at],
    "zeros": lambda data, at: bytes(len(data)),
    "ends in zeros": lambda data, at: data[:at].ljust(len(data) + 1, b"\0"),
    "one bit": lambda data, at: data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :],
}


@settings(max_examples=10)
@given(suffix=st.sampled_from([".nbi", ".nbc"]), damage=st.sampled_from(list(DAMAGE)), share=st.floats(0, 0.9999))
@example(suffix=".nbi", damage="empty", share=0)
@example(suffix=".nbi", damage="zeros", share=0)
@example(suffix=".nbc", damage="cut", share=0.5)
@example(suffix=".nbc", damage="one bit", share=0.1)
def test_a_damaged_file_is_never_loaded_and_is_rebuilt(cache, caplog, suffix, damage, share):
    start()
    (path,) = cache.rglob(f"*{suffix}")
    data = path.read_bytes()
    path.write_bytes(DAMAGE[damage](data, int(share * len(data))))
    caplog.clear()
    assert not is_cached(compile_kernel(triple))
    assert start() == (42, False)
    assert "was damaged" in caplog.text
    assert is_cached(compile_kernel(triple))
    assert start() == (42, True)


def test_whole_code_for_other_types_is_not_taken(cache):
    assert [compile_kernel(triple)(value) for value in (14, 0.5)] == [42, 1.5]
    for_integers, for_floats = sorted(cache.rglob("*.nbc"))
    shutil.copy(for_floats, for_integers)
    assert start() == (42, False)


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EROFS])
def test_a_disk_that_takes_nothing_is_done_without_but_still_read(cache, caplog, code):
    refusing = mock.patch("os.replace", side_effect=OSError(code, "No room"))
    with refusing:
        assert start() == (42, False)
    assert "cannot be kept" in caplog.text
    assert not [path for path in cache.rglob("*") if path.is_file()]
    start()
    with refusing:
        assert start() == (42, True)


def test_a_file_in_the_cache_folders_place_is_done_without(cache, caplog):
    cache.write_text("")
    assert start() == (42, False)
    assert "DEADSLOW_CACHE" in caplog.text


def test_a_canvas_can_be_shown_after_a_first_compilation_with_the_collector_idle():
    canvas, window = new_canvas((4, 3)), pygame.Surface((4, 3))
    gc.disable()
    try:
        compile_kernel(dot)(still_held := pixels_of(canvas))
        window.blit(canvas, (0, 0))
    finally:
        gc.enable()
    assert window.get_at((2, 1))[:3] == (255, 0, 0)
    assert np.count_nonzero(still_held) == 1
