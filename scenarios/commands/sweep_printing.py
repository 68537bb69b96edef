from scenarios.sweep.findings import Findings
from scenarios.sweep.tables import CAUTION, UNITS, limit_in_words, verdict_of
from sim.commands.console import tabulate

_MOST_PRINTED = 40


def words_of(findings: Findings) -> list[str]:
    rows: list[tuple[str, ...]]
    study, limits, words = findings.study, findings.limits(), []
    if len(findings.table) <= _MOST_PRINTED and not (study.limit and limits):
        rows = [(*f.condition.values(), verdict_of(f), f"{f.goes} of {f.runs}", f.why) for f in findings.table]
        words += [tabulate((*(each.name for each in study.keys), "", "Runs", "Why not"), rows), ""]
    if 0 < len(limits) <= _MOST_PRINTED:
        rows = [
            (each.series, f"{each.direction_deg:03.0f}°", limit_in_words(each, UNITS[findings.strength]))
            for each in limits
        ]
        words += [tabulate(("", "Direction", f"Limit of {findings.strength}"), rows), ""]
    if study.limit and (hardest := findings.hardest_goes()):
        rows = [(others, value or "none") for others, value in hardest.items()]
        words += [tabulate(("", f"Limit of {study.limit.name}"), rows), ""]
    runs, passed, goes, errors = map(findings.total, ("runs", "passed", "goes", "errors"))
    words.append(f"Of {runs:,} runs, {passed:,} passed the exercise, and {goes:,} also met the port's criteria.")
    if errors:
        words.append(f"{errors:,} could not be sailed. {next(f.why for f in findings.table if f.errors)}")
    return [*words, CAUTION] if goes < runs else words
