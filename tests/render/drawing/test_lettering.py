import ctypes
import os
import warnings
from types import SimpleNamespace

import pygame
import pytest

from controls.bindings import Bindings
from render.drawing.lettering import render_text, wrap_text
from render.drawing.pen import DrawingSheet
from render.panels.cards import draw_help
from render.stations import window
from render.stations.screen import pen_for
from render.stations.window import Window
from sim.files.pages.plots import as_data_url, new_figure, save_figure
from sim.files.pages.typefaces import fallback_font

WHITE = (255, 255, 255)
needs_cjk = pytest.mark.skipif(not all(map(fallback_font, "横부")), reason="no font here has Japanese and Korean")


@needs_cjk
@pytest.mark.parametrize("bold", [False, True])
@pytest.mark.parametrize("name", ["横浜港부산항", "さくらマル", "上海洋山"])
def test_each_letter_of_a_name_has_its_own_shape_in_a_line_of_the_usual_height(name, bold):
    images = [render_text(letter, 20, bold, WHITE) for letter in name]
    assert len({pygame.image.tobytes(image, "RGBA") for image in images}) == len(name)
    assert (
        render_text(f"No. 1 {name}", 20, bold, WHITE).get_height() == render_text("No. 1", 20, bold, WHITE).get_height()
    )


@needs_cjk
def test_a_plot_lacks_no_letter(tmp_path):
    figure = new_figure(2, 1)
    figure.suptitle("横浜港 부산항", weight="bold")
    figure.text(0, 0, "さくら")
    with warnings.catch_warnings(record=True) as complaints:
        warnings.simplefilter("always")
        as_data_url(figure)
        save_figure(figure, tmp_path / "plot.png")
    assert [str(each.message) for each in complaints if "Glyph" in str(each.message)] == []


def test_japanese_is_wrapped_though_it_has_no_spaces():
    text = "横浜港に入港し、右舷付けで着岸する。" * 3
    lines = wrap_text(text, 20, 200)
    assert "".join(lines) == text
    assert max(render_text(line, 20, False, WHITE).get_width() for line in lines) <= 200
    assert not any(line.startswith(("、", "。")) for line in lines)


def test_a_window_asks_for_real_pixels(monkeypatch):
    monkeypatch.delenv("SDL_WINDOWS_DPI_AWARENESS", raising=False)
    with Window((320, 180)):
        assert os.environ["SDL_WINDOWS_DPI_AWARENESS"] == "permonitorv2"


@pytest.mark.parametrize(("dots", "scale"), [(96, 1), (144, 1.5), (192, 2)])
def test_the_window_grows_with_the_scale_of_a_windows_display(monkeypatch, dots, scale):
    monkeypatch.setattr(window, "sys", SimpleNamespace(platform="win32"))
    windows = SimpleNamespace(user32=SimpleNamespace(GetDpiForSystem=lambda: dots))
    monkeypatch.setattr(ctypes, "windll", windows, raising=False)
    assert window.display_scale() == scale


def test_the_help_lists_the_users_own_orders_beside_every_usual_key():
    sheet = DrawingSheet((800, 450))
    draw_help(pen_for(sheet), Bindings(own_keys={"ж": "half astern"}))
    assert {"Ж", "half astern", "Quit", "Set up wheels and levers"} <= {text for text, _, _ in sheet.texts}
