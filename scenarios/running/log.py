"""Whose bell books an entry goes in. Every vessel keeps her own."""

from msgspec.structs import replace

from scenarios.definition.scenario import Scenario
from scenarios.recording.lines import EntryLine
from sim import orders
from sim.base.errors import OrderRefused
from sim.orders import directives
from sim.orders.crew.calls import name_of_signal
from sim.readings.published import Entry

# JOINED How the instructor's orders, and a script's, are entered in the bell books.

ORDERS_FOR_ALL = directives.ConditionsChange | directives.Withhold | directives.Message | directives.Marker


def is_unseen(order: orders.Order, *, alarms_changed: bool) -> bool:
    """Whether the bridge is not to be told of it. A blackout is told, and so is the repair of what it has met."""
    return isinstance(order, directives.Unannounced) and not alarms_changed


def is_refusal_unseen(text: str) -> bool:
    """A surprise that a script could not spring is still no business of the bridge's."""
    try:
        return isinstance(orders.parse(text), directives.Interference)
    except OrderRefused:
        return False


class BellBooks:
    def __init__(self, scenario: Scenario) -> None:
        self._names, tugs = scenario.names, scenario.spec.tugs
        self.books: list[list[Entry]] = [[] for _ in self._names]
        self._tugs = {str(tug.station): index for index, tug in enumerate(tugs, len(self._names) - len(tugs))}

    def enter(self, line: EntryLine) -> None:
        for vessel, book in enumerate(self.books):
            if line.is_for(vessel):
                book.append(line.entry)

    def addressed(self, entry: Entry, said: str = "", *, to_all: bool = False) -> EntryLine:
        """Return the entry with the books that it goes in: its own vessel's, and those of the tugs that it names."""
        readers = {entry.vessel, *(self._tugs[station] for station in entry.tugs)}
        if to_all:
            readers = set(range(len(self.books)))
        return EntryLine(entry, said, tuple(sorted(readers)) if len(readers) > 1 else ())

    def signal(self, order: orders.Whistle | orders.Bell, sounded: Entry) -> EntryLine | None:
        """Return what the other vessels hear of a signal that one has sounded, or None if she is alone."""
        hearers = tuple(vessel for vessel in range(len(self.books)) if vessel != sounded.vessel)
        if not hearers:
            return None
        text = f"{self._names[sounded.vessel]} sounds {name_of_signal(order)}"
        return EntryLine(replace(sounded, kind="signal", text=text, by=""), books=hearers)
