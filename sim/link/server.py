"""The real-time server sails a source against the wall clock, publishes its state and answers requests.

It runs in one thread, in beats that are one tick of wall time apart. Each beat advances the source by the ticks that
are due, and publishes the states. Requests are answered in the time that is left before the next beat.
"""

import secrets
import sys
import threading
import time
from collections import OrderedDict, deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import assert_never

import msgspec
import zmq

from sim import orders
from sim.base.errors import InputError
from sim.base.units import TICK, TICKS_PER_SECOND
from sim.link import messages
from sim.link.messages import STATE_TOPIC, TOO_MANY_REQUESTS, AnyRequest, Reply, topic_of
from sim.link.replica import VesselRadars
from sim.link.sockets import ServerSockets
from sim.link.source import RouteFollower, SwitchableSource
from sim.link.stations import RateLimiter, StationPresence, Subscriptions
from sim.orders.directives import SeaChange
from sim.readings.published import State, Status

LONGEST_REQUEST = 4096  # bytes
LONGEST_ROUTE = 300_000  # bytes, of a request that sets one
_REMEMBERED_REPLIES = 4096
_POLL_MARGIN = 0.002  # polling counts in whole milliseconds, so the last of the wait is slept instead
_WAKE_UP_S = 0.001  # seconds that it takes to wake and sail a tick, so that the state goes out on its time
_REQUEST = msgspec.json.Decoder(AnyRequest)
_UNREADABLE = (msgspec.DecodeError, UnicodeError, RecursionError)
LONGEST_STALL = 2.0  # seconds; after a longer one, such as a laptop's sleep, she does not leap ahead
MOST_WAITING = 16  # deferred orders
_SWITCH_INTERVAL = 0.0002  # seconds; a beat needs Python's lock many times, and would wait 5 ms for it at each

_Frames = list[zmq.Frame]  # one request, as the router received it


class Clock:
    """The clock says how many ticks are due. It counts from the last change of rate, so lateness never adds up."""

    def __init__(self, now: float, tick: int, *, paused: bool = False) -> None:
        self.rate, self.paused = 1.0, paused
        self.restart(now, tick)

    def restart(self, now: float, tick: int) -> None:
        self._since, self._first_tick = now, tick

    def ticks_due(self, now: float, tick: int) -> int:
        if self.paused:
            return 0
        due = self._first_tick + round((now - self._since) * self.rate * TICKS_PER_SECOND) - tick
        if due > LONGEST_STALL * self.rate * TICKS_PER_SECOND + 1:
            self.restart(now, tick)
            return 0
        return max(due, 0)


class Server:
    """A server serves one source. Each listener is called with own ship's state at every beat."""

    def __init__(
        self,
        source: SwitchableSource,
        sockets: ServerSockets,
        *,
        paused: bool = False,
        listeners: Sequence[Callable[[State], None]] = (),
        radars: VesselRadars | None = None,
        track_pilot: RouteFollower | None = None,
    ) -> None:
        self.source, self.sockets, self.listeners = source, sockets, listeners
        self.radars, self._track_pilot = radars or VesselRadars(source.setup()), track_pilot
        self.name = secrets.token_hex(4)
        self.stopping = threading.Event()
        self._clock = Clock(time.perf_counter(), source.tick, paused=paused)
        self._rate_limiter = RateLimiter()
        self._presence, self._subscriptions = StationPresence(), Subscriptions(sockets.publisher, source.vessel_count)
        self._deferred = DeferredOrders(source)
        self._replies: OrderedDict[str, bytes] = OrderedDict()

    @property
    def epoch(self) -> str:
        """Return a name that changes whenever the stations must ask again for the setup and the history."""
        return f"{self.name}-{self.source.switch_count}"

    def run(self) -> None:
        """Serve until `stopping` is set."""
        self._beat = time.perf_counter()
        self._clock.restart(self._beat, self.source.tick)
        try:
            while not self.stopping.is_set():
                self._advance_and_publish()
                self._beat += TICK * max(1, int((time.perf_counter() - self._beat) / TICK))
                self._answer_until(self._beat)
        finally:
            self.source.close()
            self._deferred.close()

    def _advance_and_publish(self) -> None:
        clock, source = self._clock, self.source
        source.advance(clock.ticks_due(self._beat, source.tick))
        if source.finished:
            clock.restart(self._beat, source.tick)
        self._hand_back_tugs()
        state = self._state()
        self.sockets.publisher.send_multipart([STATE_TOPIC, msgspec.json.encode(state)])
        self.radars[0].watch(state)
        for listener in self.listeners:
            listener(state)
        if self._track_pilot:
            self._track_pilot.watch(state)
        for vessel in self._subscriptions.vessels():
            with suppress(InputError):  # a recording of format 1 does not follow its tugs; a request is told so
                state = self._state(vessel)
                self.sockets.publisher.send_multipart([topic_of(vessel), msgspec.json.encode(state)])
                self.radars[vessel].watch(state)

    def _hand_back_tugs(self) -> None:
        attended = self._presence.attended(time.perf_counter())
        for tug in self.source.tugs_by_hand():
            if tug not in attended:
                self.source.order("automatic master", "server", tug)

    def _state(self, vessel: int = 0) -> State:
        state, clock = self.source.state(vessel), self._clock
        status = state.status = state.status or Status()
        status.paused, status.rate, status.server, status.epoch = clock.paused, clock.rate, self.name, self.epoch
        if self._track_pilot and not vessel:
            status.track_pilot, status.alarm = self._track_pilot.engaged, self._track_pilot.alarm
        return state

    def _answer_until(self, deadline: float) -> None:
        """Answer requests until the next beat and no longer, so that no flood of them can hold up the ship."""
        self._answer_deferred()
        answered = False
        while (left := deadline - time.perf_counter() - _POLL_MARGIN) > 0 or not answered:
            answered = True
            if not self.sockets.router.poll(max(int(left * 1000), 0)):
                break
            self._answer()
        time.sleep(max(deadline - time.perf_counter() - _WAKE_UP_S, 0.0))

    def _answer(self) -> None:
        frames = self.sockets.router.recv_multipart(copy=False)
        allowed = self._rate_limiter.allows(frames[0].bytes, time.perf_counter())
        order = _sea_change_in(frames[-1].bytes) if allowed and self.sockets.is_instructor(frames[-1]) else None
        if order and not self._deferred.is_full:
            self._deferred.add(order, frames)
            self._answer_deferred()
        else:
            self._send_reply(frames, allowed=allowed and not order)

    def _answer_deferred(self) -> None:
        for frames in self._deferred.ready():
            self._send_reply(frames, allowed=True)

    def _send_reply(self, frames: _Frames, *, allowed: bool) -> None:
        *envelope, body = frames
        station, now = envelope[0].bytes, time.perf_counter()
        reply = self._reply_to(body.bytes, station, allowed=allowed, instructor=self.sockets.is_instructor(body))
        if allowed:
            self._rate_limiter.charge(station, now, len(reply))
        self.sockets.router.send_multipart([*envelope, reply], zmq.NOBLOCK, copy=False)

    def _reply_to(self, body: bytes, station: bytes, *, allowed: bool, instructor: bool) -> bytes:
        try:
            request = _decode_request(body)
        except _UNREADABLE as error:
            advice = 'Send one JSON object, such as {"type": "order", "text": "starboard 20"}.'
            return msgspec.json.encode(Reply(False, error=f"Bad request: {str(error)[:200]}. {advice}"))
        if request.id in self._replies:
            return self._replies[request.id]
        if not allowed:
            return msgspec.json.encode(Reply(False, error=TOO_MANY_REQUESTS, id=request.id))
        try:
            if not instructor and _is_for_the_instructor(request):
                raise InputError("That needs the instructor's key.")
            if request.server not in ("", self.name):
                raise InputError("That was meant for a server that has since stopped. Give it again.")
            reply = self._carry_out(request, station)
            if reply.history and not instructor:
                reply = msgspec.structs.replace(reply, history=_without_notes(reply.history))
        except InputError as error:
            reply = Reply(False, error=str(error))
        encoded = msgspec.json.encode(msgspec.structs.replace(reply, id=request.id))
        if request.id and not isinstance(request, messages.ReadOnlyRequest):
            self._replies[request.id] = encoded
            if len(self._replies) > _REMEMBERED_REPLIES:
                self._replies.popitem(last=False)
        return encoded

    def _carry_out(self, request: AnyRequest, station: bytes) -> Reply:
        source, clock = self.source, self._clock
        vessel = source.find(request.ship)
        if vessel:
            self._presence.record_request(vessel, station, time.perf_counter())
        match request:
            case messages.GiveOrder():
                return Reply(True, source.tick, reply=self._order(request.text, vessel))
            case messages.SetRoute():
                source.set_route(request.route, "bridge", vessel)
                return Reply(True, source.tick)
            case messages.Leave():
                self._presence.leave(vessel, station)
                return Reply(True, source.tick)
            case messages.AskSetup():
                topic = topic_of(vessel).decode()
                return Reply(True, source.tick, epoch=self.epoch, topic=topic, setup=source.setup(vessel))
            case messages.AskState():
                return Reply(True, source.tick, state=self._state(vessel))
            case messages.AskFleet():
                return Reply(True, source.tick, epoch=self.epoch, fleet=source.fleet())
            case messages.AskHistory():
                history = source.history(request.first_entry, request.first_fix, vessel)
                return Reply(True, source.tick, epoch=self.epoch, history=history)
            case messages.AskCheckpoint():
                checkpoint, lead_up = source.checkpoint(), source.lead_up()
                return Reply(True, source.tick, epoch=self.epoch, checkpoint=checkpoint, lead_up=lead_up)
            case messages.AskTargets() | messages.Acquire() | messages.CancelTarget() | messages.AutoAcquire():
                return self._work_radar(request, vessel)
            case messages.Pause():
                clock.paused = request.paused
            case messages.SetRate():
                clock.rate = request.rate
            case messages.Seek():
                epoch = self.epoch
                source.seek(round(request.t_s / TICK))
                clock.rate = clock.rate if self.epoch == epoch else 1.0
            case messages.TakeOver():
                source.take_over(source.tick if request.t_s is None else round(request.t_s / TICK))
                clock.rate = 1.0
                for tug in source.tugs_by_hand():
                    self._presence.expect(tug, time.perf_counter())
            case messages.Restart():
                source.restart(demo=request.demo)
                clock.rate, clock.paused = 1.0, not request.demo
            case _:
                assert_never(request)
        if isinstance(request, messages.Seek | messages.TakeOver | messages.Restart):
            self.radars.clear()
        clock.restart(max(self._beat - TICK, time.perf_counter() - TICK), source.tick)
        return Reply(True, source.tick)

    def _order(self, text: str, vessel: int) -> str:
        track_pilot, order = None if vessel else self._track_pilot, orders.parse(text)
        if track_pilot and isinstance(order, orders.FollowPlotter):
            return track_pilot.engage(self.source.state())
        reply = self.source.order(text, "bridge", vessel)
        if track_pilot and isinstance(order, orders.HelmOrder):
            track_pilot.give_way()
        return reply

    def _work_radar(self, request: messages.Request, vessel: int) -> Reply:
        radar, number = self.radars[vessel], 0
        if vessel:
            radar.watch(self.source.state(vessel))  # for a program that asks, and does not subscribe to her
        match request:
            case messages.Acquire():
                number = radar.acquire(request.range_m, request.bearing_deg)
            case messages.CancelTarget():
                radar.cancel(request.number)
            case messages.AutoAcquire():
                radar.set_automatic(request.on)
        return Reply(True, self.source.tick, epoch=self.epoch, plot=radar.plot(), target=number)


class DeferredOrders:
    """An order that changes the sea waits here while another thread does its slow part, so that the ship sails on.

    Such orders keep their turn among themselves, since each builds on the last.
    """

    def __init__(self, source: SwitchableSource) -> None:
        self._source, self._thread = source, ThreadPoolExecutor(1, "deferred orders")
        self._waiting: deque[tuple[SeaChange, _Frames]] = deque()
        self._running: Future[object] | None = None  # for the first of them

    @property
    def is_full(self) -> bool:
        return len(self._waiting) >= MOST_WAITING

    def add(self, order: SeaChange, request: _Frames) -> None:
        self._waiting.append((order, request))

    def ready(self) -> Iterator[_Frames]:
        """Yield the requests that are now quick to carry out. Carry out each before taking the next."""
        while self._waiting:
            if not self._running and (work := self._work_for(self._waiting[0][0])):
                self._running = self._thread.submit(_run_at_low_priority, work)
            if self._running and not self._running.done():
                return
            self._running = None  # if it failed, so will the order, and that is answered
            yield self._waiting.popleft()[1]

    def close(self) -> None:
        self._thread.shutdown(cancel_futures=True)

    def _work_for(self, order: SeaChange) -> Callable[[], object] | None:
        try:
            return self._source.sea_precomputation(order)
        except InputError:
            return None


def _run_at_low_priority(work: Callable[[], object]) -> None:
    usual = sys.getswitchinterval()
    sys.setswitchinterval(_SWITCH_INTERVAL)
    try:
        work()
    finally:
        sys.setswitchinterval(usual)


def _decode_request(body: bytes) -> AnyRequest:
    if len(body) <= LONGEST_REQUEST:
        return _REQUEST.decode(body)
    if len(body) <= LONGEST_ROUTE and b'"waypoints"' in body:
        return msgspec.json.decode(body, type=messages.SetRoute)
    raise msgspec.DecodeError(f"it is over {LONGEST_REQUEST} bytes")


def _is_for_the_instructor(request: AnyRequest) -> bool:
    if isinstance(request, messages.GiveOrder):
        return isinstance(orders.parse(request.text), orders.Directive)
    for_anybody = messages.ReadOnlyRequest | messages.RadarRequest | messages.Leave | messages.SetRoute
    return not isinstance(request, for_anybody)


def _sea_change_in(body: bytes) -> SeaChange | None:
    with suppress(*_UNREADABLE, InputError):
        request = _REQUEST.decode(body) if len(body) <= LONGEST_REQUEST else None
        if isinstance(request, messages.GiveOrder) and isinstance(order := orders.parse(request.text), SeaChange):
            return order
    return None


def _without_notes(history: messages.History) -> messages.History:
    """Blank the instructor's notes. Each keeps its place, since a station asks for entries by their count."""
    entries = [msgspec.structs.replace(e, text="") if e.kind == "note" else e for e in history.entries]
    return messages.History(entries, history.track)
