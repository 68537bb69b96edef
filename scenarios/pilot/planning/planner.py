"""Choosing the next few minutes' orders.

He rehearses his plan on the real model. By his feel for her he then judges some hundreds of variations on it, rehearses
the best, and keeps it only if it really is better. Every order has a price, so he gives few.
"""

import math

import numpy as np

from scenarios.pilot.levers import Lever, LeverGroup
from scenarios.pilot.planning.berthing_cost import BerthingGoal
from scenarios.pilot.planning.linear_model import lever_accelerations, linear_model_of, transition_matrices
from scenarios.pilot.planning.lookahead import CHANGING_OVER_S, Lookahead
from scenarios.pilot.planning.search import DRAWS, LeverModel, NotchPlan, Rollout, search_compiled
from sim.base.kernel import Floats
from sim.base.kernel_records import blank_record, record_array
from sim.base.units import DEGREE
from sim.physics.machinery.plant import THRUSTER_RUN_UP
from sim.physics.tug_master.master import BUILD_UP_TIME

STRIDES = 20
CANDIDATES_A_LEVER = 200  # between one rehearsal and the next
LEAST_SAVING = 0.5  # the least that an idea must promise to save

_PRICE = {"helm": 2.5, "engine": 3.0, "drive": 2.0, "thruster": 2.0, "tug": 3.0}
_EFFORT = {"helm": 0.015, "engine": 0.06, "drive": 0.0, "thruster": 0.02, "tug": 0.005}
_MARK = 0.2  # about the share of her service revolutions between one mark of the telegraph and the next


class OrderPlanner:
    def __init__(self, rehearsal: Lookahead, groups: tuple[LeverGroup, ...], depth_ratio: float) -> None:
        self.lookahead, self.groups = rehearsal, groups
        self.levers = tuple(lever for group in groups for lever in group)
        self._linear = linear_model_of(rehearsal.real.ship, depth_ratio)
        self._accelerations = np.concatenate([self._accelerations_of(group, depth_ratio) for group in groups], axis=1)
        controls, first_row = [], 0
        for group in groups:
            counts = [len(lever.notches) for lever in group]
            controls += [
                self._lever_model(lever, first_row, math.prod(counts[index + 1 :]), lever is group[-1])
                for index, lever in enumerate(group)
            ]
            first_row += math.prod(counts)
        self._lever_models = record_array(LeverModel, controls)

    def improve(
        self, plan: NotchPlan, present: list[int], aim: BerthingGoal, berth: Floats, dearness: float, rounds: int
    ) -> NotchPlan:
        """`present` is where the levers stand, and `dearness` multiplies the price of every order.

        `berth` is the north and east of its mark, and her heading when she lies there.
        """
        self.lookahead.synchronise()
        for control, lever, notch in zip(self._lever_models, self.levers, present, strict=True):
            control.present, control.price = notch, dearness * _PRICE[lever.gear]
            if lever.gear == "tug":
                control.working = -lever.side if self.lookahead.towage_of(lever).pushing else lever.side
        dice, plans = np.random.default_rng(self.lookahead.real.tick), np.empty((3, *plan.shape), np.int64)
        best, least = plan, math.inf
        for left in range(rounds, -1, -1):
            throws = dice.random((CANDIDATES_A_LEVER * len(self.levers) if left else 0, DRAWS + 1))
            cost, promised = search_compiled(
                aim, self._lever_models, self._roll_out(plan, present, berth), plans, throws
            )
            if cost < least:
                best, least = plan, cost
            if promised > least - LEAST_SAVING and rounds - left >= rounds // 3:
                break
            plan = plans[0].copy()
        return best

    def _roll_out(self, plan: NotchPlan, present: list[int], berth: Floats) -> Rollout:
        orders: list[list[str]] = [[] for _ in range(STRIDES)]
        tugs = []
        for lever, before, notches in zip(self.levers, present, plan.tolist(), strict=True):
            if lever.gear == "tug":
                tugs.append((lever, notches))
                continue
            for stride, notch in enumerate(notches):
                if notch != before:
                    orders[stride].append(lever.orders[notch])
                before = notch
        track, water, stride_s = (
            self.lookahead.sail(orders, tugs),
            self.lookahead.real.live.water,
            self.lookahead.stride_s,
        )
        headings, (north, east, _) = (track[1:, 2] + track[:-1, 2]) / 2, np.diff(track.T) / stride_s
        speeds = (north - water.north) * np.cos(headings) + (east - water.east) * np.sin(headings)
        cosine, sine = math.cos(berth[2]), math.sin(berth[2])
        places = (track - berth) @ np.array([[cosine, -sine, 0], [sine, cosine, 0], [0, 0, 1]])
        carried, pushed = transition_matrices(self._linear, speeds, headings - berth[2], stride_s)
        answers = self._linear.interpolate(self._accelerations, speeds)
        return Rollout(plan, places, answers, carried, pushed, np.zeros((STRIDES, 3)), np.zeros((STRIDES + 1, 6)))

    def _lever_model(self, lever: Lever, first_row: int, rows_a_notch: int, ends_group: bool) -> LeverModel:
        model, stride_s = self.lookahead.real.ship.model, self.lookahead.stride_s
        control = blank_record(LeverModel)
        control.count, control.neutral, control.effort = len(lever.notches), lever.neutral, _EFFORT[lever.gear]
        control.first_row, control.rows_a_notch, control.ends_group = first_row, rows_a_notch, ends_group
        between = (lever.notches[-1] - lever.notches[0]) / (len(lever.notches) - 1)
        match lever.gear:
            case "helm":
                rate = (model.rudders[0].rate if len(model.rudders) else model.propellers[0].slew_rate) / DEGREE
            case "drive":
                rate, control.goes_round = max(screw.slew_rate for screw in model.propellers) / DEGREE, True
            case "engine":
                rate = model.engine.rate / _MARK
                control.start = 0.0 if model.propellers[0].controllable else model.engine.start_time / stride_s
            case "thruster":
                rate = 4 / (THRUSTER_RUN_UP * model.hull.pace)
            case "tug":
                rate = 4 / (BUILD_UP_TIME * self.lookahead.tug_of(lever).pace)
                control.effort *= between**2
                control.changing_over = CHANGING_OVER_S / stride_s
        control.rate = rate * stride_s / between
        return control

    def _accelerations_of(self, group: LeverGroup, depth_ratio: float) -> Floats:
        lever = group[0]
        if lever.gear != "tug":
            return lever_accelerations(self.lookahead.real.ship, depth_ratio, group)
        tug = self.lookahead.tug_of(lever)
        forces = np.array(lever.notches) * tug.bollard_pull / 4
        arms = np.where(forces * lever.side > 0, tug.lead_x, tug.push_x)
        answers = np.column_stack([forces, forces * arms]) @ self._linear.inverse_mass
        return np.broadcast_to(answers, (len(self._linear.speeds), *answers.shape))
