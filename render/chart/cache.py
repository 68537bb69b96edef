"""This module caches the base chart as an oversized picture, which scrolls and is redrawn on another thread."""

import math
import time
from concurrent.futures import Future
from dataclasses import replace
from typing import NamedTuple

from render.chart.base import BaseChart
from render.chart.frame import ChartFrame
from render.drawing.pen import DrawingSheet, Pen
from render.drawing.worker import Worker
from sim.base.units import signed_degrees

MARGIN = 96  # pixels beyond each edge of the box
_NEW_TURN_DEG, _NEW_TIDE = 0.1, 0.02  # smaller changes are not worth a new picture; the tide is in metres
_REST_RATIO = 4.0  # the drawing thread rests for so many times as long as it has worked
_WORKER = Worker("chart")


class _Picture(NamedTuple):
    frame: ChartFrame  # its pen holds the picture
    draught: float
    tide: float

    def offset_of(self, frame: ChartFrame) -> tuple[int, int]:
        """Return the offset of another frame's middle from this picture's, in whole pixels."""
        (x, y), pen = self.frame.at(frame.north, frame.east), self.frame.pen
        return round((x - pen.w / 2) * pen.scale), round((y - pen.h / 2) * pen.scale)

    def covers(self, frame: ChartFrame) -> bool:
        source, box = self.frame.pen, frame.pen
        is_alike = source.scale == box.scale and source.palette is box.palette
        return (
            is_alike and source.rect.size == _size_with_margin(box) and max(map(abs, self.offset_of(frame))) <= MARGIN
        )

    def is_fresh_for(self, frame: ChartFrame, draught: float, tide: float) -> bool:
        return (
            self.covers(frame)
            and max(map(abs, self.offset_of(frame))) <= MARGIN / 2
            and (self.frame.per_metre, self.draught) == (frame.per_metre, draught)
            and abs(signed_degrees(self.frame.up_deg - frame.up_deg)) < _NEW_TURN_DEG
            and abs(self.tide - tide) < _NEW_TIDE
        )


class CachedChart:
    def __init__(self, base: BaseChart) -> None:
        self._base = base
        self._shown: _Picture | None = None
        self._coming: tuple[_Picture, Future[float]] | None = None
        self._spare: DrawingSheet | None = None
        self._rested_at = -math.inf

    def draw(self, frame: ChartFrame, draught: float, tide: float) -> ChartFrame:
        """Draw the chart, and return the frame that is really shown, in which everything else must be drawn.

        That is within half a pixel of the frame asked for. In a live window its scale and rotation may lag for a
        moment.
        """
        is_live = frame.pen.sheet.is_live
        if self._coming and (self._coming[1].done() or not (is_live and self._shown and self._shown.covers(frame))):
            (picture, work), self._coming = self._coming, None
            self._rested_at = time.monotonic() + _REST_RATIO * work.result()
            self._show(picture)
        shown = self._shown
        if shown is None or not (shown.covers(frame) if is_live else shown.is_fresh_for(frame, draught, tide)):
            shown = self._blank_picture(frame, draught, tide)
            self._base.draw(*shown)
            self._show(shown)
        elif not (self._coming or shown.is_fresh_for(frame, draught, tide) or time.monotonic() < self._rested_at):
            picture = self._blank_picture(frame, draught, tide)
            self._coming = picture, _WORKER.start(self._base.draw, *picture)
        (right, down), source, box = shown.offset_of(frame), shown.frame.pen, frame.pen
        box.sheet.canvas.blit(source.sheet.canvas, box.rect, (MARGIN + right, MARGIN + down, *box.rect.size))
        north, east = shown.frame.place_of(source.w / 2 + right / source.scale, source.h / 2 + down / source.scale)
        return replace(shown.frame, pen=box, north=north, east=east)

    def _show(self, picture: _Picture) -> None:
        self._shown, self._spare = picture, self._shown.frame.pen.sheet if self._shown else None

    def _blank_picture(self, frame: ChartFrame, draught: float, tide: float) -> _Picture:
        """Return a picture whose pixels line up with the last one's, so that nothing shifts when it is shown."""
        box, size = frame.pen, _size_with_margin(frame.pen)
        sheet = self._spare if self._spare and self._spare.canvas.get_size() == size else DrawingSheet(size)
        if self._shown and (old := self._shown.frame).per_metre == frame.per_metre:
            right, down = self._shown.offset_of(frame)
            north, east = old.place_of(old.pen.w / 2 + right / old.pen.scale, old.pen.h / 2 + down / old.pen.scale)
            frame = replace(frame, north=north, east=east)
        return _Picture(replace(frame, pen=Pen(sheet, sheet.canvas.get_rect(), box.scale, box.palette)), draught, tide)


def _size_with_margin(box: Pen) -> tuple[int, int]:
    return box.rect.width + 2 * MARGIN, box.rect.height + 2 * MARGIN
