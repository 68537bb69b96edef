"""The pilot may react late and misjudge. His errors follow from the seed and the time, so a run can be repeated."""

import math
import random
from typing import NamedTuple

from scenarios.definition.schema import HumanError
from sim.base.kernel import mix
from sim.base.units import TICKS_PER_SECOND

_ERROR_PERIOD_S = 90.0  # one error of judgement blends into the next in this time
_LATENESS_SPREAD = 0.5  # the standard deviation of its logarithm


class Misjudgement(NamedTuple):
    """Each error is a share: of her distance off, of her speeds ahead and sideways, and of the wind's speed."""

    north: float = 0.0
    east: float = 0.0
    ahead: float = 0.0
    sideways: float = 0.0
    wind: float = 0.0


def lateness_s(errors: HumanError, seed: int, tick: int) -> int:
    """Return how late he gives the orders that he decides on at this tick, in whole seconds."""
    if not errors.reaction_s:
        return 0
    spread = random.Random(f"late {seed} {tick}").lognormvariate(-(_LATENESS_SPREAD**2) / 2, _LATENESS_SPREAD)
    return round(errors.reaction_s * spread)


def misjudgement(errors: HumanError, seed: int, tick: int) -> Misjudgement:
    """Return his errors of judgement at this tick."""
    if not errors.error_percent:
        return Misjudgement()
    period, share = divmod(tick / TICKS_PER_SECOND / _ERROR_PERIOD_S, 1)
    before, after = (random.Random(f"eye {seed} {period + later:.0f}") for later in (0, 1))
    size = errors.error_percent / 100 / math.hypot(share, 1 - share)  # a blend of two is smaller than either
    return Misjudgement(*(size * mix(before.gauss(), after.gauss(), share) for _ in Misjudgement._fields))
