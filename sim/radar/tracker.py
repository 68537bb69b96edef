"""The tracker makes targets from scans. It is never given a true position or a name.

Every echo that comes back scan after scan is followed, in a frame that is dead-reckoned from her compass and log.
Echoes are paired with tracks greedily, the likeliest pair first, and a track becomes firm when the summed log odds that
it is more than clutter pass a limit. To acquire a track is to give it a number, and only those with numbers are
published as targets.

The place and velocity of every track are estimated here, all at once. This is the interacting multiple model filter of
Blom and Bar-Shalom (1988). Each track has a Kalman filter for each way that a ship may be handled, and they are weighed
by how well they foretell its echoes. So a steady target is smoothed over minutes, and one that turns is still followed.
"""

import cmath
import math
from collections import deque
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from sim.base.errors import NotNow
from sim.base.units import KNOT, compass_degrees
from sim.geo.frames import vector
from sim.radar.scan import BEARING_ERROR, LOG_BIAS, RANGE_ERROR, BoolArray, ComplexArray, IndexArray, RealArray, Scan
from sim.radar.targets import (
    HIGHEST_NUMBER,
    MOST_TARGETS,
    PastPosition,
    RadarPlot,
    Target,
    bow_crossing,
    closest_approach,
)

# The three models are for a ship that stands on, one that alters gently, and one that turns hard.
_ACCELERATION_NOISE = np.array([1e-5, 0.1, 1.5])  # m²/s³
_INITIAL_WEIGHTS = np.array([0.997, 0.002, 0.001])
_TRANSITIONS = np.array([[0.9994, 0.0005, 0.0001], [0.02, 0.975, 0.005], [0.01, 0.07, 0.92]])  # in a scan: [from, to]
_GENTLE, _HARD = 1, 2
_UNKNOWN_SPEED = 16.0  # m/s, as a standard deviation each way
_INITIAL_GLINT, _GLINT_RANGE = 30.0**2, (10.0**2, 75.0**2)  # m²
_GLINT_ACROSS = 0.1  # as a share of that along her
_DRIFT = 1.0  # m/s, at which her course says little of how she lies
_WEIGHT_POWER = 3  # the power to which weights are raised for the estimates, so that a stray echo swings no vector
_GLINT_LEARNING = 0.04
_GATE = 4.5  # standard deviations
_STRAY_ECHOES = 5e-7  # in a square metre: the clutter that is allowed for

LOST_AFTER = 10  # scans in a row without an echo
LOST_SHOWN_S = 30.0
PAST_EVERY_S, PAST_POSITIONS = 30.0, 17
_FIRM_EVIDENCE, _MISS_EVIDENCE = 13.0, -0.7  # logs of odds: that make a track firm, and that a missed scan costs
_FIRM_LEAST_EVIDENCE = -5.0  # a firm track takes an echo even against such odds
_GIVEN_UP_AFTER = 6  # scans in a row without an echo, for a track that is not firm
_TRACKING_AFTER, TRACKING_AFTER_S = 10, 45.0  # echoes, and the time since the first, before its motion is trusted
_CLEAR_CHOICE = 3.0  # the evidence by which one track is twenty times likelier than another
_LONGEST_SHARED = 20  # scans for which tracks that run into one echo are carried on by dead reckoning
_LEAST_WAY, _SURE = 2 * LOG_BIAS, 3.5  # a mover beats this speed by so many standard deviations
_MOVING_AFTER = 3  # echoes
_POINTING, _POINTING_SHARE = 150.0, 0.04  # how near a target must be pointed at: metres, or a share of its range
_MOST_TRACKS = 400


class Pairing(NamedTuple):
    evidence: float  # the log of the odds that the echo is the track's, and not clutter
    track: int
    echo: int


class TrackFilters:
    """These are the filters of all tracks. Arrays run by track, then by model, then by north, east and their rates."""

    def __init__(self) -> None:
        self._states, self._covariances = np.zeros((0, 3, 4)), np.zeros((0, 3, 4, 4))
        self._weights = np.zeros((0, 3))
        self._glints = np.zeros(0)  # how far each echo wanders over its ship, which is learnt from the echoes

    def add(self, places: ComplexArray, here: complex, doubt: float = 0.0) -> None:
        """Start a track at each place. `doubt` is in metres, for a place that was pointed at and not measured."""
        states, covariances = np.zeros((len(places), 3, 4)), np.zeros((len(places), 3, 4, 4))
        states[..., :2] = _as_columns(places)[:, None]
        covariances[..., :2, :2] = _echo_noise(places - here)[:, None] + (_INITIAL_GLINT + doubt**2) * np.eye(2)
        covariances[..., 2:, 2:] = _UNKNOWN_SPEED**2 * np.eye(2)
        self._states = np.concatenate([self._states, states])
        self._covariances = np.concatenate([self._covariances, covariances])
        self._weights = np.concatenate([self._weights, np.tile(_INITIAL_WEIGHTS, (len(places), 1))])
        self._glints = np.concatenate([self._glints, np.full(len(places), _INITIAL_GLINT)])

    def keep(self, kept: BoolArray) -> None:
        self._states, self._covariances = self._states[kept], self._covariances[kept]
        self._weights, self._glints = self._weights[kept], self._glints[kept]

    def estimates(self) -> tuple[ComplexArray, ComplexArray, RealArray]:
        """Return the places, the velocities, and the standard deviation of each velocity in its worst direction."""
        favoured = self._weights**_WEIGHT_POWER
        favoured /= favoured.sum(axis=1, keepdims=True)
        state = (favoured[:, None] @ self._states)[:, 0]
        spread = (favoured[..., None, None] * self._covariances[..., 2:, 2:]).sum(axis=1)
        north, east, both = spread[:, 0, 0], spread[:, 1, 1], spread[:, 0, 1]
        doubt = np.sqrt((north + east) / 2 + np.hypot((north - east) / 2, both))
        return state[:, 0] + 1j * state[:, 1], state[:, 2] + 1j * state[:, 3], doubt

    def predict(self, seconds: float) -> None:
        count, weights = len(self._weights), self._weights @ _TRANSITIONS
        shares = _TRANSITIONS.T * self._weights[:, None] / weights[..., None]  # [track, to, from]
        states = shares @ self._states
        apart = self._states[:, None] - states[:, :, None]
        covariances = (shares @ self._covariances.reshape(count, 3, 16)).reshape(count, 3, 4, 4)
        covariances += (apart * shares[..., None]).swapaxes(2, 3) @ apart

        step = np.eye(4) + seconds * np.eye(4, k=2)
        noise = np.zeros((4, 4))
        noise[::2, ::2] = noise[1::2, 1::2] = [[seconds**3 / 3, seconds**2 / 2], [seconds**2 / 2, seconds]]
        self._states, self._weights = states @ step.T, weights
        self._covariances = step @ covariances @ step.T + _ACCELERATION_NOISE[:, None, None] * noise

    def candidates(self, echoes: ComplexArray, here: complex) -> list[Pairing]:
        """Return every echo that might be a track's, by any of its models."""
        places = self._states[..., 0] + 1j * self._states[..., 1]
        noise = _echo_noise(places[:, _HARD] - here) + self._glints[:, None, None] * np.eye(2)
        spread = self._covariances[..., :2, :2] + noise[:, None]
        reach = _GATE * np.sqrt(spread[:, _HARD, 0, 0] + spread[:, _HARD, 1, 1])
        tracks, near = np.nonzero(np.abs(echoes - places[:, _HARD, None]) < reach[:, None])
        inverse, determinant = _inverse(spread[tracks])
        innovation = _as_columns(echoes[near])[:, None] - self._states[tracks, :, :2]
        squares = (innovation * (inverse @ innovation[..., None])[..., 0]).sum(axis=2)
        fits = np.log(self._weights[tracks] / (math.tau * np.sqrt(determinant) * _STRAY_ECHOES)) - squares / 2
        return list(map(Pairing, np.logaddexp.reduce(fits, axis=1).tolist(), tracks.tolist(), near.tolist()))

    def update(self, tracks: IndexArray, echoes: ComplexArray, here: complex) -> None:
        states, covariances, shapes = self._states[tracks], self._covariances[tracks], self._glint_shapes()[tracks]
        expected = states[:, _HARD, 0] + 1j * states[:, _HARD, 1]
        noise = _echo_noise(expected - here) + self._glints[tracks, None, None] * shapes
        inverse, determinant = _inverse(covariances[..., :2, :2] + noise[:, None])
        innovation = _as_columns(echoes)[:, None] - states[..., :2]
        scaled = (inverse @ innovation[..., None])[..., 0]
        self._states[tracks] = states + (covariances[..., :2] @ scaled[..., None])[..., 0]
        covariances -= covariances[..., :2] @ inverse @ covariances[..., :2, :]
        self._covariances[tracks] = (covariances + covariances.swapaxes(2, 3)) / 2

        squares = (innovation * scaled).sum(axis=2)
        fits = np.exp((squares.min(axis=1, keepdims=True) - squares) / 2) / np.sqrt(determinant)
        weights = self._weights[tracks] * fits
        self._weights[tracks] = weights / weights.sum(axis=1, keepdims=True)

        # The glint grows if the echoes scatter more than was expected, along the way in which it would scatter them.
        scatter = (scaled[:, _GENTLE, None] @ shapes @ scaled[:, _GENTLE, :, None])[:, 0, 0]
        excess = scatter / (inverse[:, _GENTLE] * shapes).sum(axis=(1, 2)) - 1
        glints = self._glints[tracks]
        self._glints[tracks] = np.clip(glints + _GLINT_LEARNING * excess * (glints + RANGE_ERROR**2), *_GLINT_RANGE)

    def _glint_shapes(self) -> RealArray:
        """Return how each echo may wander: along its ship, which lies along her course as far as that is known."""
        velocity, spread = self._states[:, _GENTLE, 2:], self._covariances[:, _GENTLE, 2:, 2:]
        along = velocity[:, :, None] * velocity[:, None]
        doubt = spread[:, 0, 0] + spread[:, 1, 1] + _DRIFT**2 + _GLINT_ACROSS * (velocity**2).sum(axis=1)
        shapes: RealArray = (along + doubt[:, None, None] * np.eye(2)) / (doubt + (velocity**2).sum(axis=1))[
            :, None, None
        ]
        return shapes


def _as_columns(places: ComplexArray) -> RealArray:
    return np.column_stack([places.real, places.imag])


def _echo_noise(offsets: ComplexArray) -> RealArray:
    """Return the covariance of each echo's place, which at a distance is long across the beam."""
    outward = _as_columns(np.exp(1j * np.angle(offsets)))
    across = (np.abs(offsets) * BEARING_ERROR) ** 2
    along_beam = (RANGE_ERROR**2 - across)[:, None, None] * outward[:, :, None] * outward[:, None]
    noise: RealArray = along_beam + across[:, None, None] * np.eye(2)
    return noise


def _inverse(matrices: RealArray) -> tuple[RealArray, RealArray]:
    """Return the inverses and the determinants of symmetric 2 by 2 matrices."""
    determinant = matrices[..., 0, 0] * matrices[..., 1, 1] - matrices[..., 0, 1] ** 2
    return matrices[..., ::-1, ::-1] * [[1, -1], [-1, 1]] / determinant[..., None, None], determinant


@dataclass(eq=False)
class RadarTrack:
    born_s: float
    place: complex
    velocity: complex = 0j
    evidence: float = 0.0  # that it is more than clutter
    firm: bool = False
    moving_echoes: int = 0  # echoes in a row at which it has surely been moving
    echoes: int = 1
    missed: int = 0  # scans in a row
    shared: int = 0  # scans for which it has had no echo to itself
    number: int = 0  # none until it is acquired
    by_hand: bool = False
    cancelled: bool = False  # so it is not acquired again unasked
    past: deque[tuple[float, complex, complex]] = field(default_factory=lambda: deque(maxlen=PAST_POSITIONS))

    @property
    def moving(self) -> bool:
        return self.moving_echoes >= _MOVING_AFTER

    def hit(self, evidence: float, *, has_way: bool) -> None:
        self.echoes, self.missed, self.shared = self.echoes + 1, 0, max(self.shared - 1, 0)
        self.evidence, self.moving_echoes = self.evidence + evidence, self.moving_echoes + 1 if has_way else 0
        self.firm = self.firm or self.evidence > _FIRM_EVIDENCE

    def miss(self) -> None:
        self.evidence, self.missed = self.evidence + _MISS_EVIDENCE, self.missed + 1


class Tracker:
    def __init__(self, *, automatic: bool = True) -> None:
        self.automatic = automatic
        self.tracks: list[RadarTrack] = []  # in the order of the filters, which is the oldest first
        self.here = 0j  # own ship, by dead reckoning
        self._filters, self._lost = TrackFilters(), dict[int, Target]()
        self._t_s: float | None = None
        self._heading, self._velocity, self._last_number = 0.0, 0j, 0

    @property
    def t_s(self) -> float:
        return self._t_s or 0.0

    def take(self, scan: Scan) -> None:
        seconds = 0.0 if self._t_s is None else scan.t_s - self._t_s
        plots_past = scan.t_s // PAST_EVERY_S > self.t_s // PAST_EVERY_S
        velocity = scan.log * cmath.rect(1.0, scan.heading)
        self.here += (self._velocity + velocity) / 2 * seconds
        self._t_s, self._heading, self._velocity = scan.t_s, scan.heading, velocity
        echoes = self.here + scan.ranges * np.exp(1j * (scan.bearings + scan.heading))
        if self.tracks:
            self._filters.predict(seconds)
            echoes = self._follow(echoes)
            self._drop_missed_tracks()
        if len(echoes := echoes[: max(_MOST_TRACKS - len(self.tracks), 0)]):
            self._filters.add(echoes, self.here)
            self.tracks += [RadarTrack(scan.t_s, place) for place in echoes.tolist()]
        for track in self.tracks:
            if track.moving and not track.number:
                self.offer(track)
            if plots_past and track.firm:
                track.past.append((scan.t_s, track.place, self.here))
        self._lost = {n: target for n, target in self._lost.items() if scan.t_s - target.t_s < LOST_SHOWN_S}

    def plot(self) -> RadarPlot:
        targets = [self._target(track) for track in self._acquired()]
        full = len(targets) >= MOST_TARGETS
        targets = sorted([*targets, *self._lost.values()], key=lambda target: target.number)
        return RadarPlot(t_s=self.t_s, automatic=self.automatic, full=full, targets=tuple(targets))

    def acquire(self, range_m: float, bearing_deg: float) -> int:
        """Acquire by hand, and return the number. Where there is no echo the track waits, and is lost if none comes."""
        place, reach = self.here + vector(range_m, bearing_deg), max(_POINTING, _POINTING_SHARE * range_m)
        near = [track for track in self.tracks if abs(track.place - place) < reach]
        track = min(near, key=lambda track: (not track.firm, abs(track.place - place)), default=None)
        if not (track and track.number) and not self._make_room(math.inf):
            raise NotNow(f"The radar is tracking {MOST_TARGETS} targets, which is all that it can. Cancel one first.")
        if track is None:
            self.tracks.append(track := RadarTrack(self.t_s, place, echoes=0))
            self._filters.add(np.array([place]), self.here, reach / 2)
        track.number, track.by_hand, track.cancelled = track.number or self._next_number(), True, False
        return track.number

    def offer(self, track: RadarTrack) -> None:
        """Acquire a track automatically, if that is wanted and there is room."""
        if self.automatic and track.firm and not track.cancelled and self._make_room(self._priority(track)):
            track.number = self._next_number()

    def cancel(self, number: int | None = None) -> None:
        """Cancel one target, or all."""
        chosen = [track for track in self._acquired() if number in (None, track.number)]
        if number is not None and not chosen and number not in self._lost:
            raise NotNow(f"There is no target {number}.")
        self._lost = {n: target for n, target in self._lost.items() if number not in (None, n)}
        for track in chosen:
            track.number, track.by_hand, track.cancelled = 0, False, True

    def set_automatic(self, on: bool) -> None:
        """Switch automatic acquisition. Targets are kept, and switching on also brings back the cancelled ones."""
        self.automatic = on
        for track in self.tracks:
            track.cancelled = track.cancelled and not on

    def _follow(self, echoes: ComplexArray) -> ComplexArray:
        """Update the tracks, and return the echoes that belong to none."""
        paired, sharing = self._associate(self._filters.candidates(echoes, self.here))
        clear = {row: pair for row, pair in paired.items() if row not in sharing}
        if clear:
            self._filters.update(np.array(list(clear)), echoes[[pair.echo for pair in clear.values()]], self.here)
        places, velocities, doubts = self._filters.estimates()
        has_way = (np.abs(velocities) > _LEAST_WAY + _SURE * doubts).tolist()
        for row, track in enumerate(self.tracks):
            track.place, track.velocity = complex(places[row]), complex(velocities[row])
            if row in clear:
                track.hit(clear[row].evidence, has_way=has_way[row])
            elif row in sharing:
                track.shared += 1
            else:
                track.miss()
        return np.delete(echoes, [pair.echo for pair in paired.values()])

    def _associate(self, pairs: list[Pairing]) -> tuple[dict[int, Pairing], set[int]]:
        """Return each track's echo, pairing the likeliest first, and the tracks that cannot tell whose an echo is.

        Firm tracks choose before the rest. Two that might each own the same echo both stand on without it, since that
        is how targets are swapped. If that goes on too long, the older has it.
        """
        pairs = [
            pair for pair in pairs if pair.evidence > (_FIRM_LEAST_EVIDENCE if self.tracks[pair.track].firm else 0)
        ]
        ranks = [self._rank(row) for row in range(len(self.tracks))]
        paired: dict[int, Pairing] = {}
        owners: dict[int, Pairing] = {}
        for pair in sorted(pairs, key=lambda pair: (ranks[pair.track], -pair.evidence)):
            if pair.track not in paired and pair.echo not in owners:
                paired[pair.track] = owners[pair.echo] = pair
        sharing = set()
        for pair in pairs:
            owner = owners.get(pair.echo)
            is_rival = owner and pair.track not in paired and not ranks[pair.track]
            if owner and is_rival and pair.evidence > owner.evidence - _CLEAR_CHOICE:
                sharing |= {pair.track, owner.track}
        return paired, sharing

    def _rank(self, row: int) -> int:
        track = self.tracks[row]
        if not track.firm:
            return 1 + len(self.tracks)
        return 0 if track.shared < _LONGEST_SHARED else 1 + row

    def _drop_missed_tracks(self) -> None:
        kept = [track.missed < (LOST_AFTER if track.firm or track.number else _GIVEN_UP_AFTER) for track in self.tracks]
        if all(kept):
            return
        for track, is_kept in zip(self.tracks, kept, strict=True):
            if track.number and not is_kept:
                self._lost[track.number] = self._target(track, lost=True)
        self.tracks = [track for track, is_kept in zip(self.tracks, kept, strict=True) if is_kept]
        self._filters.keep(np.array(kept))

    def _acquired(self) -> list[RadarTrack]:
        return [track for track in self.tracks if track.number]

    def _priority(self, track: RadarTrack) -> float:
        """Return a track's claim to a number. One that moves beats any still one, and a near one beats a far one."""
        return (1 if track.moving else 0) + 1 / (1 + abs(track.place - self.here))

    def _make_room(self, priority: float) -> bool:
        acquired = self._acquired()
        if len(acquired) < MOST_TARGETS:
            return True
        least = min((track for track in acquired if not track.by_hand), key=self._priority, default=None)
        if least is None or self._priority(least) >= priority:
            return False
        least.number = 0
        return True

    def _next_number(self) -> int:
        """Return a free number. They are used in rotation, so that none is soon used again."""
        taken = {track.number for track in self.tracks}
        while True:
            self._last_number = self._last_number % HIGHEST_NUMBER + 1
            if self._last_number not in taken:
                self._lost.pop(self._last_number, None)
                return self._last_number

    def _target(self, track: RadarTrack, *, lost: bool = False) -> Target:
        place, relative = track.place - self.here, track.velocity - self._velocity
        trusted = track.echoes >= _TRACKING_AFTER and self.t_s - track.born_s >= TRACKING_AFTER_S
        closest = closest_approach(place, relative) if trusted else None
        crossing = bow_crossing(place, relative, math.degrees(self._heading)) if trusted else None
        return Target(
            number=track.number,
            status="lost" if lost else "tracking" if trusted else "acquiring",
            automatic=not track.by_hand,
            t_s=self.t_s,
            range_m=abs(place),
            bearing_deg=compass_degrees(cmath.phase(place)),
            course_deg=compass_degrees(cmath.phase(track.velocity)),
            speed_kn=abs(track.velocity) / KNOT,
            relative_course_deg=compass_degrees(cmath.phase(relative)),
            relative_speed_kn=abs(relative) / KNOT,
            cpa_m=closest.distance_m if closest else None,
            tcpa_s=closest.time_s if closest else None,
            bow_crossing_m=crossing.distance_m if crossing else None,
            bow_crossing_s=crossing.time_s if crossing else None,
            past=tuple(PastPosition(t_s, *_metres(at - self.here), *_metres(at - own)) for t_s, at, own in track.past),
        )


def _metres(place: complex) -> tuple[int, int]:
    return round(place.real), round(place.imag)
