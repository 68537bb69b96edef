from scenarios.debrief.class_results import NO_NAME, ClassResults, format_score, pupil_label
from sim.commands.console import tabulate


def results_lines(results: ClassResults) -> list[str]:
    runs = [
        (
            pupil_label(run),
            run.exercise,
            run.date,
            run.result,
            format_score(run.score),
            "\n".join(run.faults),
            "\n".join(run.remarks),
        )
        for run in results.runs
    ]
    standings = [
        (one.pupil or NO_NAME, one.exercise, one.attempts, format_score(one.best), one.result, "\n".join(one.remarks))
        for one in results.standings
    ]
    return [
        tabulate(("Pupil", "Exercise", "Date", "Result", "Score", "Main faults", "Remarks"), runs),
        "",
        tabulate(("Pupil", "Exercise", "Attempts", "Best", "Result", "Remarks"), standings),
    ]
