"""Points for the other crewed ships. They have no objectives, so only accidents, landings and partings count."""

import dataclasses

from msgspec.structs import replace

from scenarios.definition.scenario import Scenario
from scenarios.definition.schema import Description
from scenarios.scoring.examiner import Examiner, Marks
from scenarios.scoring.points import running_score
from sim.readings.published import Entry


class OtherScores:
    """They are read from the bell books, so there is nothing to save."""

    def __init__(self, scenario: Scenario) -> None:
        plan, count = scenario.plan, len(scenario.others)
        unexamined = dataclasses.replace(scenario, plan=Description(ship=plan.ship, berths=plan.berths))
        self._examiners = [Examiner(unexamined, Marks()) for _ in range(count)]
        self._entries_read = [0] * count
        self._scores = [running_score(examiner, 0.0) for examiner in self._examiners]

    def scores(self, books: list[list[Entry]]) -> list[int]:
        """`books` are every vessel's, with own ship's first."""
        for index, examiner in enumerate(self._examiners):
            vessel, book = index + 1, books[index + 1]
            if fresh := book[self._entries_read[index] :]:
                for entry in fresh:
                    if entry.vessel == vessel:
                        examiner.note(replace(entry, vessel=0))
                self._entries_read[index], self._scores[index] = len(book), running_score(examiner, 0.0)
        return self._scores
