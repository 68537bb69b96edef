"""How the instructor's orders, and a script's, are entered in the bell books."""

from sim import orders
from sim.base.errors import OrderRefused
from sim.orders import directives

FOR_ALL = directives.Conditions | directives.Withhold | directives.Message | directives.Marker


def is_unseen(order: orders.Order, *, alarms_changed: bool) -> bool:
    """Whether the bridge is not to be told of it. A blackout is told, and so is the repair of what it has met."""
    return isinstance(order, directives.Unannounced) and not alarms_changed


def is_refusal_unseen(text: str) -> bool:
    """A surprise that a script could not spring is still no business of the bridge's."""
    try:
        return isinstance(orders.parse(text), directives.Interference)
    except OrderRefused:
        return False
