"""Conducting a sweep from end to end: its journal, its crew and its progress."""

import uuid
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager

from scenarios.running.run import Run
from scenarios.sweep.cargo import release
from scenarios.sweep.cluster import Cluster
from scenarios.sweep.crews import Crew, OwnProcess, Processes, cores
from scenarios.sweep.findings import Findings
from scenarios.sweep.journal import Journal
from scenarios.sweep.sailing import Sailing
from scenarios.sweep.study import Study
from sim.base.kernel import is_cached
from sim.commands.console import note, note_first_start, progress_bar
from sim.physics.step import advance_compiled


@contextmanager
def conducted(
    study: Study,
    jobs: int | None = None,
    scheduler: str = "",
    watcher: Callable[[int], None] | None = None,
    resume: bool = True,
) -> Iterator[Findings]:
    """The journal is kept until the findings have been used. `watcher` is told how many runs are done."""
    identity = release().encode() + study.identity if resume else uuid.uuid4().bytes
    journal, is_finished, told = Journal(identity), False, -1
    try:
        if len(journal):
            note(f"Going on with a sweep that was stopped: {len(journal):,} runs are done.")
        label = f"Sailing {'up to ' if study.limit else ''}{study.most_runs:,} runs"
        with closing(_crew_for(study, jobs, scheduler)) as crew, progress_bar(label) as show:

            def progress(done: int) -> None:
                nonlocal told
                if (percent := 100 * done // study.most_runs) != told:
                    show((told := percent) / 100)
                if watcher:
                    watcher(done)

            progress(len(journal))
            conditions = Sailing(study, journal, crew, progress).sail()
        findings = Findings(study, journal, conditions)
        if len(machines := {outcome.machine for _, outcome in findings.outcomes()} - {""}) > 1:
            note(f"Note: the workers differ, so their last digits may too: {'; '.join(sorted(machines))}.")
        yield findings
        is_finished = True
    finally:
        journal.close(is_finished=is_finished or not resume)


def _crew_for(study: Study, jobs: int | None, scheduler: str) -> Crew:
    if scheduler:
        return Cluster(study.cargo, scheduler)
    note_first_start(tugs=bool(study.scenario.plan.tugs))
    count = min(jobs or cores(), study.most_runs)
    if count == 1:
        return OwnProcess(study.cargo)
    if not is_cached(advance_compiled):
        Run(study.scenario, demo=True).pilot.get_ready()  # once here, and not in every worker
    return Processes(study.cargo, count)
