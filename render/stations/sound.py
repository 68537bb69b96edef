"""Synthesised sound. Where there is no sound card it stays off, and says nothing."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic

import numpy as np
import pygame

from render.panels.alarms import NewAlarms
from render.situation.situation import Situation
from render.stations.whistles import Signal, signal_of
from sim import orders
from sim.base.kernel import Floats
from sim.base.units import TICKS_PER_SECOND
from sim.readings.published import ENGINE, TOWLINE, Entry

RATE = 22_050
_ENGINE_BEATS = (5, 8, 12)  # a second; the three loops are mixed by the shaft's speed
_FRESH_TICKS = 2 * TICKS_PER_SECOND
_RING_EVERY_S = 6.0
_BLAST_S = {".": 1.0, "-": 5.0}  # rule 32
_BETWEEN_BLASTS_S, _BETWEEN_PROLONGED_S = 1.0, 2.0  # the second is of rule 35(b)
_BELL_PITCH, _GONG_PITCH, _RINGS_FOR_S = 880, 190, 1.2


def _times(seconds: float) -> Floats:
    return np.arange(round(seconds * RATE)) / RATE


def _tone(seconds: float, pitch: float, partials: dict[float, float]) -> Floats:
    return sum(
        level * np.sin(2 * np.pi * pitch * ratio * _times(seconds)) for ratio, level in partials.items()
    ) + 0 * _times(seconds)


def _silence(seconds: float) -> Floats:
    return np.zeros(round(seconds * RATE))


def whistle(blasts: str, pitch: int) -> Floats:
    """In order: "-" is a prolonged blast and "." a short one."""
    second = _tone(1, pitch, {1: 1, 2: 0.7, 3: 0.5, 4: 0.3, 6: 0.15})  # whole cycles, so it repeats
    pieces = []
    for index, blast in enumerate(blasts):
        time = _times(_BLAST_S[blast])
        pieces.append(0.3 * np.resize(second, len(time)) * np.clip(np.minimum(time, time[::-1]) / 0.08, 0, 1))
        pieces.append(_silence(_BETWEEN_PROLONGED_S if blasts[index : index + 2] == "--" else _BETWEEN_BLASTS_S))
    return np.concatenate(pieces)


def _struck(pitch: float, count: int, interval: float) -> Floats:
    """A bell or a gong, which rings on after each stroke."""
    stroke = _tone(_RINGS_FOR_S, pitch, {1: 1, 2: 0.5, 2.4: 0.4, 3: 0.2}) * np.exp(-4 * _times(_RINGS_FOR_S))
    wave = _silence(count * interval + _RINGS_FOR_S)
    for index in range(count):
        start = round(index * interval * RATE)
        wave[start : start + len(stroke)] += stroke
    return 0.6 * wave / np.abs(wave).max()


def fog_bell(*, is_aground: bool, has_gong: bool) -> Floats:
    """Rule 35(g) and (h): rapid ringing for five seconds, between three strokes and three if aground, then the gong."""
    strokes = [_struck(_BELL_PITCH, 3, 1.0)] if is_aground else []
    gong = [_struck(_GONG_PITCH, 20, 0.25)] if has_gong else []
    return np.concatenate([*strokes, _struck(_BELL_PITCH, 30, 1 / 6), *strokes, *gong])


def wave_of(signal: Signal) -> Floats:
    if isinstance(signal.order, orders.Bell):
        return fog_bell(is_aground=signal.order.is_aground, has_gong=signal.has_gong)
    return whistle(signal.order.blasts, signal.pitch)


def waveforms() -> dict[str, Floats]:
    stroke = _tone(0.7, 1180, {1: 1, 2.76: 0.5, 5.4: 0.2}) * np.exp(-7 * _times(0.7))
    noise = np.convolve(np.random.default_rng(1).normal(size=RATE), np.hanning(90) / 12, "same")
    beep = _tone(0.3, 1900, {1: 0.2}) * (_times(0.3) < 0.16)
    sounds = {
        "bell": 0.25 * np.concatenate([stroke[: RATE // 7], stroke]),
        "contact": (0.6 * noise + _tone(1, 52, {1: 0.5})) * np.exp(-4 * _times(1)),
        "alarm": np.tile(beep, 4),
    }
    for beats in _ENGINE_BEATS:
        throb = 0.6 + 0.4 * np.sin(2 * np.pi * beats * _times(1))
        sounds[f"engine {beats}"] = throb * (_tone(1, 9 * beats, {1: 0.12, 2: 0.08, 3: 0.04}) + 0.12 * noise)
    return sounds


def sound_for(entry: Entry) -> str:
    """Which of the waveforms, if any. Whistles are apart, since each vessel has her own."""
    if entry.kind in ("contact", "collision", "grounding", "parting") or entry.gear == TOWLINE:
        return "contact"
    return "bell" if entry.gear == ENGINE else ""


@contextmanager
def _hushed() -> Iterator[None]:
    """Sound libraries complain of a missing card straight to the terminal."""
    try:
        terminal = os.dup(2)
    except OSError:
        yield
        return
    with open(os.devnull, "wb") as nowhere:  # noqa: PTH123
        os.dup2(nowhere.fileno(), 2)
        try:
            yield
        finally:
            os.dup2(terminal, 2)
            os.close(terminal)


def _playable(wave: Floats) -> "pygame.mixer.Sound":
    return pygame.mixer.Sound(buffer=(np.clip(wave, -1, 1) * 32767).astype(np.int16).tobytes())


class Sound:
    def __init__(self) -> None:
        self._sounds: dict[str, pygame.mixer.Sound] = {}
        self._heard, self._alarms = 0, NewAlarms()
        self._ring_due = 0.0
        try:
            with _hushed():
                pygame.mixer.init(RATE, -16, 1, allowedchanges=0)
        except (pygame.error, NotImplementedError):
            return
        for name, wave in waveforms().items():
            self._sounds[name] = _playable(wave)
        for beats in _ENGINE_BEATS:
            self._sounds[f"engine {beats}"].set_volume(0)
            self._sounds[f"engine {beats}"].play(loops=-1)

    def follow(self, now: Situation, *, muted: bool, ringing: bool = False) -> None:
        """While `ringing`, the alarm is sounded again and again."""
        if not self._sounds:
            return
        state = now.state
        past = now.past_entries
        fresh = [
            entry
            for entry in now.entries[self._heard : past]
            if state.tick - entry.tick < _FRESH_TICKS * now.status.rate
        ]
        names = {sound_for(entry) for entry in fresh} | ({"alarm"} if self._alarms.raised(now) else set())
        self._heard = past
        if ringing and not (now.status.paused or now.status.result) and monotonic() >= self._ring_due:
            names.add("alarm")
            self._ring_due = monotonic() + _RING_EVERY_S
        for name in names & self._sounds.keys() if not muted else ():
            self._sounds[name].play()
        for signal in {signal_of(entry, now) for entry in fresh}:  # a set, since her own is both order and signal
            if signal and not muted:
                self._blow(signal)
        speed = (
            max((abs(e.rpm) for e in state.engines), default=0.0) / now.world.ship.description.service.rpm
            if state.engines
            else 0
        )
        loudness = 0 if muted or now.status.paused or now.status.result else min(4 * speed, 0.5 + speed / 2)
        for beats, weights in zip(_ENGINE_BEATS, np.eye(3), strict=True):
            self._sounds[f"engine {beats}"].set_volume(loudness * float(np.interp(speed, (0.3, 0.65, 1), weights)))

    def _blow(self, signal: Signal) -> None:
        name = f"{signal.order} at {signal.pitch}, {signal.has_gong}"
        if name not in self._sounds:
            self._sounds[name] = _playable(wave_of(signal))
        if channel := self._sounds[name].play():
            channel.set_volume(signal.loudness)

    def close(self) -> None:
        if self._sounds:
            pygame.mixer.quit()
