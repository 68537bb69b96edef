"""The track pilot: it steers her along a plotter's route, by orders to the helmsman like any others.

So a recording holds all that it did, and is replayed and rewound with no plotter.
"""

import math
from collections.abc import Callable, Hashable, Mapping
from contextlib import suppress

from sim.base.errors import InputError, NotNow
from sim.base.units import KNOT, MILE, TICK, signed_degrees
from sim.link.source import SwitchableSource
from sim.nmea.guidance import Guidance, Route, Sentences, UnusableError
from sim.nmea.track_keeping import TrackKeeper
from sim.readings.published import State, Status

PLOTTER = "plotter"  # whom its orders are by
PATIENCE_S = 8.0  # of wall time, without a usable sentence
ENGAGING_KN, STEERAGE_KN = 2.0, 1.0  # through the water: to take her, and to keep her
FARTHEST_OFF, WIDEST_ANGLE = 1.0 * MILE, 90.0  # from the leg, to take her
# A new heading is ordered when it differs by so many degrees, and so many seconds have passed since the last order.
_WORTH_AN_ORDER = ((1.0, 30.0), (3.0, 10.0), (10.0, 0.0))
_NO_DATA = "no APB or RMB is coming from a plotter"


class _Plotter:
    """One connection."""

    def __init__(self) -> None:
        self.sentences, self.route = Sentences(), Route()
        self.guidance: Guidance | None = None
        self.trouble = _NO_DATA  # why there is none
        self.heard = -math.inf

    def read(self, data: bytes, now: float) -> bool:
        """Whether there is new guidance. One bad sentence spoils all that came with it."""
        if now - self.heard > PATIENCE_S:
            self.guidance, self.trouble = None, _NO_DATA
        news, trouble = None, ""
        for fields in self.sentences.read(data) if data else ():
            try:
                news = self.route.take(fields, now, PATIENCE_S) or news
            except UnusableError as error:
                trouble = str(error)
        if trouble:
            self.guidance, self.trouble, self.heard = None, trouble, now
        elif news:
            self.guidance, self.heard = news, now
        return bool(news and not trouble)


class TrackPilot:
    """It engages by itself once, on the first route that it can follow. After that only the bridge engages it."""

    def __init__(
        self, source: SwitchableSource, incoming: Callable[[], Mapping[Hashable, bytes]], length_m: float
    ) -> None:
        """`incoming` gives what each connection has sent since it was last asked, even if that is nothing."""
        self._source, self._incoming, self._length = source, incoming, length_m
        self._plotters: dict[Hashable, _Plotter] = {}
        self._followed: _Plotter | None = None
        self._keeper = TrackKeeper(length_m)
        self._armed, self._takes, self._now = True, source.takes, 0.0
        self._ordered_deg, self._ordered_s = 0, 0.0
        self.alarm = ""  # it stands until somebody takes the helm, or engages it again

    @property
    def engaged(self) -> bool:
        return self._followed is not None

    def watch(self, state: State) -> None:
        """Once in each beat of the server, which goes by the wall clock."""
        self._now += TICK
        if self._takes != self._source.takes:
            self._takes, self.alarm = self._source.takes, ""
            self._drop("report", "Track pilot off")
        incoming = self._incoming()
        self._plotters = {key: self._plotters.get(key) or _Plotter() for key in incoming}
        for key, plotter in self._plotters.items():
            if plotter.read(incoming[key], self._now) and plotter is self._followed and plotter.guidance:
                self._keeper.guide(plotter.guidance, state)
        if self._followed:
            self._keep_on(self._followed, state)
        elif self._armed and any(plotter.guidance for plotter in self._plotters.values()):
            with suppress(InputError):
                self.engage(state)

    def engage(self, state: State) -> str:
        """Raises InputError, with the reason, if it cannot."""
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
        self._followed, self._armed, self._takes, self.alarm = plotter, False, self._source.takes, ""
        self._source.tell("report", words := "Track pilot on: following the plotter")
        return words

    def give_way(self) -> None:
        """To a helm order."""
        self.alarm = ""
        self._drop("report", "Track pilot off: the bridge has the helm")

    def _keep_on(self, plotter: _Plotter, state: State) -> None:
        if state.status and state.status.result:
            self._followed = None
        elif state.steering_deg is None or abs(signed_degrees(state.steering_deg - self._ordered_deg)) > 0.01:
            self.give_way()  # to a script's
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
        self._drop("alarm", f"{self.alarm}: {trouble}. Holding {self._ordered_deg:03}")

    def _drop(self, kind: str, words: str) -> None:
        if self._followed:
            self._followed = None
            self._source.tell(kind, words)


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
