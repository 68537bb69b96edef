"""The scanner's echoes are painted as pixels. Those are kept between frames, and only what changed is painted again."""

import functools

import numpy as np
from numpy.typing import NDArray

from render.drawing.pixels import Pixels, blend_rgb, pack_rgb
from render.drawing.theme import Palette
from render.radar import echoes
from render.radar.echoes import BEAMS, CELLS, CELLS_IN_RANGE, PER_BEAM, TRAIL_SHADES
from render.radar.scanner import Scanner
from render.radar.scope import Scope

_BANDS = 4  # when she turns under a head-up picture, one is painted again at each draw
_SMALL_TURN = 4  # beams
_TRAIL_FAINTEST, _TRAIL_BRIGHTEST = 45, 150  # of 256


class EchoPicture:
    def __init__(self) -> None:
        self._pixels = np.zeros((0, 0), np.uint32)
        self._cache_key: object = None
        self._up = self._swept = self._band = self._stale_bands = 0

    def draw(self, scanner: Scanner, scope: Scope, up_deg: float) -> None:
        """Draw the echoes on the scope, with the true bearing `up_deg` at the top."""
        pen, up = scope.pen, round(up_deg / 360 * BEAMS) % BEAMS
        radius = max(round(scope.radius * pen.scale), 1)
        left, top, side = pen.rect.centerx - radius, pen.rect.centery - radius, 2 * radius
        x, y = pen.pixels((*scope.origin, 0, 0)).move(-left, -top).topleft
        key, turned = (radius, x, y, pen.palette.inset, scanner.wipes), (up - self._up + _SMALL_TURN) % BEAMS
        if len(self._pixels) != side:
            self._pixels = np.zeros((side, side), np.uint32)
        if key != self._cache_key or turned > 2 * _SMALL_TURN or scanner.swept - self._swept > BEAMS // 8:
            boxes, self._stale_bands = [(0, 0, side, side)], 0
        else:
            boxes = (
                [_box_around_beams(self._swept - up, scanner.swept - up, x, y, radius)]
                if scanner.swept > self._swept
                else []
            )
            self._stale_bands = _BANDS if up != self._up else self._stale_bands
        if self._stale_bands:
            self._band, self._stale_bands = (self._band + 1) % _BANDS, self._stale_bands - 1
            boxes.append((0, side * self._band // _BANDS, side, side * (self._band + 1) // _BANDS))
        self._cache_key, self._up, self._swept = key, up, scanner.swept
        for box in boxes:
            echoes.paint_scope_compiled(
                self._pixels, box, (x, y), _quadrant(radius), scanner.shades, _colours(pen.palette), up
            )
        shown = pen.rect.clip(pen.sheet.canvas.get_rect())
        pen.sheet.mark_dirty(pen.rect)
        clip = (shown.left, shown.top, shown.right, shown.bottom)
        echoes.copy_circle_compiled(pen.sheet.pixels, clip, self._pixels, left, top)


def _box_around_beams(first: int, last: int, x: int, y: int, radius: int) -> tuple[int, int, int, int]:
    """Return the box that holds some beams, which are counted from the top of the screen."""
    ways = np.array([first - 1, (first + last) / 2, last + 1]) * PER_BEAM
    reach = 1.03 * (radius + abs(complex(x - radius, y - radius)))
    xs, ys = [x, *(x + reach * np.sin(ways)).tolist()], [y, *(y - reach * np.cos(ways)).tolist()]
    return int(min(xs)) - 1, int(min(ys)) - 1, int(max(xs)) + 2, int(max(ys)) + 2


@functools.lru_cache(maxsize=2)
def _colours(palette: Palette) -> Pixels:
    """Return the colour of each shade: nothing, then trails, then echoes."""
    ground, trail, echo = pack_rgb(*palette.inset), pack_rgb(*palette.actual), pack_rgb(*palette.echo)
    trails = [blend_rgb(ground, trail, int(s)) for s in np.linspace(_TRAIL_FAINTEST, _TRAIL_BRIGHTEST, TRAIL_SHADES)]
    return np.array(
        [ground, *trails, *(blend_rgb(ground, echo, s + 1) for s in range(TRAIL_SHADES + 1, 256))], np.uint32
    )


@functools.lru_cache(maxsize=4)
def _quadrant(radius: int) -> NDArray[np.uint16]:
    """Return the beam and the cell of each pixel that lies above own ship and to her right."""
    right = np.arange(radius * CELLS // CELLS_IN_RANGE + 1, dtype=np.float32) + 0.5
    places = np.empty((len(right), len(right), 2), np.uint16)
    places[..., 0] = np.arctan2(right, right[:, None]) / np.float32(PER_BEAM) + 0.5
    places[..., 1] = np.minimum(np.sqrt(right**2 + right[:, None] ** 2) * (CELLS_IN_RANGE / radius), CELLS - 1)
    return places
