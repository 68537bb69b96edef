"""This module synthesises the bridge's sounds. With no sound card it stays off, and shows no error.

The pitch and loudness of whistles and bells follow Annex III of the collision regulations.
"""

import math
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from time import monotonic

import numpy as np
import pygame

from render.panels.alarms import AlarmTracker
from render.situation.situation import Situation
from sim import orders
from sim.base.kernel import Floats
from sim.base.units import MILE, TICKS_PER_SECOND
from sim.readings.published import ENGINE, TOWLINE, Entry

# Annex III 1(b) allows 250 to 700 Hz under 75 m, 130 to 350 Hz up to 200 m, and 70 to 200 Hz beyond.
_LENGTHS, _PITCHES = (20, 75, 200, 400), (520, 280, 140, 80)
_RANGES = ((200, 2.0), (75, 1.5), (20, 1.0), (0, 0.5))  # from a length in metres, miles: 1(c)
_CLOSE = 50.0  # metres, within which it is at its loudest
_FADING = 0.6  # the power of distance; less than in nature, since a loudspeaker has little range
_CARRIES = 1.5  # times the range that the Annex demands
_BELL_CARRIES = 0.5 * MILE  # our estimate; the Annex gives it no range
_GONG_FROM = 100.0  # metres of length: rule 35(g)
SAMPLE_RATE = 22_050
_ENGINE_BEATS = (5, 8, 12)  # a second; the three loops are mixed by the shaft's speed
_FRESH_TICKS = 2 * TICKS_PER_SECOND
_RING_EVERY_S = 6.0
_BLAST_S = {".": 1.0, "-": 5.0}  # rule 32
_BETWEEN_BLASTS_S, _BETWEEN_PROLONGED_S = 1.0, 2.0  # the second is of rule 35(b)
_BELL_PITCH, _GONG_PITCH, _RINGS_FOR_S = 880, 190, 1.2


@dataclass(frozen=True)
class HeardSignal:
    order: orders.Whistle | orders.Bell
    pitch: int
    loudness: float
    has_gong: bool = False


def pitch_of(length: float) -> int:
    return round(float(np.interp(length, _LENGTHS, _PITCHES)))


def loudness_of(length: float, distance: float) -> float:
    miles = next(miles for least, miles in _RANGES if length >= least)
    if distance > _CARRIES * miles * MILE:
        return 0.0
    return float((_CLOSE / max(distance, _CLOSE)) ** _FADING)


def sounded_in(entry: Entry) -> orders.Whistle | orders.Bell | None:
    """Return the sound signal that an entry tells of, if any."""
    if entry.blasts:
        return orders.Whistle(entry.blasts)
    return orders.Bell(is_aground=entry.bell == "aground") if entry.bell else None


def signal_of(entry: Entry, now: Situation) -> HeardSignal | None:
    """Return what is heard here of an order to sound the whistle, or of another vessel's signal."""
    order, state = sounded_in(entry), now.state
    if not order:
        return None
    places = {other.vessel: (other.north_m, other.east_m) for other in state.vessels}
    places[state.vessel] = state.north_m, state.east_m
    if entry.vessel not in places:
        return None
    length = now.world.ships[entry.vessel].description.hull.length_overall_m
    distance = math.dist(places[entry.vessel], places[state.vessel])
    loudness = loudness_of(length, distance)
    if not loudness or (isinstance(order, orders.Bell) and distance > _BELL_CARRIES):
        return None
    return HeardSignal(order, pitch_of(length), loudness, has_gong=length >= _GONG_FROM)


def _times(seconds: float) -> Floats:
    return np.arange(round(seconds * SAMPLE_RATE)) / SAMPLE_RATE


def _tone(seconds: float, pitch: float, partials: dict[float, float]) -> Floats:
    waves = (level * np.sin(2 * np.pi * pitch * ratio * _times(seconds)) for ratio, level in partials.items())
    return sum(waves, _silence(seconds))


def _silence(seconds: float) -> Floats:
    return np.zeros(round(seconds * SAMPLE_RATE))


def whistle(blasts: str, pitch: int) -> Floats:
    """Return the waveform of a sequence of blasts, where "-" is a prolonged blast and "." a short one."""
    second = _tone(1, pitch, {1: 1, 2: 0.7, 3: 0.5, 4: 0.3, 6: 0.15})  # whole cycles, so it repeats
    pieces = []
    for index, blast in enumerate(blasts):
        time = _times(_BLAST_S[blast])
        pieces.append(0.3 * np.resize(second, len(time)) * np.clip(np.minimum(time, time[::-1]) / 0.08, 0, 1))
        pieces.append(_silence(_BETWEEN_PROLONGED_S if blasts[index : index + 2] == "--" else _BETWEEN_BLASTS_S))
    return np.concatenate(pieces)


def _bell_strokes(pitch: float, count: int, interval: float) -> Floats:
    """Return the waveform of a bell or a gong, which rings on after each stroke."""
    stroke = _tone(_RINGS_FOR_S, pitch, {1: 1, 2: 0.5, 2.4: 0.4, 3: 0.2}) * np.exp(-4 * _times(_RINGS_FOR_S))
    wave = _silence(count * interval + _RINGS_FOR_S)
    for index in range(count):
        start = round(index * interval * SAMPLE_RATE)
        wave[start : start + len(stroke)] += stroke
    return 0.6 * wave / np.abs(wave).max()


def fog_bell(*, is_aground: bool, has_gong: bool) -> Floats:
    """Return rule 35(g) and (h): 5 s of ringing, between three strokes and three if aground, then the gong."""
    strokes = [_bell_strokes(_BELL_PITCH, 3, 1.0)] if is_aground else []
    gong = [_bell_strokes(_GONG_PITCH, 20, 0.25)] if has_gong else []
    return np.concatenate([*strokes, _bell_strokes(_BELL_PITCH, 30, 1 / 6), *strokes, *gong])


def wave_of(signal: HeardSignal) -> Floats:
    if isinstance(signal.order, orders.Bell):
        return fog_bell(is_aground=signal.order.is_aground, has_gong=signal.has_gong)
    return whistle(signal.order.blasts, signal.pitch)


def waveforms() -> dict[str, Floats]:
    stroke = _tone(0.7, 1180, {1: 1, 2.76: 0.5, 5.4: 0.2}) * np.exp(-7 * _times(0.7))
    noise = np.convolve(np.random.default_rng(1).normal(size=SAMPLE_RATE), np.hanning(90) / 12, "same")
    beep = _tone(0.3, 1900, {1: 0.2}) * (_times(0.3) < 0.16)
    sounds = {
        "bell": 0.25 * np.concatenate([stroke[: SAMPLE_RATE // 7], stroke]),
        "contact": (0.6 * noise + _tone(1, 52, {1: 0.5})) * np.exp(-4 * _times(1)),
        "alarm": np.tile(beep, 4),
    }
    for beats in _ENGINE_BEATS:
        throb = 0.6 + 0.4 * np.sin(2 * np.pi * beats * _times(1))
        sounds[f"engine {beats}"] = throb * (_tone(1, 9 * beats, {1: 0.12, 2: 0.08, 3: 0.04}) + 0.12 * noise)
    return sounds


def sound_for(entry: Entry) -> str:
    """Return the name of an entry's waveform, or "". Whistles are not among them, since each vessel has her own."""
    if entry.kind in ("contact", "collision", "grounding", "parting") or entry.gear == TOWLINE:
        return "contact"
    return "bell" if entry.gear == ENGINE else ""


@contextmanager
def _stderr_silenced() -> Iterator[None]:
    """Silence standard error, where sound libraries complain of a missing card."""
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


def _mixer_sound(wave: Floats) -> "pygame.mixer.Sound":
    return pygame.mixer.Sound(buffer=(np.clip(wave, -1, 1) * 32767).astype(np.int16).tobytes())


class BridgeSound:
    def __init__(self) -> None:
        self._sounds: dict[str, pygame.mixer.Sound] = {}
        self._heard, self._alarms = 0, AlarmTracker()
        self._ring_due = 0.0
        try:
            with _stderr_silenced():
                pygame.mixer.init(SAMPLE_RATE, -16, 1, allowedchanges=0)
        except (pygame.error, NotImplementedError):
            return
        for name, wave in waveforms().items():
            self._sounds[name] = _mixer_sound(wave)
        for beats in _ENGINE_BEATS:
            self._sounds[f"engine {beats}"].set_volume(0)
            self._sounds[f"engine {beats}"].play(loops=-1)

    def follow(self, now: Situation, *, muted: bool, ringing: bool = False) -> None:
        """Play the sounds of this frame. While `ringing` is true, the alarm is repeated."""
        if not self._sounds:
            return
        state = now.state
        past = now.past_entry_count
        fresh = [
            entry
            for entry in now.entries[self._heard : past]
            if state.tick - entry.tick < _FRESH_TICKS * now.status.rate
        ]
        names = {sound_for(entry) for entry in fresh} | ({"alarm"} if self._alarms.new_alarms(now) else set())
        self._heard = past
        if ringing and not (now.status.paused or now.status.result) and monotonic() >= self._ring_due:
            names.add("alarm")
            self._ring_due = monotonic() + _RING_EVERY_S
        if not muted:
            for name in names & self._sounds.keys():
                self._sounds[name].play()
            signals = {signal_of(entry, now) for entry in fresh}  # a set, since her own is both order and signal
            for signal in filter(None, signals):
                self._blow(signal)
        service_rpm = now.world.ship.description.service.rpm
        speed = max((abs(engine.rpm) / service_rpm for engine in state.engines), default=0.0)
        loudness = 0 if muted or now.status.paused or now.status.result else min(4 * speed, 0.5 + speed / 2)
        for beats, weights in zip(_ENGINE_BEATS, np.eye(3), strict=True):
            self._sounds[f"engine {beats}"].set_volume(loudness * float(np.interp(speed, (0.3, 0.65, 1), weights)))

    def _blow(self, signal: HeardSignal) -> None:
        name = f"{signal.order} at {signal.pitch}, {signal.has_gong}"
        if name not in self._sounds:
            self._sounds[name] = _mixer_sound(wave_of(signal))
        if channel := self._sounds[name].play():
            channel.set_volume(signal.loudness)

    def close(self) -> None:
        if self._sounds:
            pygame.mixer.quit()
