"""Choosing the next few minutes' orders.

He rehearses his plan on the real model. By his feel for her he then judges some hundreds of variations on it, rehearses
the best, and keeps it only if it really is better. Every order has a price, so he gives few.
"""

import math

import numpy as np

from scenarios.pilot.levers import Group, Lever
from scenarios.pilot.planning.berthing import Aim
from scenarios.pilot.planning.feel import answers_to, feel_of, response
from scenarios.pilot.planning.lever_costs import Control
from scenarios.pilot.planning.rehearsal import CHANGING_OVER_S, Rehearsal
from scenarios.pilot.planning.search import Rehearsed, search_compiled
from scenarios.pilot.planning.variations import THROWS, Notches
from sim.base.kernel import Floats
from sim.base.kernel_records import blank, table
from sim.base.units import DEGREE
from sim.physics.machinery.thruster_drive import RUN_UP
from sim.physics.tug_master.master import BUILDING_UP

STRIDES = 20
IDEAS_A_LEVER = 200  # between one rehearsal and the next
WORTH_REHEARSING = 0.5  # the least that an idea must promise to save

_PRICE = {"helm": 2.5, "engine": 3.0, "drive": 2.0, "thruster": 2.0, "tug": 3.0}
_EFFORT = {"helm": 0.015, "engine": 0.06, "drive": 0.0, "thruster": 0.02, "tug": 0.005}
_MARK = 0.2  # about the share of her service revolutions between one mark of the telegraph and the next


class Planner:
    def __init__(self, rehearsal: Rehearsal, groups: tuple[Group, ...], depth_ratio: float) -> None:
        self.rehearsal, self.groups = rehearsal, groups
        self.levers = tuple(lever for group in groups for lever in group)
        self._feel = feel_of(rehearsal.real.ship, depth_ratio)
        self._answers = np.concatenate([self._answers_to(group, depth_ratio) for group in groups], axis=1)
        controls, first_row = [], 0
        for group in groups:
            counts = [len(lever.notches) for lever in group]
            controls += [
                self._control(lever, first_row, math.prod(counts[index + 1 :]), lever is group[-1])
                for index, lever in enumerate(group)
            ]
            first_row += math.prod(counts)
        self._controls = table(Control, controls)

    def improve(
        self, plan: Notches, present: list[int], aim: Aim, berth: Floats, dearness: float, rounds: int
    ) -> Notches:
        """`present` is where the levers stand, and `dearness` multiplies the price of every order.

        `berth` is the north and east of its mark, and her heading when she lies there.
        """
        self.rehearsal.look()
        for control, lever, notch in zip(self._controls, self.levers, present, strict=True):
            control.present, control.price = notch, dearness * _PRICE[lever.gear]
            if lever.gear == "tug":
                control.working = -lever.side if self.rehearsal.towage_of(lever).pushing else lever.side
        dice, plans = np.random.default_rng(self.rehearsal.real.tick), np.empty((3, *plan.shape), np.int64)
        best, least = plan, math.inf
        for left in range(rounds, -1, -1):
            throws = dice.random((IDEAS_A_LEVER * len(self.levers) if left else 0, THROWS + 1))
            cost, promised = search_compiled(aim, self._controls, self._rehearse(plan, present, berth), plans, throws)
            if cost < least:
                best, least = plan, cost
            if promised > least - WORTH_REHEARSING and rounds - left >= rounds // 3:
                break
            plan = plans[0].copy()
        return best

    def _rehearse(self, plan: Notches, present: list[int], berth: Floats) -> Rehearsed:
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
            self.rehearsal.sail(orders, tugs),
            self.rehearsal.real.live.water,
            self.rehearsal.stride_s,
        )
        headings, (north, east, _) = (track[1:, 2] + track[:-1, 2]) / 2, np.diff(track.T) / stride_s
        speeds = (north - water.north) * np.cos(headings) + (east - water.east) * np.sin(headings)
        cosine, sine = math.cos(berth[2]), math.sin(berth[2])
        places = (track - berth) @ np.array([[cosine, -sine, 0], [sine, cosine, 0], [0, 0, 1]])
        carried, pushed = response(self._feel, speeds, headings - berth[2], stride_s)
        answers = self._feel.at(self._answers, speeds)
        return Rehearsed(plan, places, answers, carried, pushed, np.zeros((STRIDES, 3)), np.zeros((STRIDES + 1, 6)))

    def _control(self, lever: Lever, first_row: int, rows_a_notch: int, ends_group: bool) -> Control:
        model, stride_s = self.rehearsal.real.ship.model, self.rehearsal.stride_s
        control = blank(Control)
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
                rate = 4 / (RUN_UP * model.hull.pace)
            case "tug":
                rate = 4 / (BUILDING_UP * self.rehearsal.tug_of(lever).pace)
                control.effort *= between**2
                control.changing_over = CHANGING_OVER_S / stride_s
        control.rate = rate * stride_s / between
        return control

    def _answers_to(self, group: Group, depth_ratio: float) -> Floats:
        lever = group[0]
        if lever.gear != "tug":
            return answers_to(self.rehearsal.real.ship, depth_ratio, group)
        tug = self.rehearsal.tug_of(lever)
        forces = np.array(lever.notches) * tug.bollard_pull / 4
        arms = np.where(forces * lever.side > 0, tug.lead_x, tug.push_x)
        answers = np.column_stack([forces, forces * arms]) @ self._feel.yielding
        return np.broadcast_to(answers, (len(self._feel.speeds), *answers.shape))
