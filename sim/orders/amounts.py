"""The numbers in an order are read here, and checked against their limits."""

from sim.base.errors import OrderRefused
from sim.orders.kinds import POWERS
from sim.orders.tokens import Tokens
from sim.orders.vocabulary import Role

NUMBER = r"(\d+(?:\.\d+)?)"
_SHARES = POWERS | {
    "dead slow": POWERS["minimum"], "slow": 0.25, "easy": 0.25, "1 third": 0.33, "2 thirds": 0.67, "hard": 1.0,
}  # fmt: skip
_LEAST_BARE_PERCENT = 5


def check_range(number: str | float, most: float, what: str, least: float = 0) -> float:
    """Return the number as a float, or refuse the order if it is out of range. `what` begins the message."""
    if not least <= float(number) <= most:
        raise OrderRefused(f"{what} goes from {least:g} to {most:g}, not {float(number):g}.")
    return float(number)


def check_bearing(number: str | float | None) -> float | None:
    return None if number is None else check_range(number, 360, "A direction")


def take_percentage(tokens: Tokens, *units: str) -> float | None:
    """Take a percentage, and return it as a share."""
    percent = tokens.take_number("%", *units)
    return None if percent is None else check_range(percent, 100, "A percentage") / 100


def take_power(tokens: Tokens) -> float | None:
    """Take the power of a thruster, tug or sail, and return it as a share of full. A bare number is a percentage."""
    if level := tokens.take(Role.LEVEL, *_SHARES):
        return _SHARES[level]
    if (place := tokens.find_number()) is not None:
        digits = tokens.all[place].meaning
        if digits != "0" and (digits.startswith("0") or float(digits) < _LEAST_BARE_PERCENT):
            return None  # a bearing, a notch or a tug's number
    return take_percentage(tokens, "")
