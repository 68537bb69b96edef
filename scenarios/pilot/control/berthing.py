"""To lay her alongside, the pilot plans again in every stride, and gives only the orders that are due now.

This is model predictive control. The rest of each plan is the starting point for the next search.
"""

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
EXCESS_SCALE = 8.0  # this many orders beyond that rate make each further one e times as costly
USUAL_BURST, BURST_S = 3.0, 30.0  # so many orders within about so many seconds cost nothing extra
FIRST_ROUNDS, ROUNDS = 12, 2  # of planning
ON_FENDERS = 0.3  # metres from them, at both ends
# In a gusty wind no quarter of the tugs' power may balance her, and she swings in and out beside the berth.
PATIENCE_S = 12 * 60  # he orders the tugs in eighths when she has hovered there for longer


def lies_alongside(now: Approach, hull: HullModel) -> bool:
    """Return whether she lies still at the berth's mark, parallel to the quay."""
    is_placed = now.nearest_m < 1 and abs(now.to_mark_m) < 0.1 * hull.length and abs(now.angle_deg) < 1.5
    return is_placed and abs(now.along_ms) < 0.1


class BerthingController:
    """A controller brings her to one berth."""

    def __init__(self, lookahead: Lookahead, berth: BerthFace) -> None:
        self.lookahead, self.berth, self.ship = lookahead, berth, lookahead.real.ship
        self._planner: OrderPlanner | None = None

    def con(self, state: State, now: Approach, memory: TaskMemory) -> list[PilotCall]:
        """Plan again, and return what he says in this stride."""
        levers, present, plan = self._replan(state, now, memory)
        memory.plan = {
            _plan_key(lever): [*notches[1:], notches[-1]] for lever, notches in zip(levers, plan.tolist(), strict=True)
        }
        call = self._call_for(levers, present, plan[:, 0], state, now)
        usual = USUAL_ORDER_RATE * self.lookahead.stride_s / 60
        memory.excess_orders = max(memory.excess_orders + len(call.orders) - usual, -EXCESS_SCALE)
        memory.recent_orders = memory.recent_orders * math.exp(-self.lookahead.stride_s / BURST_S) + len(call.orders)
        calls = []
        if (stage := reasons.next_stage(memory.stage, now, self.ship.hull)) != memory.stage:
            memory.stage = stage
            calls.append(PilotCall(reasons.describe_stage(stage, now, self.berth)))
        if stage in ("closing", "alongside") and not _is_on_fenders(now):
            memory.hovering_s += self.lookahead.stride_s
        if call.why == memory.reason:
            call = PilotCall("", call.orders)
        memory.reason = call.why or memory.reason
        return [*calls, call]

    def next_call(self, state: State, now: Approach) -> tuple[int, PilotCall] | None:
        """Return in how many seconds he would next speak if he took her now, and what he would say."""
        levers, present, plan = self._replan(state, now, TaskMemory())
        for stride, notches in enumerate(plan.T):
            if (call := self._call_for(levers, present, notches, state, now)).orders:
                return stride * self.lookahead.stride_s, call
        return None

    def _replan(
        self, state: State, now: Approach, memory: TaskMemory
    ) -> tuple[tuple[Lever, ...], list[int], NotchPlan]:
        """Return the levers, the notch at which each stands now, and the improved plan."""
        groups = lever_groups(self.ship, state, self.lookahead.real.setting.tugs, fine=memory.hovering_s > PATIENCE_S)
        if self._planner is None or self._planner.groups != groups:
            self._planner = OrderPlanner(self.lookahead, groups, self._depth_ratio(now))
        levers = self._planner.levers
        present = [notch_of(lever, self.ship, state) for lever in levers]
        plan = []
        for lever, notch in zip(levers, present, strict=True):
            plan.append(memory.plan.get(_plan_key(lever)) or [lever.neutral if notch == UNSET else notch] * STRIDES)
        hull, rounds = self.ship.hull, ROUNDS if memory.plan else FIRST_ROUNDS
        goal = BerthingGoal(
            side=float(now.side),
            length=hull.length,
            beam=hull.beam,
            lying_off=hull.beam / 2 + fender_stroke(hull.length),
            top_speed=SPEED_WITH_TUGS if any(lever.gear == "tug" for lever in levers) else APPROACH_SPEED,
            good_speed=float(self.berth.good_speed),
            stride_s=float(self.lookahead.stride_s),
            is_on_fenders=_is_on_fenders(now),
        )
        parallel = self.lookahead.real.live.body.heading - now.side * now.angle_deg * DEGREE  # unwrapped, as hers is
        berth, order_cost = np.array([*self.berth.mark, parallel]), _order_cost(memory)
        better = self._planner.improve(np.array(plan, np.int64), present, goal, berth, order_cost, rounds)
        return levers, present, better

    def _depth_ratio(self, now: Approach) -> float:
        """Return about the depth over draught at the berth. It never varies, so a run taken over goes the same way."""
        real, (north, east) = self.lookahead.real, self.berth.mark
        off, beam = math.radians(now.heading_deg - 90 * now.side), self.ship.hull.beam
        depth = real.harbour.depth_at(north + beam * math.cos(off), east + beam * math.sin(off))
        return round(clamp((depth + usual_level(real.setting.tide)) / self.ship.hull.draught, 1.1, 5.0), 1)

    def _call_for(
        self, levers: tuple[Lever, ...], present: list[int], notches: NotchPlan, state: State, now: Approach
    ) -> PilotCall:
        changes, orders = [], []
        for lever, before, after in zip(levers, present, notches, strict=True):
            old = None if before == UNSET else lever.notches[before]
            changes.append(reasons.LeverChange(lever, old, lever.notches[after]))
            if after != before:
                orders.append(lever.orders[after])
        return PilotCall(reasons.reason_for(changes, state, now), tuple(orders))


def _is_on_fenders(now: Approach) -> bool:
    return max(now.bow_m, now.stern_m) < ON_FENDERS


def _order_cost(memory: TaskMemory) -> float:
    """Return the factor on the price of orders. It rises when he has given many in the task, or several just now."""
    return math.exp(memory.excess_orders / EXCESS_SCALE) * max(memory.recent_orders / USUAL_BURST, 1.0) ** 2


def _plan_key(lever: Lever) -> str:
    """Return the key of a lever in the remembered plan. It differs whenever the notches do."""
    return f"{lever.orders[0]} to {lever.orders[-1]}"
