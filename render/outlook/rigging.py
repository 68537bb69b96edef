"""Mooring lines, tow lines and anchor cables, which change every frame."""

import numpy as np

from render.outlook.looks import Looks
from render.outlook.mesh import Mesh
from sim.base.placing import placed
from sim.readings.published import State
from sim.ship.model import Ship

_ROPE, _CHAIN = (236, 224, 180), (46, 40, 38)
_ALONG = np.linspace(0, 1, 7)[:, None]
_EVERYWHERE = (0, 0, 0, 1e7, np.inf)


def rigging_of(ship: Ship, looks: Looks, state: State, quay_height: float) -> Mesh:
    wires, deck = [np.zeros((0, 10))], looks.freeboard + 0.6 * looks.unit

    def hang(
        x: float, y: float, end: tuple[float, float, float], sag: float, thickness: float, colour: tuple[int, int, int]
    ) -> None:
        start = np.array([*placed(np.array([x, y]), state.north_m, state.east_m, state.heading_deg), deck])
        points = start + (np.array(end) - start) * _ALONG
        points[:, 2:] -= 4 * sag * np.linalg.norm(points[-1] - start) * _ALONG * (1 - _ALONG)
        points[:, 2] = np.maximum(points[:, 2], 0)
        wires.append(
            np.hstack([points[:-1], points[1:], np.tile((thickness * looks.unit, *colour), (len(points) - 1, 1))])
        )

    for line in state.lines:
        hang(line.x_m, line.y_m, (line.north_m, line.east_m, quay_height), 0.1 / (1 + 80 * line.strain), 0.16, _ROPE)
    for tug in state.tugs:
        if tug.fast:
            north, east = placed(np.array([9.0, 0]), tug.north_m, tug.east_m, tug.heading_deg)
            hang(tug.x_m, tug.y_m, (north, east, 2.5), 0.08 / (1 + tug.load_t), 0.18, _ROPE)
    for anchor in state.anchors:
        x, y = ship.model.tackle.hawse_x, ship.model.tackle.hawse_y * (-1.05 if anchor.side == "port" else 1.05)
        hawse = placed(np.array([x, y]), state.north_m, state.east_m, state.heading_deg)
        way = np.subtract((anchor.north_m, anchor.east_m), hawse)
        north, east = hawse + way / (np.hypot(*way) + 1e-9) * deck * min(0.5 * anchor.load_t**0.5, 4)
        hang(x, y, (north, east, 0), 0.03, 0.3, _CHAIN)
    rows = np.concatenate(wires).astype(np.float32)
    return Mesh(np.zeros((0, 16), np.float32), rows, np.array([(*_EVERYWHERE, 0, 0, 0, len(rows))], float))
