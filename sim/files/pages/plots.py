"""This module gives every plot the same look, and saves it."""

import base64
import io
from collections.abc import Iterable
from pathlib import Path

import matplotlib as mpl
import numpy as np
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text

from sim.base.errors import InputError
from sim.base.kernel import Floats
from sim.files.output import atomic_write
from sim.files.pages.typefaces import fallback_font, family_of

INK, BLUE, ORANGE, GREY = "#1c2733", "#1f6fb2", "#d9730d", "#8793a0"
PORT, STARBOARD = "#c8322b", "#1b8a4b"
_PLOT_SUFFIXES = (".png", ".svg", ".pdf")

mpl.rcParams.update(
    {
        "font.size": 9, "axes.titlesize": 10, "axes.titleweight": "bold", "axes.titlelocation": "left",
        "axes.grid": True, "grid.color": "#e3e7eb", "axes.axisbelow": True, "axes.edgecolor": GREY,
        "axes.spines.top": False, "axes.spines.right": False, "legend.frameon": False, "lines.linewidth": 1.5,
        "axes.prop_cycle": cycler(color=[BLUE, ORANGE, STARBOARD, PORT, "#7a52a8", GREY]),
        "text.parse_math": False,  # a dollar in a name is a dollar
        "svg.hashsalt": "deadslow",
    }
)  # fmt: skip


def new_figure(width: float, height: float) -> Figure:
    """Return an empty figure of this size in inches."""
    return Figure((width, height), layout="constrained")


def draw_outlines(axes: Axes, outlines: Iterable[Floats], colour: str) -> None:
    """Draw closed outlines, whose points are north and east, on axes with north up."""
    for outline in outlines:
        north, east = np.vstack([outline, outline[:1]]).T
        axes.plot(east, north, color=colour, linewidth=0.7)


def _add_fallback_fonts(figure: Figure) -> None:
    """Give each text the fonts of the system that have the letters which its own font lacks."""
    for text in figure.findobj(Text):
        paths = [fallback_font(letter, bold) for letter in text.get_text() for bold in (False, True)]
        if families := [family_of(path) for path in paths if path]:
            text.set_fontfamily(list(dict.fromkeys([*text.get_fontfamily(), *families])))


def as_data_url(figure: Figure) -> str:
    """Return a figure as an SVG data URL. It is meant for an <img>, in which an SVG can run no script."""
    _add_fallback_fonts(figure)
    picture = io.BytesIO()
    figure.savefig(picture, format="svg", metadata={"Date": None, "Creator": None})
    return "data:image/svg+xml;base64," + base64.b64encode(picture.getvalue()).decode()


def save_figure(figure: Figure, path: Path) -> None:
    """Save a figure as PNG, SVG or PDF, as the path's suffix says."""
    if path.suffix.lower() not in _PLOT_SUFFIXES:
        raise InputError(f"{path}: is not the name of a plot. End it in {', '.join(_PLOT_SUFFIXES)}.")
    _add_fallback_fonts(figure)
    with atomic_write(path) as draft:
        figure.savefig(draft, format=path.suffix.lower()[1:], dpi=110)
