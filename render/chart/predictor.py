"""This module predicts her path by sailing the real model ahead with the present orders."""

import math
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from render.chart.frame import ChartFrame, join_paths
from render.chart.labels import ChartLabels
from render.chart.vessels import closed_outline
from render.drawing.worker import wait_for_frame_end
from render.situation.situation import Situation
from sim.base.errors import OrderRefused
from sim.base.kernel import Floats
from sim.base.units import DEGREE, DEGREE_PER_MINUTE, TICK, TICKS_PER_SECOND, format_clock
from sim.geo.frames import ship_to_earth
from sim.harbour.bathymetry.bottom import nearest_nodes
from sim.link.messages import LeadUp
from sim.link.replica import Replica
from sim.orders.crew.failures import repair_undiscovered
from sim.physics.surroundings.survey import SURVEY_TICKS
from sim.readings.published import Entry, State, VesselReading
from sim.simulation import Simulation

AHEAD_S, EVERY_S = 180, 6
_OUTLINE_EVERY = 5  # fixes
_SLICE_TICKS = 180  # for a ship alone
_CONTACT_KINDS = ("grounding", "contact", "collision")
_REPLAY_TOLERANCE = 0.5  # metres from her recorded place, beyond which the recording's physics is not today's
_CHECKPOINT_ERRORS = (ValueError, TypeError, AttributeError, OverflowError, LookupError)  # from a damaged one
_CROSS = np.array([(-6, -6), (6, 6), (math.nan, math.nan), (-6, 6), (6, -6)])

_Pose = tuple[float, float, float]


@dataclass(frozen=True)
class PredictedContact:
    t_s: float
    words: str
    place: tuple[float, float]
    hull: Floats  # her outline at that moment


@dataclass(frozen=True)
class Prediction:
    """A prediction holds her track and outlines for the next minutes, and the first thing that she would touch."""

    from_s: float = 0.0
    fixes: list[_Pose] = field(default_factory=list)
    outlines: Floats = field(default_factory=lambda: join_paths([]))
    touch: PredictedContact | None = None  # the first


class Predictor:
    """One thread may run the predictor while another draws, since each prediction replaces the last one whole."""

    def __init__(self, world: Replica) -> None:
        self._simulation = Simulation(world.ships[0], world.harbour, world.setting, world.others)
        self._vessel = self._simulation.vessel(world.vessel)
        self._outline = closed_outline(world.ship.outline)
        self.prediction = Prediction()

    def predict(self, checkpoint: dict[str, Any], *, sees_all: bool = True) -> None:
        self._simulation.restore(checkpoint)
        self.prediction = self._sail_ahead(sees_all)

    def predict_replay(self, lead_up: LeadUp) -> None:
        """Predict in a replay. Her engines, helm and gear come from the checkpoint, and her place from the track."""
        simulation = self._simulation
        try:
            simulation.restore(lead_up.checkpoint)
            if not 0 <= lead_up.state.tick - simulation.tick <= AHEAD_S * TICKS_PER_SECOND:
                raise ValueError("the checkpoint is not of this moment")
            for tick, vessel, words in lead_up.orders:
                self._advance(tick - simulation.tick)
                with suppress(OrderRefused):
                    simulation.order(words, vessel)
            self._advance(lead_up.state.tick - simulation.tick)
            self._move_to_recorded((lead_up.state, *lead_up.state.vessels))
            self.prediction = self._sail_ahead(sees_all=True)
        except _CHECKPOINT_ERRORS:
            self.prediction = Prediction()  # the replay itself needs no checkpoint, and goes on

    def _move_to_recorded(self, seen: tuple[State | VesselReading, ...]) -> None:
        bodies = [self._simulation.vessels[each.vessel].live.body for each in seen]
        pairs = list(zip(bodies, seen, strict=True))
        if all(
            math.hypot(body.north - each.north_m, body.east - each.east_m) < _REPLAY_TOLERANCE for body, each in pairs
        ):
            return
        for body, each in pairs:
            body.north, body.east = each.north_m, each.east_m
            body.heading += math.remainder(each.heading_deg * DEGREE - body.heading, math.tau)
            body.u, body.v, body.r = each.ground_u_ms, each.ground_v_ms, each.rot_deg_min * DEGREE_PER_MINUTE

    def _sail_ahead(self, sees_all: bool) -> Prediction:
        simulation = self._simulation
        for vessel in simulation.vessels:
            air = vessel.live.air
            air.gustiness, air.shiftiness, vessel.live.sea.is_mean_only = 0, 0, True  # nobody knows what is coming
            if not sees_all:
                repair_undiscovered(vessel.live.faults)
        from_s, fixes, touch = simulation.tick * TICK, [self._pose()], None
        for _ in range(AHEAD_S // EVERY_S):
            entries = self._advance(EVERY_S * TICKS_PER_SECOND)
            fixes.append(self._pose())
            touches = [e for e in entries if e.kind in _CONTACT_KINDS and e.vessel == self._vessel.index]
            if touches and not touch:
                touch = self._contact_from(touches[0], *fixes[-2:])
            if any(entry.kind != "contact" for entry in touches):  # only from a quay may she go on
                break
        outlines = join_paths([ship_to_earth(self._outline, *fix) for fix in fixes[_OUTLINE_EVERY::_OUTLINE_EVERY]])
        return Prediction(from_s, fixes, outlines, touch)

    def _advance(self, ticks: int) -> list[Entry]:
        """Advance in slices of about half a millisecond, pausing while a frame is being drawn."""
        entries, most = [], max(_SLICE_TICKS // len(self._simulation.vessels) ** 2, SURVEY_TICKS)
        for done in range(0, ticks, most):
            wait_for_frame_end()
            entries += self._simulation.advance(min(most, ticks - done))
        return entries

    def _pose(self) -> _Pose:
        body = self._vessel.live.body
        return body.north, body.east, body.heading / DEGREE

    def _contact_from(self, entry: Entry, before: _Pose, after: _Pose) -> PredictedContact:
        ago = (self._simulation.tick - entry.tick) * TICK / EVERY_S
        pose = (late + ago * (early - late) for early, late in zip(before, after, strict=True))
        hull = ship_to_earth(self._outline, *pose)
        if contact := entry.contact:
            words = f"{contact.against[:1].upper()}{contact.against[1:]} at {contact.speed_ms:.2f} m/s"
            return PredictedContact(entry.tick * TICK, words, (contact.north_m, contact.east_m), hull)
        depths, _ = nearest_nodes(self._vessel.harbour.waters.bottom, hull)
        is_ground = entry.kind == "grounding"
        north, east = hull[depths.argmin()] if is_ground else hull.mean(axis=0)
        return PredictedContact(entry.tick * TICK, "Aground" if is_ground else entry.text, (north, east), hull)

    def draw(self, frame: ChartFrame, now: Situation, labels: ChartLabels) -> None:
        """Draw the prediction from where the chart has her, unless it is of another moment, as after a seek."""
        prediction, pen = self.prediction, frame.pen
        if not prediction.fixes or not -EVERY_S < now.state.t_s - prediction.from_s < AHEAD_S:
            return
        north, east = now.position_error
        if north or east:
            frame = ChartFrame(pen, frame.north - north, frame.east - east, frame.per_metre, frame.up_deg)
        affine, colour = frame.affine, pen.palette.predicted
        pen.line([fix[:2] for fix in prediction.fixes], colour, 1.2, dash=4, frame=affine)
        pen.line(prediction.outlines, colour, 1.1, 0.85, frame=affine)
        if (touch := prediction.touch) and touch.t_s >= now.state.t_s:
            x, y = frame.at(*touch.place)
            pen.line(touch.hull, pen.palette.alarm, 1.8, frame=affine)
            pen.line(_CROSS + np.array((x, y)), pen.palette.alarm, 3)
            labels.flag(f"{touch.words} in {format_clock(touch.t_s - now.state.t_s)}", x, y, pen.palette.alarm)
