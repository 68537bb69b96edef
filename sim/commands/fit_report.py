"""The `fit` command reports each figure before and after the fit, the factors, and what was set aside."""

from collections.abc import Iterator
from pathlib import Path

from sim.commands.console import note, report, tabulate
from sim.studies.fit.fitting import FitResult, TrialFigures
from sim.studies.fit.measurements import OVERSHOOTS, errors_of, group_target, mean_errors


def report_fit(result: FitResult, evidence: TrialFigures, output: Path, as_json: bool) -> None:
    """Print the report, and put its notes and warnings on standard error."""
    for remark in _remarks(result, evidence):
        note(remark)
    measurements = evidence.measurements
    figures, lines = [], []
    for index, (m, before, after) in enumerate(zip(measurements, result.before, result.after, strict=True)):
        figures.append({"trial": m.label, "figure": m.key, "measured": m.value, "before": before, "after": after})
        mark = "set aside" if index in result.set_aside else ""
        lines.append((m.label, m.key, f"{m.value:.3g}", m.format_with_error(before), m.format_with_error(after), mark))
    errors = errors_of(measurements, result.after)
    of_all, of_rest = (mean_errors(measurements, errors, aside) for aside in ((), result.set_aside))
    means = [
        (group, *(_format_error(group, error) for error in (group_target(group), mean, of_rest.get(group))))
        for group, mean in of_all.items()
    ]
    words = [tabulate(("Trial", "Figure", "Measured", "Before", "After (fitted)", ""), lines)]
    if result.factors:
        words.append(tabulate(("Factor", "Fitted"), [(name, f"{value:.2f}") for name, value in result.factors.items()]))
    if means:
        words.append(tabulate(("Mean error", "Target", "All figures", "Without those set aside"), means))
    if result.contradictions:
        words.append("\n".join(["Set aside, though her file keeps them:", *(f"- {s}" for s in result.contradictions)]))
    summary = {
        "ship": str(output),
        "factors": result.factors,
        "figures": figures,
        "mean_errors": {group: {"all": mean, "rest": of_rest.get(group)} for group, mean in of_all.items()},
        "contradictions": result.contradictions,
        "set_aside": result.set_aside,
    }
    report(as_json, summary, "\n\n".join([*words, f"Wrote {output}."]))


def _format_error(group: str, error: float | None) -> str:
    if error is None:
        return "none left"
    return f"{error:.1f}°" if group == OVERSHOOTS else f"{error:.1f} %"


def _remarks(result: FitResult, evidence: TrialFigures) -> Iterator[str]:
    if evidence.added and (evidence.kept or evidence.replaced):
        yield (
            f"Note: of the trial figures in her file, {len(evidence.kept)} kept and fitted with the new ones, and "
            f"{len(evidence.replaced)} replaced by new ones for the same manoeuvre."
        )
    for old in evidence.replaced:
        source = old.row.text("source") or "her file"
        yield f"Note: replaced {old.label}, {old.key} = {old.value:.4g}, from {source}."
    if result.untouched:
        yield (
            f"Note: no figure bears on {', '.join(result.untouched)}, kept as in her file. If fitted to other physics, "
            "add the trials for that, or delete it from [factors]."
        )
    for name in result.at_bounds:
        yield f"Warning: {name} is at its plausible limit. Check her particulars, and the figures and their units."
