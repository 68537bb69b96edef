"""Sound signals, as they are repeated back. The words are an order themselves, and are read again by whoever hears."""

import itertools

from sim import orders

_LENGTHS = {".": "short", "-": "prolonged"}


def whistle(order: orders.Whistle) -> str:
    if order.blasts == "-":
        return "Sound prolonged blast"
    runs = [(len(list(run)), _LENGTHS[blast]) for blast, run in itertools.groupby(order.blasts)]
    *others, last = (f"{count} {length}" for count, length in runs)
    listed = f"{', '.join(others)} and {last}" if others else last
    return f"Sound {listed} {'blasts' if runs[-1][0] > 1 else 'blast'}"


def bell(order: orders.Bell) -> str:
    return f"Sound the {'aground' if order.is_aground else 'anchor'} bell"
