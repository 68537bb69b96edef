"""What `fit` tells its user."""

from collections.abc import Iterator
from pathlib import Path

from sim.commands.console import note, report, tabulate
from sim.studies.fit import targets
from sim.studies.fit.fitted_file import TrialFigures
from sim.studies.fit.fitting import FitResult


def report_fit(found: FitResult, evidence: TrialFigures, output: Path, as_json: bool) -> None:
    for remark in _remarks(found, evidence):
        note(remark)
    measurements = evidence.measurements
    figures, lines = [], []
    for index, (m, before, after) in enumerate(zip(measurements, found.before, found.after, strict=True)):
        figures.append({"trial": m.label, "figure": m.key, "measured": m.value, "before": before, "after": after})
        mark = "set aside" if index in found.set_aside else ""
        lines.append((m.label, m.key, f"{m.value:.3g}", m.format_with_error(before), m.format_with_error(after), mark))
    errors = targets.errors_of(measurements, found.after)
    of_all, of_rest = (targets.mean_errors(measurements, errors, aside) for aside in ((), found.set_aside))
    means = [
        (group, *(_format_error(group, error) for error in (targets.group_target(group), mean, of_rest.get(group))))
        for group, mean in of_all.items()
    ]
    words = [tabulate(("Trial", "Figure", "Measured", "Before", "After (fitted)", ""), lines)]
    if found.factors:
        words.append(tabulate(("Factor", "Fitted"), [(name, f"{value:.2f}") for name, value in found.factors.items()]))
    if means:
        words.append(tabulate(("Mean error", "Target", "All figures", "Without those set aside"), means))
    if found.contradictions:
        words.append("\n".join(["Set aside, though her file keeps them:", *(f"- {s}" for s in found.contradictions)]))
    report(
        as_json,
        {
            "ship": str(output),
            "factors": found.factors,
            "figures": figures,
            "mean_errors": {group: {"all": mean, "rest": of_rest.get(group)} for group, mean in of_all.items()},
            "contradictions": found.contradictions,
            "set_aside": found.set_aside,
        },
        "\n\n".join([*words, f"Wrote {output}."]),
    )


def _format_error(group: str, error: float | None) -> str:
    if error is None:
        return "none left"
    return f"{error:.1f}°" if group == targets.OVERSHOOTS else f"{error:.1f} %"


def _remarks(found: FitResult, evidence: TrialFigures) -> Iterator[str]:
    if evidence.added and (evidence.kept or evidence.replaced):
        yield (
            f"Note: of the trial figures in her file, {len(evidence.kept)} kept and fitted with the new ones, and "
            f"{len(evidence.replaced)} replaced by new ones for the same manoeuvre."
        )
    for old in evidence.replaced:
        source = old.row.text("source") or "her file"
        yield f"Note: replaced {old.label}, {old.key} = {old.value:.4g}, from {source}."
    if found.untouched:
        yield (
            f"Note: no figure bears on {', '.join(found.untouched)}, kept as in her file. If fitted to other physics, "
            "add the trials for that, or delete it from [factors]."
        )
    for name in found.at_bounds:
        yield f"Warning: {name} is at its plausible limit. Check her particulars, and the figures and their units."
