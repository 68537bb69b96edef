"""This is a station's end of the link. Nothing in it waits for long, so a dead server cannot freeze a picture."""

import itertools
import math
import secrets
import time
from collections.abc import Callable
from typing import NamedTuple

import msgspec
import zmq

from sim.link import messages
from sim.link.keys import Key
from sim.link.messages import TOO_MANY_REQUESTS, Reply, Request, Setup, TrackFix, topic_of
from sim.link.sockets import Address
from sim.readings.old_entries import upgrade_entry
from sim.readings.published import Entry, State, Status

SILENCE_S = 1.0  # seconds without a state, after which the server counts as lost
REPLY_TIMEOUT_S = 3.0  # seconds to wait for a reply
SEA_CHANGE_TIMEOUT_S = 30.0  # for an order that changes the sea, which the server must first work out
_HEARTBEAT_INTERVAL = 1.0  # seconds between the requests that show the server that her bridge is manned
_LEAVE_LINGER_MS = 200  # the longest that closing waits to send `Leave`
_REFRESH_WAIT_S = 0.01  # seconds; long enough for a server to finish its beat and answer
_SETUP_TIMEOUT_S = 20.0
_TRACK_INTERVAL = 5.0  # simulated seconds between requests for more track
_STATE, _REPLY = msgspec.json.Decoder(State), msgspec.json.Decoder(Reply)
_NOT_SENT = Reply(False, error="Not sent: there is no link to the server.")

OnReply = Callable[[Reply], None]


class _PendingRequest(NamedTuple):
    deadline: float
    on_reply: OnReply


class Client:
    """A client talks to one server. Call `poll` every frame; the attributes then hold the latest that it has said."""

    def __init__(self, address: Address, key: Key | None = None, ship: str = "") -> None:
        """Connect to a server. `ship` names the vessel that the station is aboard, if that is not own ship."""
        self.address, self.ship = address, ship
        self.refusal = ""  # why the server will not have a station aboard her
        self._topic: bytes | None = None
        self._heartbeat_due = -math.inf
        self.state: State | None = None
        self.previous: State | None = None
        self.setup: Setup | None = None
        self.entries: list[Entry] = []
        self.track: list[TrackFix] = []
        self._last_state_at = -SILENCE_S
        self.epoch, self._asking, self._track_asked = "", False, 0.0
        name = secrets.token_hex(6)
        self._ids = (f"{name}-{number}" for number in itertools.count())
        self._pending: dict[str, _PendingRequest] = {}
        self._context = zmq.Context()
        self._context.setsockopt(zmq.LINGER, 0)
        self._states, self._requests = self._context.socket(zmq.SUB), self._context.socket(zmq.DEALER)
        self._requests.immediate = 1  # an order must not queue for a server that is not there
        if key:
            key.secure(self._states)
            key.secure(self._requests)
        if not ship:
            self._subscribe(0)
        self._states.connect(address.states)
        self._requests.connect(address.requests)

    @property
    def connected(self) -> bool:
        return time.monotonic() - self._last_state_at < SILENCE_S

    @property
    def status(self) -> Status:
        return (self.state and self.state.status) or Status()

    def poll(self) -> None:
        """Read the states and replies that have come, and ask for any setup or history that is missing."""
        self._read_states()
        while self._requests.poll(0):
            try:
                reply = _REPLY.decode(self._requests.recv_multipart()[-1])
            except msgspec.DecodeError:
                continue
            if pending := self._pending.pop(reply.id, None):
                pending.on_reply(reply)
        for name in [name for name, pending in self._pending.items() if pending.deadline < time.monotonic()]:
            silence = Reply(False, error="No answer from the server. Check the instruments before you repeat that.")
            self._pending.pop(name).on_reply(silence)
        if self.ship and time.monotonic() >= self._heartbeat_due:
            self._heartbeat_due = time.monotonic() + _HEARTBEAT_INTERVAL
            self._post(messages.AskState(), self._on_heartbeat, REPLY_TIMEOUT_S)
        if self.state and self.connected and not self._asking:
            self._catch_up(self.state)

    def send(self, request: Request, on_reply: OnReply, timeout: float = REPLY_TIMEOUT_S) -> None:
        """Send a request. `on_reply` is called exactly once: with the answer, or with the reason that there is none."""
        if not self.connected:
            self._read_states()  # the silence may have been this station's own, in one slow frame
        if self.connected:
            self._post(msgspec.structs.replace(request, server=self.status.server), on_reply, timeout)
        else:
            on_reply(_NOT_SENT)

    def _post(self, request: Request, on_reply: OnReply, timeout: float) -> None:
        request = msgspec.structs.replace(request, id=next(self._ids), ship=request.ship or self.ship)
        try:
            self._requests.send_multipart([b"", msgspec.json.encode(request)], zmq.NOBLOCK)
        except zmq.Again:
            on_reply(_NOT_SENT)
        else:
            self._pending[request.id] = _PendingRequest(time.monotonic() + timeout, on_reply)

    def refresh(self) -> None:
        """Ask for the state now, and wait a moment for it, so that an order shows in this very frame."""
        replies: list[Reply] = []

        def take(reply: Reply) -> None:
            """Take the state. One that comes too late for this frame still serves for the next."""
            replies.append(reply)
            if reply.state and self.state and reply.state.tick == self.state.tick:
                self.state = reply.state

        self.send(messages.AskState(), take)
        deadline = time.monotonic() + _REFRESH_WAIT_S
        while not replies and (left := deadline - time.monotonic()) > 0:
            self._requests.poll(math.ceil(1000 * left))
            self.poll()

    def close(self) -> None:
        if self.ship and not self._requests.closed:
            self._post(messages.Leave(), lambda _: None, REPLY_TIMEOUT_S)
            self._requests.close(_LEAVE_LINGER_MS)
        self._context.destroy()

    def _subscribe(self, vessel: int) -> None:
        """Subscribe to a vessel's states. Only the server knows her index, and a restarted one may give another."""
        if (topic := topic_of(vessel)) != self._topic:
            if self._topic:
                self._states.unsubscribe(self._topic)
            self._states.subscribe(topic)
            self._topic, self.state, self.previous = topic, None, None

    def _on_heartbeat(self, reply: Reply) -> None:
        if reply is _NOT_SENT:
            self._heartbeat_due = -math.inf
        elif reply.state:
            self.refusal = ""
            self._subscribe(reply.state.vessel)
        elif (
            reply.id and reply.error != TOO_MANY_REQUESTS
        ):  # a reply with no id is our own, and says only that none came
            self.refusal = reply.error

    def _read_states(self) -> None:
        waiting = []
        while self._states.poll(0):
            frames = self._states.recv_multipart()
            if frames[0] == self._topic:
                waiting.append(frames[-1])
        for body in waiting[-2:]:
            try:
                self.previous, self.state = self.state, _STATE.decode(body)
                self._last_state_at = time.monotonic()
            except msgspec.DecodeError:
                continue

    def _catch_up(self, state: State) -> None:
        if self.status.epoch != self.epoch:
            self._asking = True
            self.send(messages.AskSetup(), self._on_setup, _SETUP_TIMEOUT_S)
        elif self.status.entries > len(self.entries) or state.t_s > self._track_asked + _TRACK_INTERVAL:
            self._asking, self._track_asked = True, state.t_s
            self.send(messages.AskHistory(first_entry=len(self.entries), first_fix=len(self.track)), self._on_history)

    def _on_setup(self, reply: Reply) -> None:
        self._asking = False
        if reply.setup:
            self._subscribe(reply.setup.vessel)
            if reply.setup != self.setup:
                self.setup = reply.setup
            self.epoch, self.entries, self.track, self._track_asked = reply.epoch, [], [], -_TRACK_INTERVAL - 1

    def _on_history(self, reply: Reply) -> None:
        self._asking = False
        if reply.history and reply.epoch == self.epoch:
            is_old_server = self.setup is not None and not self.setup.entry_fields
            self.entries += map(upgrade_entry, reply.history.entries) if is_old_server else reply.history.entries
            self.track += reply.history.track
