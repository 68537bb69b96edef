"""The numbers in an order, and their limits."""

from sim.base.errors import OrderRefused

NUMBER = r"(\d+(?:\.\d+)?)"


def within(number: str | float, most: float, what: str, least: float = 0) -> float:
    if not least <= float(number) <= most:
        raise OrderRefused(f"{what} goes from {least:g} to {most:g}, not {float(number):g}.")
    return float(number)


def bearing(number: str | float | None) -> float | None:
    return None if number is None else within(number, 360, "A direction")
