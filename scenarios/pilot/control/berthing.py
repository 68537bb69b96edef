"""Laying her alongside: look ahead once a stride, and give the orders that have fallen due."""

import math

import numpy as np

from scenarios.pilot.control import reasons
from scenarios.pilot.control.memory import PilotCall, TaskMemory
from scenarios.pilot.levers import UNSET, Lever, lever_groups, notch_of
from scenarios.pilot.planning.berthing_cost import APPROACH_SPEED, SPEED_WITH_TUGS, BerthingGoal
from scenarios.pilot.planning.lookahead import Lookahead
from scenarios.pilot.planning.planner import STRIDES, OrderPlanner
from scenarios.pilot.planning.search import NotchPlan
from sim.base.kernel import clamp
from sim.base.units import DEGREE
from sim.harbour.structures import BerthFace, fender_stroke
from sim.physics.tide import usual_level
from sim.readings.approach import Approach
from sim.readings.published import State
from sim.ship.model import HullModel

USUAL_ORDER_RATE = 3.6  # orders a minute
EXCESS_SCALE = 8.0  # orders beyond that pace, which make each further one e times as dear
USUAL_BURST, BURST_S = 3.0, 30.0  # orders within about so many seconds
FIRST_ROUNDS, ROUNDS = 12, 2  # of planning
ON_FENDERS = 0.3  # metres from them, at both ends


def lies_alongside(now: Approach, hull: HullModel) -> bool:
    is_placed = now.nearest_m < 1 and abs(now.to_mark_m) < 0.1 * hull.length and abs(now.angle_deg) < 1.5
    return is_placed and abs(now.along_ms) < 0.1


class BerthingController:
    def __init__(self, rehearsal: Lookahead, berth: BerthFace) -> None:
        self.lookahead, self.berth, self.ship = rehearsal, berth, rehearsal.real.ship
        self._planner: OrderPlanner | None = None

    def con(self, state: State, now: Approach, memory: TaskMemory) -> list[PilotCall]:
        levers, present, plan = self._replan(state, now, memory)
        memory.plan = {
            _plan_key(lever): [*notches[1:], notches[-1]] for lever, notches in zip(levers, plan.tolist(), strict=True)
        }
        word = self._call_for(levers, present, plan[:, 0], state, now)
        memory.talk = max(
            memory.talk + len(word.orders) - USUAL_ORDER_RATE * self.lookahead.stride_s / 60, -EXCESS_SCALE
        )
        memory.burst = memory.burst * math.exp(-self.lookahead.stride_s / BURST_S) + len(word.orders)
        words = []
        if (stage := reasons.next_stage(memory.stage, now, self.ship.hull)) != memory.stage:
            memory.stage = stage
            words.append(PilotCall(reasons.describe_stage(stage, now, self.berth)))
        if word.why == memory.reason:
            word = PilotCall("", word.orders)
        memory.reason = word.why or memory.reason
        return [*words, word]

    def next_call(self, state: State, now: Approach) -> tuple[int, PilotCall] | None:
        """What he would say next if he took her now, and in how many seconds."""
        levers, present, plan = self._replan(state, now, TaskMemory())
        for stride, notches in enumerate(plan.T):
            if (word := self._call_for(levers, present, notches, state, now)).orders:
                return stride * self.lookahead.stride_s, word
        return None

    def _replan(
        self, state: State, now: Approach, memory: TaskMemory
    ) -> tuple[tuple[Lever, ...], list[int], NotchPlan]:
        groups = lever_groups(self.ship, state, self.lookahead.real.setting.tugs)
        if self._planner is None or self._planner.groups != groups:
            self._planner = OrderPlanner(self.lookahead, groups, self._depth_ratio(now))
        levers = self._planner.levers
        present = [notch_of(lever, self.ship, state) for lever in levers]
        plan = []
        for lever, notch in zip(levers, present, strict=True):
            plan.append(memory.plan.get(_plan_key(lever)) or [lever.neutral if notch == UNSET else notch] * STRIDES)
        hull, rounds = self.ship.hull, ROUNDS if memory.plan else FIRST_ROUNDS
        aim = BerthingGoal(
            side=float(now.side),
            length=hull.length,
            beam=hull.beam,
            lying_off=hull.beam / 2 + fender_stroke(hull.length),
            top_speed=SPEED_WITH_TUGS if any(lever.gear == "tug" for lever in levers) else APPROACH_SPEED,
            good_speed=float(self.berth.good_speed),
            stride_s=float(self.lookahead.stride_s),
            is_on_fenders=max(now.bow_m, now.stern_m) < ON_FENDERS,
        )
        parallel = self.lookahead.real.live.body.heading - now.side * now.angle_deg * DEGREE  # with all her turns
        berth, dearness = np.array([*self.berth.mark, parallel]), _order_cost(memory)
        better = self._planner.improve(np.array(plan, np.int64), present, aim, berth, dearness, rounds)
        return levers, present, better

    def _depth_ratio(self, now: Approach) -> float:
        """Where she will lie, roughly. It is the same whenever he asks, so that a run taken over goes the same way."""
        real, (north, east) = self.lookahead.real, self.berth.mark
        off = math.radians(now.heading_deg - 90 * now.side)
        depth = real.harbour.depth_at(
            north + self.ship.hull.beam * math.cos(off), east + self.ship.hull.beam * math.sin(off)
        )
        return round(clamp((depth + usual_level(real.setting.tide)) / self.ship.hull.draught, 1.1, 5.0), 1)

    def _call_for(
        self, levers: tuple[Lever, ...], present: list[int], notches: NotchPlan, state: State, now: Approach
    ) -> PilotCall:
        settings = [
            reasons.LeverChange(lever, None if before == UNSET else lever.notches[before], lever.notches[after])
            for lever, before, after in zip(levers, present, notches, strict=True)
        ]
        orders = tuple(
            lever.orders[after]
            for lever, before, after in zip(levers, present, notches, strict=True)
            if after != before
        )
        return PilotCall(reasons.reason_for(settings, state, now), orders)


def _order_cost(memory: TaskMemory) -> float:
    """Orders cost more when he has given many over the whole task, or several just now."""
    return math.exp(memory.talk / EXCESS_SCALE) * max(memory.burst / USUAL_BURST, 1.0) ** 2


def _plan_key(lever: Lever) -> str:
    """It differs whenever the notches do."""
    return f"{lever.orders[0]} to {lever.orders[-1]}"
