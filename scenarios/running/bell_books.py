"""Whose bell books an entry goes in. Every vessel keeps her own."""

from scenarios.definition.scenario import Scenario
from scenarios.recording.lines import Logged
from sim.readings.published import Entry


class BellBooks:
    def __init__(self, scenario: Scenario) -> None:
        self._names, tugs = scenario.names, scenario.plan.tugs
        self.books: list[list[Entry]] = [[] for _ in self._names]
        self._call_signs = {
            f"{tug.station.capitalize()} tug": index for index, tug in enumerate(tugs, len(self._names) - len(tugs))
        }

    def enter(self, line: Logged) -> None:
        for vessel, book in enumerate(self.books):
            if line.is_for(vessel):
                book.append(line.entry)

    def addressed(self, entry: Entry, said: str = "", *, to_all: bool = False) -> Logged:
        """An order to a tug, and whatever she reports, begins with her call sign and goes in her book too."""
        readers = {entry.vessel}
        for sentence in entry.text.split(". "):  # an order to several tugs has one for each
            readers |= {tug for sign, tug in self._call_signs.items() if sentence.startswith(sign)}
        if to_all:
            readers = set(range(len(self.books)))
        return Logged(entry, said, tuple(sorted(readers)) if len(readers) > 1 else ())

    def signal(self, order: Entry) -> Logged | None:
        """What the others hear when a vessel obeys an order to sound her whistle."""
        hearers = tuple(vessel for vessel in range(len(self.books)) if vessel != order.vessel)
        if not hearers:
            return None
        text = f"{self._names[order.vessel]} sounds {order.text.removeprefix('Sound ')}"
        return Logged(Entry(order.tick, "signal", text, vessel=order.vessel), books=hearers)
