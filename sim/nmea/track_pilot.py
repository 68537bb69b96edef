"""The track pilot steers her along a plotter's route, by ordinary orders to the helmsman.

So a recording holds all that it did, and can be replayed and rewound with no plotter.

The heading comes from line-of-sight guidance (Fossen, Handbook of Marine Craft Hydrodynamics and Motion Control, 2011,
10.3): she aims at a point on the leg some way ahead, with an allowance for the current and for leeway.
"""

import cmath
import math
from collections.abc import Callable, Hashable, Mapping
from contextlib import suppress

from sim.base.errors import InputError, NotNow
from sim.base.kernel import clamp
from sim.base.units import DEGREE, DEGREE_PER_MINUTE, KNOT, MILE, TICK, compass_degrees, signed_degrees
from sim.geo.frames import vector
from sim.link.source import SwitchableSource
from sim.nmea.guidance import Guidance, PlotterRoute, SentenceReader, UnusableGuidanceError
from sim.readings.published import State, Status

PLOTTER = "plotter"  # whom its orders are by
GUIDANCE_TIMEOUT_S = 8.0  # of wall time, without a usable sentence
ENGAGING_KN, STEERAGE_KN = 2.0, 1.0  # through the water: to take her, and to keep her
FARTHEST_OFF, WIDEST_ANGLE = 1.0 * MILE, 90.0  # from the leg, to take her
# A new heading is ordered when it differs by so many degrees, and so many seconds have passed since the last order.
_WORTH_AN_ORDER = ((1.0, 30.0), (3.0, 10.0), (10.0, 0.0))
_NO_DATA = "no APB or RMB is coming from a plotter"
# These figures are our own.
_LOOK_AHEAD_LENGTHS, _LOOK_AHEAD_S = 4.0, 60.0  # whichever is further
_STEEPEST_APPROACH = 30 * DEGREE
_MOST_SET = 0.7  # the sine of the greatest allowance for the current
_STEADY = 0.02  # radians turned in a length sailed
_LEARNING_LENGTHS = 2.0


class TrackKeeper:
    """This gives the heading that brings her on to a leg and holds her there.

    Between the plotter's reports it follows her by her own receiver, which matters in fast time.
    """

    def __init__(self, length_m: float) -> None:
        self._length = length_m
        self._along, self._on_track = 1 + 0j, 0j  # the leg's direction, and a point on it
        self._allowance = 0.0  # for leeway and the error of her compass, which are learnt while she is steady
        self._t_s: float | None = None

    def guide(self, guidance: Guidance, state: State) -> None:
        self._along = vector(1.0, guidance.leg_deg)
        self._on_track = _position(state) - 1j * self._along * guidance.off_track_m

    def heading(self, state: State) -> float:
        """Return the heading to steer, in degrees by her compass."""
        bow, speed = vector(1.0, state.heading_deg), max(state.u_ms, 0.1)
        over_ground = complex(state.ground_u_ms, state.ground_v_ms) * bow
        current = over_ground - complex(state.u_ms, state.v_ms) * bow
        seconds, self._t_s = 0.0 if self._t_s is None else state.t_s - self._t_s, state.t_s
        if abs(state.rot_deg_min) * DEGREE_PER_MINUTE * self._length / speed < _STEADY:
            needed = math.radians(state.gyro_error_deg) - math.atan2(state.v_ms, speed)
            share = 1 - math.exp(-speed * seconds / (_LEARNING_LENGTHS * self._length))
            self._allowance += share * (needed - self._allowance)

        off_track = ((_position(state) - self._on_track) / self._along).imag
        look_ahead = max(_LOOK_AHEAD_LENGTHS * self._length, _LOOK_AHEAD_S * abs(over_ground))
        approach = clamp(math.atan(off_track / look_ahead), -_STEEPEST_APPROACH, _STEEPEST_APPROACH)
        course = self._along * cmath.rect(1.0, -approach)
        set_across = clamp((current / course).imag / speed, -_MOST_SET, _MOST_SET)
        return compass_degrees(cmath.phase(course) - math.asin(set_across) + self._allowance)


def _position(state: State) -> complex:
    return complex(state.north_m + state.offset_north_m, state.east_m + state.offset_east_m)


class _Plotter:
    """This keeps what one connection has sent."""

    def __init__(self) -> None:
        self.sentences, self.route = SentenceReader(), PlotterRoute()
        self.guidance: Guidance | None = None
        self.trouble = _NO_DATA  # why there is none
        self.heard = -math.inf

    def read(self, data: bytes, now: float) -> bool:
        """Read some data, and return whether it gave new guidance. One bad sentence spoils all that came with it."""
        if now - self.heard > GUIDANCE_TIMEOUT_S:
            self.guidance, self.trouble = None, _NO_DATA
        news, trouble = None, ""
        for fields in self.sentences.read(data) if data else ():
            try:
                news = self.route.take(fields, now, GUIDANCE_TIMEOUT_S) or news
            except UnusableGuidanceError as error:
                trouble = str(error)
        if trouble:
            self.guidance, self.trouble, self.heard = None, trouble, now
        elif news:
            self.guidance, self.heard = news, now
        return bool(news and not trouble)


class TrackPilot:
    """The track pilot engages itself once, on the first route that it can follow. After that only the bridge does."""

    def __init__(
        self, source: SwitchableSource, incoming: Callable[[], Mapping[Hashable, bytes]], length_m: float
    ) -> None:
        """Take `incoming`, which returns what each connection has newly sent, even if that is nothing."""
        self._source, self._incoming, self._length = source, incoming, length_m
        self._plotters: dict[Hashable, _Plotter] = {}
        self._followed: _Plotter | None = None
        self._keeper = TrackKeeper(length_m)
        self._armed, self._switch_count, self._now = True, source.switch_count, 0.0
        self._ordered_deg, self._ordered_s = 0, 0.0
        self.alarm = ""  # it stands until somebody takes the helm, or engages it again

    @property
    def engaged(self) -> bool:
        return self._followed is not None

    def watch(self, state: State) -> None:
        """Read the plotters and steer. The server calls this at every beat, which goes by the wall clock."""
        self._now += TICK
        if self._switch_count != self._source.switch_count:
            self._switch_count, self.alarm = self._source.switch_count, ""
            self._disengage("report", "Track pilot off")
        incoming = self._incoming()
        self._plotters = {key: self._plotters.get(key) or _Plotter() for key in incoming}
        for key, plotter in self._plotters.items():
            if plotter.read(incoming[key], self._now) and plotter is self._followed and plotter.guidance:
                self._keeper.guide(plotter.guidance, state)
        if self._followed:
            self._keep_following(self._followed, state)
        elif self._armed and any(plotter.guidance for plotter in self._plotters.values()):
            with suppress(InputError):
                self.engage(state)

    def engage(self, state: State) -> str:
        """Start to steer and return the words that say so, or raise InputError with the reason."""
        if self._followed:
            return "The track pilot has her already"
        plotter = next((plotter for plotter in self._plotters.values() if plotter.guidance), None)
        if not (plotter and plotter.guidance):
            troubles = (plotter.trouble for plotter in self._plotters.values() if plotter.trouble != _NO_DATA)
            raise NotNow(f"There is no route to follow: {next(troubles, _NO_DATA)}.")
        _check_engaging(state, plotter.guidance)
        self._keeper = TrackKeeper(self._length)
        self._keeper.guide(plotter.guidance, state)
        self._order(self._keeper.heading(state), state)
        self._followed, self._armed, self._switch_count, self.alarm = plotter, False, self._source.switch_count, ""
        self._source.add_entry("report", words := "Track pilot on: following the plotter")
        return words

    def give_way(self) -> None:
        """Disengage, because somebody has given a helm order."""
        self.alarm = ""
        self._disengage("report", "Track pilot off: the bridge has the helm")

    def _keep_following(self, plotter: _Plotter, state: State) -> None:
        if state.status and state.status.result:
            self._followed = None
        elif state.steering_deg is None or abs(signed_degrees(state.steering_deg - self._ordered_deg)) > 0.01:
            self.give_way()  # a script has given a helm order
        elif plotter not in self._plotters.values():
            self._fail("the plotter has disconnected")
        elif not plotter.guidance:
            self._fail(plotter.trouble)
        elif state.u_ms < STEERAGE_KN * KNOT:
            self._fail("she has too little headway")
        else:
            heading = self._keeper.heading(state)
            change, waited = abs(signed_degrees(heading - self._ordered_deg)), state.t_s - self._ordered_s
            if any(change >= degrees and waited > seconds for degrees, seconds in _WORTH_AN_ORDER):
                self._order(heading, state)

    def _order(self, heading_deg: float, state: State) -> None:
        self._ordered_deg, self._ordered_s = round(heading_deg) % 360, state.t_s
        self._source.order(f"steer {self._ordered_deg:03}", PLOTTER)

    def _fail(self, trouble: str) -> None:
        self.alarm = "Track pilot off"
        self._disengage("alarm", f"{self.alarm}: {trouble}. Holding {self._ordered_deg:03}")

    def _disengage(self, kind: str, words: str) -> None:
        if self._followed:
            self._followed = None
            self._source.add_entry(kind, words)


def _check_engaging(state: State, guidance: Guidance) -> None:
    status = state.status or Status()
    if status.mode != "live":
        raise NotNow("The track pilot steers only in a live run. Take over first.")
    if state.u_ms < ENGAGING_KN * KNOT:
        raise NotNow(f"The track pilot needs {ENGAGING_KN:g} knots of headway.")
    if abs(guidance.off_track_m) > FARTHEST_OFF:
        raise NotNow(f"She is over {FARTHEST_OFF / MILE:g} mile off the leg. Bring her nearer first.")
    if abs(signed_degrees(state.heading_deg + state.gyro_error_deg - guidance.leg_deg)) > WIDEST_ANGLE:
        raise NotNow(
            f"The leg runs {round(guidance.leg_deg) % 360:03}. Bring her within {WIDEST_ANGLE:g}° of it first."
        )
