from scenarios.debrief.classes.reading import Results
from scenarios.debrief.classes.tables import _NO_NAME, _score, _who
from sim.commands.console import tabulate


def words_of(results: Results) -> list[str]:
    runs = [
        (
            _who(run),
            run.exercise,
            run.date,
            run.result,
            _score(run.score),
            "\n".join(run.faults),
            "\n".join(run.remarks),
        )
        for run in results.runs
    ]
    standings = [
        (one.pupil or _NO_NAME, one.exercise, one.attempts, _score(one.best), one.result, "\n".join(one.remarks))
        for one in results.standings
    ]
    return [
        tabulate(("Pupil", "Exercise", "Date", "Result", "Score", "Main faults", "Remarks"), runs),
        "",
        tabulate(("Pupil", "Exercise", "Attempts", "Best", "Result", "Remarks"), standings),
    ]
