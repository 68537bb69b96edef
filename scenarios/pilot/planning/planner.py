"""The planner chooses the orders for the next few minutes.

Each round sails the plan on the full model, which is called a rollout. `search` then judges some hundreds of variations
on a model linearised about that rollout. The best one is the next round's plan, and is kept only if its own rollout
costs less. Every order has a price, so the pilot gives few.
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
CANDIDATES_A_LEVER = 200  # between one rollout and the next
LEAST_SAVING = 0.5  # that a candidate must promise, to be worth a rollout

_PRICE = {"helm": 2.5, "engine": 3.0, "drive": 2.0, "thruster": 2.0, "tug": 3.0}
_EFFORT = {"helm": 0.015, "engine": 0.06, "drive": 0.0, "thruster": 0.02, "tug": 0.005}
_MARK = 0.2  # about the share of her service revolutions between one mark of the telegraph and the next


class OrderPlanner:
    """A planner improves plans for one ship, with one set of levers, in one depth of water."""

    def __init__(self, lookahead: Lookahead, groups: tuple[LeverGroup, ...], depth_ratio: float) -> None:
        self.lookahead, self.groups = lookahead, groups
        self.levers = tuple(lever for group in groups for lever in group)
        self._linear = linear_model_of(lookahead.real.ship, depth_ratio)
        self._accelerations = np.concatenate([self._accelerations_of(group, depth_ratio) for group in groups], axis=1)
        lever_models, first_row = [], 0
        for group in groups:
            counts = [len(lever.notches) for lever in group]
            lever_models += [
                self._lever_model(lever, first_row, math.prod(counts[index + 1 :]), lever is group[-1])
                for index, lever in enumerate(group)
            ]
            first_row += math.prod(counts)
        self._lever_models = record_array(LeverModel, lever_models)

    def improve(
        self, plan: NotchPlan, present: list[int], goal: BerthingGoal, berth: Floats, order_cost: float, rounds: int
    ) -> NotchPlan:
        """Return the best plan found in at most so many rounds.

        `present` is where the levers stand, and `order_cost` multiplies the price of every order. `berth` is the north
        and east of its mark, and her heading when she lies there.
        """
        self.lookahead.synchronise()
        for model, lever, notch in zip(self._lever_models, self.levers, present, strict=True):
            model.present, model.price = notch, order_cost * _PRICE[lever.gear]
            if lever.gear == "tug":
                model.working = -lever.side if self.lookahead.towage_of(lever).pushing else lever.side
        rng, plans = np.random.default_rng(self.lookahead.real.tick), np.empty((3, *plan.shape), np.int64)
        best, least = plan, math.inf
        for left in range(rounds, -1, -1):
            draws = rng.random((CANDIDATES_A_LEVER * len(self.levers) if left else 0, DRAWS + 1))
            rollout = self._roll_out(plan, present, berth)
            cost, promised = search_compiled(goal, self._lever_models, rollout, plans, draws)
            if cost < least:
                best, least = plan, cost
            if promised > least - LEAST_SAVING and rounds - left >= rounds // 3:
                break
            plan = plans[0].copy()
        return best

    def _roll_out(self, plan: NotchPlan, present: list[int], berth: Floats) -> Rollout:
        """Sail a plan on the full model, and linearise about its track."""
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
        track = self.lookahead.sail(orders, tugs)
        water, stride_s = self.lookahead.real.live.water, self.lookahead.stride_s
        (_, _, heading), (north, east, _) = track.T, np.diff(track.T) / stride_s
        headings, (_, _, berth_heading) = (heading[1:] + heading[:-1]) / 2, berth
        speeds = (north - water.north) * np.cos(headings) + (east - water.east) * np.sin(headings)
        cosine, sine = math.cos(berth_heading), math.sin(berth_heading)
        places = (track - berth) @ np.array([[cosine, -sine, 0], [sine, cosine, 0], [0, 0, 1]])
        state_matrices, input_matrices = transition_matrices(self._linear, speeds, headings - berth_heading, stride_s)
        accelerations = self._linear.interpolate(self._accelerations, speeds)
        own_accelerations, deviations = np.zeros((STRIDES, 3)), np.zeros((STRIDES + 1, 6))
        return Rollout(plan, places, accelerations, state_matrices, input_matrices, own_accelerations, deviations)

    def _lever_model(self, lever: Lever, first_row: int, rows_a_notch: int, ends_group: bool) -> LeverModel:
        ship, stride_s = self.lookahead.real.ship.model, self.lookahead.stride_s
        model = blank_record(LeverModel)
        model.count, model.neutral, model.effort = len(lever.notches), lever.neutral, _EFFORT[lever.gear]
        model.first_row, model.rows_a_notch, model.ends_group = first_row, rows_a_notch, ends_group
        between = (lever.notches[-1] - lever.notches[0]) / (len(lever.notches) - 1)
        match lever.gear:
            case "helm":
                rate = (ship.rudders[0].rate if len(ship.rudders) else ship.propellers[0].slew_rate) / DEGREE
            case "drive":
                rate, model.goes_round = max(screw.slew_rate for screw in ship.propellers) / DEGREE, True
            case "engine":
                rate = ship.engine.rate / _MARK
                model.start = 0.0 if ship.propellers[0].controllable else ship.engine.start_time / stride_s
            case "thruster":
                rate = 4 / (THRUSTER_RUN_UP * ship.hull.pace)
            case "tug":
                rate = 4 / (BUILD_UP_TIME * self.lookahead.tug_of(lever).pace)
                model.effort *= between**2
                model.changing_over = CHANGING_OVER_S / stride_s
        model.rate = rate * stride_s / between
        return model

    def _accelerations_of(self, group: LeverGroup, depth_ratio: float) -> Floats:
        lever = group[0]
        if lever.gear != "tug":
            return lever_accelerations(self.lookahead.real.ship, depth_ratio, group)
        tug = self.lookahead.tug_of(lever)
        forces = np.array(lever.notches) * tug.bollard_pull / 4
        arms = np.where(forces * lever.side > 0, tug.lead_x, tug.push_x)
        accelerations = np.column_stack([forces, forces * arms]) @ self._linear.inverse_mass
        return np.broadcast_to(accelerations, (len(self._linear.speeds), *accelerations.shape))
