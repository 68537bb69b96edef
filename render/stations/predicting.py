"""Keeping the predictor's path fresh, on another thread and with a small share of a processor."""

import math
import time
from concurrent.futures import Future

from render.chart.predictor import Prediction, Predictor
from render.drawing.worker import Worker
from render.situation.situation import Situation
from render.situation.viewing import Viewing
from sim.link.client import Client
from sim.link.messages import AskCheckpoint, Reply

SHARE = 0.1  # of one processor, in the long run
_LEAST_GAP_S = 0.2
_CREDIT_S = 6.0  # by which an order or a seek may bring a prediction forward; the next ones wait the longer
_JUMP_S = 2.0  # of her clock from one frame to the next, at the usual rate, that is a seek
_WORKER = Worker("predictor")


class Predicting:
    def __init__(self, client: Client) -> None:
        self._client = client
        self._is_asking = False
        self._sailing: Future[float] | None = None
        self._began = self._due = -math.inf
        self._story: tuple[object, ...] = ()  # what the last prediction knew of
        self._shown_s = self._predicted_s = math.nan
        self._has_jumped = False

    def follow(self, predictor: Predictor, now: Situation, viewing: Viewing) -> None:
        """Call it in every frame."""
        t_s = now.state.t_s
        if abs(t_s - self._shown_s) > _JUMP_S * max(now.status.rate, 1):
            self._has_jumped = True
        self._shown_s = t_s
        if self._has_jumped:
            predictor.prediction = Prediction()
        if self._sailing and self._sailing.done():
            sailing, self._sailing = self._sailing, None
            sailing.result()
        is_hidden = viewing.on_radar or viewing.view in ("outlook", "conning") or not viewing.predictor
        if self._is_asking or self._sailing or is_hidden or {"position", "predictor"} & set(now.withheld):
            return
        story, clock = (predictor, self._client.epoch, now.past_entries), time.monotonic()
        is_news = self._has_jumped or story != self._story
        is_due = clock >= self._due - _CREDIT_S if is_news else clock >= self._due and t_s != self._predicted_s
        if is_due and clock >= self._began + _LEAST_GAP_S:
            self._story, self._predicted_s, self._began = story, t_s, clock
            self._is_asking, self._has_jumped = True, False
            self._client.send(AskCheckpoint(), lambda reply: self._take(reply, predictor, now.sees_all))

    def _take(self, reply: Reply, predictor: Predictor, sees_all: bool) -> None:
        self._is_asking = False
        if reply.ok and reply.epoch == self._client.epoch:
            self._sailing = _WORKER.start(self._sail, reply, predictor, sees_all)
        else:
            self._story = ()

    def _sail(self, reply: Reply, predictor: Predictor, sees_all: bool) -> None:
        start = time.thread_time()
        if reply.checkpoint:
            predictor.predict(reply.checkpoint, sees_all=sees_all)
        elif reply.lead_up:
            predictor.predict_replay(reply.lead_up)
        self._due = max(self._due, self._began) + (time.thread_time() - start) / SHARE
