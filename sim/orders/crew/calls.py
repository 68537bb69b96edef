"""signals are put into words here, for the read-back and for the bell books of those who hear them."""

import itertools

from sim import orders

_LENGTHS = {".": "short", "-": "prolonged"}


def name_of_signal(order: orders.Whistle | orders.Bell) -> str:
    """Return words such as "2 short blasts" or "the anchor bell"."""
    if isinstance(order, orders.Bell):
        return f"the {'aground' if order.is_aground else 'anchor'} bell"
    if order.blasts == "-":
        return "prolonged blast"
    runs = [(len(list(run)), _LENGTHS[blast]) for blast, run in itertools.groupby(order.blasts)]
    *others, last = (f"{count} {length}" for count, length in runs)
    listed = f"{', '.join(others)} and {last}" if others else last
    return f"{listed} {'blasts' if runs[-1][0] > 1 else 'blast'}"
