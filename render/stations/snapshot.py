"""A picture of the bridge, with no window."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import pygame

from controls.bindings import Bindings
from render.drawing.pen import Sheet
from render.radar.target_list import in_order
from render.situation.others import others_of
from render.situation.pupil import as_shown
from render.situation.situation import Situation
from render.situation.viewing import Viewing
from render.stations.screen import Screen
from sim.base.errors import InputError
from sim.files.output import check_writable, replacing
from sim.link.radars import radar_of
from sim.link.replica import replica_of
from sim.link.source import Source
from sim.readings.published import State

_PICTURES = (".png", ".jpg", ".jpeg", ".bmp")


def check_picture_name(path: Path) -> None:
    if path.suffix.lower() not in _PICTURES:
        raise InputError(f"{path}: is not the name of a picture. End it in .png.")
    check_writable(path)


def draw_source(
    source: Source, lately: Sequence[State], size: tuple[int, int], viewing: Viewing, vessel: int = 0
) -> Sheet:
    """`lately` are the states of the last few minutes, which a real bridge would have watched go by."""
    world, history, sheet = replica_of(source.setup(vessel), "the scenario"), source.history(0, 0, vessel), Sheet(size)
    screen = Screen(world, Bindings())
    for state in lately:
        screen.conning.memory.note(state)
    if checkpoint := source.checkpoint():
        screen.chart.predictor.predict(checkpoint, sees_all=viewing.view == "desk")
    now = Situation(world, source.state(vessel), history.entries, history.track, (), source.fleet())
    if viewing.on_radar:
        now = _after_watching(screen, now, lately, viewing)
    screen.draw(sheet, now, viewing)
    return sheet


def _after_watching(screen: Screen, now: Situation, lately: Sequence[State], viewing: Viewing) -> Situation:
    """Run the radar up, so that it has its tracks and its trails."""
    tracker, settings = radar_of(now.world), viewing.scope
    for state in [*(state for state in lately if state.tick < now.state.tick), now.state]:
        tracker.watch(state)
        then = replace(now, state=state, plot=tracker.plot())
        screen.radar.keep_watch(as_shown(then, viewing), settings)
        if now.state.t_s - state.t_s <= 60 * settings.trail_min:
            screen.radar.scanner.catch_up(state, others_of(then), settings)
    settings.selected = settings.selected or next((t.number for t in in_order(then.plot, screen.radar.watch)), 0)
    return then


def save_picture(sheet: Sheet, path: Path) -> None:
    with replacing(path) as draft, draft.open("wb") as file:
        try:
            pygame.image.save(sheet.canvas, file, path.name)
        except pygame.error as error:
            raise OSError(str(error)) from None
