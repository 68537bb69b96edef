"""How hard: the amounts that thrusters, tugs and sails share."""

from sim.orders.amounts import within
from sim.orders.kinds import POWERS
from sim.orders.parts import Parts
from sim.orders.vocabulary import Role

_SHARES = POWERS | {
    "dead slow": POWERS["minimum"], "slow": 0.25, "easy": 0.25, "1 third": 0.33, "2 thirds": 0.67, "hard": 1.0,
}  # fmt: skip
_LEAST_BARE = 5


def take_percentage(parts: Parts, *units: str) -> float | None:
    """As a share."""
    percent = parts.take_number("%", *units)
    return None if percent is None else within(percent, 100, "A percentage") / 100


def take_power(parts: Parts) -> float | None:
    """As a share of full. A bare number is a percentage."""
    if level := parts.take(Role.LEVEL, *_SHARES):
        return _SHARES[level]
    if (place := parts.find_number()) is not None:
        digits = parts.all[place].meaning
        if digits != "0" and (digits.startswith("0") or float(digits) < _LEAST_BARE):
            return None  # a bearing, a notch or a tug's number
    return take_percentage(parts, "")
