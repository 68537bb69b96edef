"""This module draws a picture of the bridge with no window."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import pygame

from controls.bindings import Bindings
from render.drawing.pen import DrawingSheet
from render.radar.side_panels import sorted_targets
from render.situation.others import other_vessels
from render.situation.situation import Situation, as_shown
from render.situation.viewing import Viewing
from render.stations.screen import StationScreen
from sim.base.errors import InputError
from sim.files.output import atomic_write, check_writable
from sim.link.replica import radar_of, replica_of
from sim.link.source import Source
from sim.readings.published import State

_PICTURE_SUFFIXES = (".png", ".jpg", ".jpeg", ".bmp")


def check_picture_name(path: Path) -> None:
    """Raise InputError unless a picture can be saved at this path."""
    if path.suffix.lower() not in _PICTURE_SUFFIXES:
        raise InputError(f"{path}: is not the name of a picture. End it in .png.")
    check_writable(path)


def draw_source(
    source: Source, lately: Sequence[State], size: tuple[int, int], viewing: Viewing, vessel: int = 0
) -> DrawingSheet:
    """Draw a run as it is now. `lately` are the states of the last few minutes, which a bridge would have seen."""
    world, history, sheet = (
        replica_of(source.setup(vessel), "the scenario"),
        source.history(0, 0, vessel),
        DrawingSheet(size),
    )
    screen = StationScreen(world, Bindings())
    for state in lately:
        screen.conning.history.record(state)
    if checkpoint := source.checkpoint():
        screen.chart.predictor.predict(checkpoint, sees_all=viewing.view == "desk")
    now = Situation(world, source.state(vessel), history.entries, history.track, (), source.fleet())
    if viewing.on_radar:
        now = _run_radar_up(screen, now, lately, viewing)
    screen.draw(sheet, now, viewing)
    return sheet


def _run_radar_up(screen: StationScreen, now: Situation, lately: Sequence[State], viewing: Viewing) -> Situation:
    """Feed the radar the recent states, so that it has its tracks and its trails."""
    tracker, settings = radar_of(now.world), viewing.scope
    for state in [*(state for state in lately if state.tick < now.state.tick), now.state]:
        tracker.watch(state)
        then = replace(now, state=state, plot=tracker.plot())
        screen.radar.keep_watch(as_shown(then, viewing), settings)
        if now.state.t_s - state.t_s <= 60 * settings.trail_min:
            screen.radar.scanner.catch_up(state, other_vessels(then), settings)
    settings.selected = settings.selected or next((t.number for t in sorted_targets(then.plot, screen.radar.alarms)), 0)
    return then


def save_picture(sheet: DrawingSheet, path: Path) -> None:
    """Write the sheet to an image file, whole or not at all."""
    with atomic_write(path) as draft, draft.open("wb") as file:
        try:
            pygame.image.save(sheet.canvas, file, path.name)
        except pygame.error as error:
            raise OSError(str(error)) from None
