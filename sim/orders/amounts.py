"""The numbers in an order, and their limits."""

from sim.base.errors import OrderRefused
from sim.orders.kinds import POWERS
from sim.orders.tokens import Tokens
from sim.orders.vocabulary import Role

NUMBER = r"(\d+(?:\.\d+)?)"


def check_range(number: str | float, most: float, what: str, least: float = 0) -> float:
    if not least <= float(number) <= most:
        raise OrderRefused(f"{what} goes from {least:g} to {most:g}, not {float(number):g}.")
    return float(number)


def check_bearing(number: str | float | None) -> float | None:
    return None if number is None else check_range(number, 360, "A direction")


# JOINED How hard: the amounts that thrusters, tugs and sails share.

_SHARES = POWERS | {
    "dead slow": POWERS["minimum"], "slow": 0.25, "easy": 0.25, "1 third": 0.33, "2 thirds": 0.67, "hard": 1.0,
}  # fmt: skip
_LEAST_BARE_PERCENT = 5


def take_percentage(parts: Tokens, *units: str) -> float | None:
    """As a share."""
    percent = parts.take_number("%", *units)
    return None if percent is None else check_range(percent, 100, "A percentage") / 100


def take_power(parts: Tokens) -> float | None:
    """As a share of full. A bare number is a percentage."""
    if level := parts.take(Role.LEVEL, *_SHARES):
        return _SHARES[level]
    if (place := parts.find_number()) is not None:
        digits = parts.all[place].meaning
        if digits != "0" and (digits.startswith("0") or float(digits) < _LEAST_BARE_PERCENT):
            return None  # a bearing, a notch or a tug's number
    return take_percentage(parts, "")
