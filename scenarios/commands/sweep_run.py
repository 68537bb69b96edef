"""This module runs a sweep from end to end, with its progress bar, and words its findings for the terminal."""

import uuid
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager

from scenarios.running.run import Run
from scenarios.sweep.executors import DaskExecutor, Executor, ProcessExecutor, SerialExecutor, usable_cores
from scenarios.sweep.findings import CAUTION, UNITS, Findings
from scenarios.sweep.plan import SweepPlan
from scenarios.sweep.runner import Journal, sail_plan
from scenarios.sweep.worker import release
from sim.base.kernel import is_cached
from sim.commands.console import note, note_first_start, progress_bar, tabulate
from sim.physics.step import advance_compiled

_MOST_PRINTED = 40


@contextmanager
def run_sweep(
    plan: SweepPlan,
    jobs: int | None = None,
    scheduler: str = "",
    watcher: Callable[[int], None] | None = None,
    resume: bool = True,
) -> Iterator[Findings]:
    """Sail a plan and yield its findings, keeping the journal until they are used. `watcher` is told the runs done."""
    identity = release().encode() + plan.identity if resume else uuid.uuid4().bytes
    journal, is_finished, shown_percent = Journal(identity), False, -1
    try:
        if len(journal):
            note(f"Going on with a sweep that was stopped: {len(journal):,} runs are done.")
        label = f"Sailing {'up to ' if plan.limit else ''}{plan.most_runs:,} runs"
        with closing(_choose_executor(plan, jobs, scheduler)) as executor, progress_bar(label) as show:

            def progress(done: int) -> None:
                nonlocal shown_percent
                if (percent := 100 * done // plan.most_runs) != shown_percent:
                    shown_percent = percent
                    show(percent / 100)
                if watcher:
                    watcher(done)

            progress(len(journal))
            conditions = sail_plan(plan, journal, executor, progress)
        findings = Findings(plan, journal, conditions)
        if len(machines := {outcome.machine for _, outcome in findings.outcomes()} - {""}) > 1:
            note(f"Note: the workers differ, so their last digits may too: {'; '.join(sorted(machines))}.")
        yield findings
        is_finished = True
    finally:
        journal.close(is_finished=is_finished or not resume)


def _choose_executor(plan: SweepPlan, jobs: int | None, scheduler: str) -> Executor:
    if scheduler:
        return DaskExecutor(plan.payload, scheduler)
    note_first_start(tugs=bool(plan.scenario.spec.tugs))
    count = min(jobs or usable_cores(), plan.most_runs)
    if count == 1:
        return SerialExecutor(plan.payload)
    if not is_cached(advance_compiled):
        Run(plan.scenario, demo=True).pilot.warm_up()  # once here, and not in every worker
    return ProcessExecutor(plan.payload, count)


def findings_lines(findings: Findings) -> list[str]:
    """Return the tables and the totals that `sweep` prints."""
    rows: list[tuple[str, ...]]
    plan, limits, lines = findings.plan, findings.limits(), []
    if len(findings.table) <= _MOST_PRINTED and not (plan.limit and limits):
        rows = [(*f.condition.values(), f.verdict, f"{f.goes} of {f.runs}", f.why) for f in findings.table]
        lines += [tabulate((*(each.name for each in plan.keys), "", "Runs", "Why not"), rows), ""]
    if 0 < len(limits) <= _MOST_PRINTED:
        unit = UNITS[findings.strength_key]
        rows = [(each.series, f"{each.direction_deg:03.0f}°", each.in_words(unit)) for each in limits]
        lines += [tabulate(("", "Direction", f"Limit of {findings.strength_key}"), rows), ""]
    if plan.limit and (hardest := findings.hardest_goes()):
        rows = [(others, value or "none") for others, value in hardest.items()]
        lines += [tabulate(("", f"Limit of {plan.limit.name}"), rows), ""]
    runs, passed, goes, errors = map(findings.total, ("runs", "passed", "goes", "errors"))
    lines.append(f"Of {runs:,} runs, {passed:,} passed the exercise, and {goes:,} also met the port's criteria.")
    if errors:
        lines.append(f"{errors:,} could not be sailed. {next(f.why for f in findings.table if f.errors)}")
    return [*lines, CAUTION] if goes < runs else lines
