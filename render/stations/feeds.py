"""These classes keep a station's picture up to date: the ship's motion, the radar's targets and the prediction."""

import math
import time
from concurrent.futures import Future

from render.chart.predictor import Prediction, Predictor
from render.drawing.worker import Worker
from render.radar.display import RadarDisplay
from render.radar.side_panels import sorted_targets
from render.situation.radar_settings import RadarSettings, RangeBearingMarker
from render.situation.situation import Situation
from render.situation.viewing import Viewing
from sim.base.units import MILE, TICK
from sim.link import messages
from sim.link.client import Client, OnReply
from sim.link.messages import AskCheckpoint, Reply
from sim.radar.targets import FARTHEST, RadarPlot
from sim.readings.interpolation import interpolate_state
from sim.readings.published import State, Status

_ASK_EVERY_S = 0.4
_PROCESSOR_SHARE = 0.1  # of one processor, in the long run
_LEAST_GAP_S = 0.2
_CREDIT_S = 6.0  # by which an order or a seek may bring a prediction forward; the next ones wait the longer
_JUMP_S = 2.0  # a longer jump of her clock between frames, at the usual rate, is a seek
_WORKER = Worker("predictor")
_CATCH_UP = 3.0  # per second: how fast the picture's clock is drawn toward the server's
_LONGEST_GUESS = 0.15  # seconds of real time that the picture may run ahead or behind


class TargetFeed:
    """This fetches the targets from the tracker, which is in the server, and sends it the radar's requests."""

    def __init__(self, client: Client, settings: RadarSettings, on_refusal: OnReply) -> None:
        self._client, self._settings, self._on_refusal = client, settings, on_refusal
        self.plot = RadarPlot()
        self._due = -math.inf

    def follow(self) -> None:
        def on_reply(reply: Reply) -> None:
            self._on_plot(reply)
            self._due = time.monotonic() + _ASK_EVERY_S

        if time.monotonic() >= self._due:
            self._due = math.inf
            self._client.send(messages.AskTargets(), on_reply)

    def select_next(self, radar: RadarDisplay) -> None:
        settings, numbers = (
            self._settings,
            [0, *(target.number for target in sorted_targets(self.plot, radar.alarms)), 0],
        )
        settings.selected = numbers[numbers.index(settings.selected if settings.selected in numbers else 0) + 1]

    def acquire_at_marker(self) -> None:
        settings = self._settings
        marker = settings.tool if isinstance(settings.tool, RangeBearingMarker) else settings.tools["EBL 1"]
        if isinstance(marker, RangeBearingMarker):
            metres = min(max(marker.miles * MILE, 1), FARTHEST)
            self.request(messages.Acquire(range_m=metres, bearing_deg=marker.bearing_deg))

    def cancel_selected(self) -> None:
        if self._settings.selected:
            self.request(messages.CancelTarget(number=self._settings.selected))

    def request(self, request: messages.RadarRequest) -> None:
        self._client.send(request, lambda reply: self._on_plot(reply) if reply.ok else self._on_refusal(reply))

    def _on_plot(self, reply: Reply) -> None:
        if reply.plot and reply.plot != self.plot:  # an equal plot is not replaced, so cached layers stay valid
            self.plot = reply.plot
        chosen = reply.target or self._settings.selected
        self._settings.selected = chosen if any(target.number == chosen for target in self.plot.targets) else 0


class PredictorFeed:
    """This keeps the predicted path fresh, on another thread and with a small share of a processor."""

    def __init__(self, client: Client) -> None:
        self._client = client
        self._is_asking = False
        self._job: Future[float] | None = None
        self._began = self._due = -math.inf
        self._inputs: tuple[object, ...] = ()  # from which the last prediction was made
        self._shown_s = self._predicted_s = math.nan
        self._has_jumped = False

    def follow(self, predictor: Predictor, now: Situation, viewing: Viewing) -> None:
        """Start a new prediction if one is due. Call this in every frame."""
        t_s = now.state.t_s
        if abs(t_s - self._shown_s) > _JUMP_S * max(now.status.rate, 1):
            self._has_jumped = True
        self._shown_s = t_s
        if self._has_jumped:
            predictor.prediction = Prediction()
        if self._job and self._job.done():
            job, self._job = self._job, None
            job.result()
        is_hidden = viewing.on_radar or viewing.view in ("outlook", "conning") or not viewing.predictor
        if self._is_asking or self._job or is_hidden or {"position", "predictor"} & set(now.withheld):
            return
        inputs, clock = (predictor, self._client.epoch, now.past_entry_count), time.monotonic()
        has_changed = self._has_jumped or inputs != self._inputs
        is_due = clock >= self._due - _CREDIT_S if has_changed else clock >= self._due and t_s != self._predicted_s
        if is_due and clock >= self._began + _LEAST_GAP_S:
            self._inputs, self._predicted_s, self._began = inputs, t_s, clock
            self._is_asking, self._has_jumped = True, False
            self._client.send(AskCheckpoint(), lambda reply: self._on_checkpoint(reply, predictor, now.sees_all))

    def _on_checkpoint(self, reply: Reply, predictor: Predictor, sees_all: bool) -> None:
        self._is_asking = False
        if reply.ok and reply.epoch == self._client.epoch:
            self._job = _WORKER.start(self._predict, reply, predictor, sees_all)
        else:
            self._inputs = ()

    def _predict(self, reply: Reply, predictor: Predictor, sees_all: bool) -> None:
        start = time.thread_time()
        if reply.checkpoint:
            predictor.predict(reply.checkpoint, sees_all=sees_all)
        elif reply.lead_up:
            predictor.predict_replay(reply.lead_up)
        self._due = max(self._due, self._began) + (time.thread_time() - start) / _PROCESSOR_SHARE


class MotionSmoother:
    """This keeps motion steady on the screen, however frames and states fall against each other.

    It runs a clock of its own, and places the ship by that clock on the line through the two latest states.
    """

    def __init__(self) -> None:
        self._time = 0.0

    def state_to_show(self, previous: State | None, latest: State, elapsed: float) -> State:
        status = latest.status or Status()
        if previous is None or status.paused or status.result:
            self._time = latest.t_s
            return latest
        self._time += elapsed * status.rate
        lead = latest.t_s - self._time
        self._time += lead if abs(lead) > _LONGEST_GUESS * status.rate + TICK else lead * min(_CATCH_UP * elapsed, 1)
        span = latest.t_s - previous.t_s
        if not 0 < span <= status.rate + TICK:
            return latest
        return interpolate_state(previous, latest, (self._time - previous.t_s) / span, latest)
