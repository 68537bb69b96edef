"""The overlay lies on top of the outlook: window frames, binoculars, and buttons that choose where to stand."""

import math

import numpy as np

from controls.actions import Action
from controls.commands import Command, SelectStand
from render.drawing.pen import Pen
from render.drawing.theme import SMALL, bearing_text, side_text
from render.outlook.camera import Camera
from render.situation.viewing import STANDS, Gaze

_PANE_DEG = 60  # degrees between the window frames
_CAPTIONS = ("Bridge", "Port wing", "Stbd wing", "Outside")


def draw_overlay(pen: Pen, gaze: Gaze, camera: Camera, compass_error_deg: float = 0.0) -> None:
    """Draw the window frames or the binoculars, and the buttons, over a picture that `camera` took."""
    palette, x, by_compass = pen.palette, pen.w / 2, camera.bearing_deg + compass_error_deg
    if gaze.binoculars:
        _draw_binoculars(pen, camera, by_compass)
    elif gaze.stand == "wheelhouse":
        focal = camera.focal_px / camera.centre_x * x
        for degrees in range(_PANE_DEG // 2, 360, _PANE_DEG):
            angle = math.radians(degrees - gaze.bearing_deg)
            if math.cos(angle) > 0.5:
                at = x + focal * math.tan(angle)
                foot = at - 0.025 * (at - x)  # the windows lean out at the top
                pen.fill([(at - 6, 0), (at + 6, 0), (foot + 6, pen.h), (foot - 6, pen.h)], palette.inset)
                pen.line([(at + 5, 0), (foot + 5, pen.h)], palette.line, 1.5)
    if gaze.bearing_deg and not gaze.binoculars and gaze.stand != "outside":
        label = f"Looking {side_text(gaze.bearing_deg, 0, '°')} · {bearing_text(by_compass)}"
        pen.button((x - 90, pen.h - 30, 180, 24), label, Action.LOOK_AHEAD)
    buttons: list[tuple[str, Command, bool]] = [
        (text, SelectStand(stand), stand == gaze.stand) for text, stand in zip(_CAPTIONS, STANDS, strict=True)
    ]
    buttons.append(("Glasses", Action.BINOCULARS, gaze.binoculars))
    for index, (caption, command, lit) in enumerate(reversed(buttons)):
        pen.button((pen.w - 84 - 80 * index, pen.h - 30, 76, 24), caption, command, lit=lit)


def _draw_binoculars(pen: Pen, camera: Camera, bearing_deg: float) -> None:
    x, y, palette = pen.w / 2, pen.h / 2, pen.palette
    turn = np.linspace(0, 2 * np.pi, 97)
    across = x + np.cos(turn) * y * 1.15 + np.sign(np.cos(turn)) * 0.45 * y
    field = np.column_stack([across, y + np.sin(turn) * y * 1.15])
    pen.fill([(0, 0), (0, pen.h), (pen.w, pen.h), (pen.w, 0), (math.nan, math.nan), *field], (0, 0, 0))
    per_degree = camera.focal_px / camera.centre_x * x * math.radians(1)
    for half in range(-4, 5):
        tick = x + half * per_degree / 2
        pen.line([(tick, y + 30), (tick, y + (44 if half % 2 else 52))], palette.order)
    pen.line([(x, y - 60), (x, y + 30)], palette.order)
    pen.block((x - 44, pen.h - 44, 88, 26), palette.inset, 4)
    pen.text(bearing_text(bearing_deg, 1), x, pen.h - 31, SMALL + 4, palette.order, align="centre", bold=True)
