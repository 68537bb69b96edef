"""Conducting a sweep from end to end: its journal, its crew and its progress."""

import uuid
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager

from scenarios.running.run import Run
from scenarios.sweep.executors import DaskExecutor, Executor, ProcessExecutor, SerialExecutor, usable_cores
from scenarios.sweep.findings import Findings
from scenarios.sweep.plan import SweepPlan
from scenarios.sweep.runner import Journal, Sailing
from scenarios.sweep.tables import CAUTION, UNITS, limit_in_words, verdict_of
from scenarios.sweep.worker import release
from sim.base.kernel import is_cached
from sim.commands.console import note, note_first_start, progress_bar, tabulate
from sim.physics.step import advance_compiled

_MOST_PRINTED = 40


def findings_lines(findings: Findings) -> list[str]:
    rows: list[tuple[str, ...]]
    study, limits, words = findings.plan, findings.limits(), []
    if len(findings.table) <= _MOST_PRINTED and not (study.limit and limits):
        rows = [(*f.condition.values(), verdict_of(f), f"{f.goes} of {f.runs}", f.why) for f in findings.table]
        words += [tabulate((*(each.name for each in study.keys), "", "Runs", "Why not"), rows), ""]
    if 0 < len(limits) <= _MOST_PRINTED:
        rows = [
            (each.series, f"{each.direction_deg:03.0f}°", limit_in_words(each, UNITS[findings.strength_key]))
            for each in limits
        ]
        words += [tabulate(("", "Direction", f"Limit of {findings.strength_key}"), rows), ""]
    if study.limit and (hardest := findings.hardest_goes()):
        rows = [(others, value or "none") for others, value in hardest.items()]
        words += [tabulate(("", f"Limit of {study.limit.name}"), rows), ""]
    runs, passed, goes, errors = map(findings.total, ("runs", "passed", "goes", "errors"))
    words.append(f"Of {runs:,} runs, {passed:,} passed the exercise, and {goes:,} also met the port's criteria.")
    if errors:
        words.append(f"{errors:,} could not be sailed. {next(f.why for f in findings.table if f.errors)}")
    return [*words, CAUTION] if goes < runs else words


@contextmanager
def run_sweep(
    study: SweepPlan,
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
        with closing(_choose_executor(study, jobs, scheduler)) as crew, progress_bar(label) as show:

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


def _choose_executor(study: SweepPlan, jobs: int | None, scheduler: str) -> Executor:
    if scheduler:
        return DaskExecutor(study.payload, scheduler)
    note_first_start(tugs=bool(study.scenario.spec.tugs))
    count = min(jobs or usable_cores(), study.most_runs)
    if count == 1:
        return SerialExecutor(study.payload)
    if not is_cached(advance_compiled):
        Run(study.scenario, demo=True).pilot.warm_up()  # once here, and not in every worker
    return ProcessExecutor(study.payload, count)
