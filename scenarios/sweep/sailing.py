"""Getting a study's runs sailed: all of them, or just those that close in on a limit."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from scenarios.definition.overrides import Changes
from scenarios.sweep.crews import Crew, Job
from scenarios.sweep.journal import Journal
from scenarios.sweep.ranges import Range
from scenarios.sweep.study import Study, Trip
from scenarios.sweep.worker import OTHER_RELEASE
from sim.base.errors import InputError


@dataclass
class _Search:
    """Halving the range of one condition, on the belief that a harder value is never easier."""

    condition: Changes
    goes: int  # the place among the values of the hardest that is known to be a go, or -1
    fails: int  # and of the easiest that is not
    tried: list[int]

    @property
    def middle(self) -> int:
        return (self.goes + self.fails) // 2


class Sailing:
    def __init__(self, study: Study, journal: Journal, crew: Crew, progress: Callable[[int], None]) -> None:
        """`progress` is told how many runs are done."""
        self._study, self._journal, self._crew, self._progress = study, journal, crew, progress

    def sail(self) -> list[Changes]:
        """Gives the conditions that were sailed, in an order that does not depend on who finished first."""
        if self._study.limit:
            return self._search(self._study.limit)
        conditions: list[Changes] = list(self._study.conditions())
        self._sail(conditions)
        return conditions

    def _search(self, limit: Range) -> list[Changes]:
        def probe(search: _Search, place: int) -> Changes:
            return {**search.condition, limit.name: limit.values[place]}

        searches = [_Search(condition, -1, len(limit.values), []) for condition in self._study.conditions()]
        while open_searches := [search for search in searches if search.fails - search.goes > 1]:
            self._sail([probe(search, search.middle) for search in open_searches])
            for search in open_searches:
                search.tried.append(middle := search.middle)
                if all(self._journal[trip.name].go for trip in self._study.trips(probe(search, middle))):
                    search.goes = middle
                else:
                    search.fails = middle
        return [probe(search, place) for search in searches for place in sorted(search.tried)]

    def _sail(self, conditions: Iterable[Changes]) -> None:
        trips = (trip for condition in conditions for trip in self._study.trips(condition))
        for name, outcome in self._crew.sail(self._jobs(trips)):
            self._journal.add(name, outcome)
            if self._journal[name].error == OTHER_RELEASE:
                raise InputError(f"{OTHER_RELEASE}, and would give other results. Install this one on every worker.")
            self._progress(len(self._journal))

    def _jobs(self, trips: Iterable[Trip]) -> Iterator[Job]:
        return ((trip.name, self._study.case_of(trip)) for trip in trips if trip.name not in self._journal)
