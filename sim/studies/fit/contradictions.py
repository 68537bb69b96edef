"""These functions find the trial figures that cannot all be met, and explain why in a pilot's words."""

from collections.abc import Collection, Iterator, Sequence
from itertools import permutations

from sim.studies.fit import targets
from sim.studies.fit.factor_search import FactorSearch
from sim.studies.fit.measurements import NEVER_REACHED, Measurement

_CANDIDATES = 6  # of the figures that are missed most, each tried for setting aside
_MOST_CONFLICTS = 2
_ROUNDING = 1.02  # a report's figures are rounded, so one may seem a little above another that is almost equal
_NOTABLE_DIFFERENCE = 0.1  # the difference between a proportion on trial and in the model that is worth telling
# In any one manoeuvre of any ship, the first cannot exceed the second.
_NO_MORE_THAN = {
    ("transfer_l", "tactical_diameter_l"),
    ("transfer_l", "max_transfer_l"),
    ("tactical_diameter_l", "max_transfer_l"),
    ("advance_l", "max_advance_l"),
    ("head_reach_l", "track_reach_l"),
    ("side_reach_l", "track_reach_l"),
    ("time_to_90_s", "time_to_180_s"),
}
_FIGURE_NAMES = {
    "max_advance_l": "greatest advance",
    "max_transfer_l": "greatest transfer",
    "overshoot_1_deg": "first overshoot",
    "overshoot_2_deg": "second overshoot",
    "overshoot_3_deg": "third overshoot",
    "time_to_astern_start_s": "wait to go astern",
    "time_to_90_s": "time to 90°",
    "time_to_180_s": "time to 180°",
}
_UNITS = {"l": " L", "s": " s", "deg": "°"}


def impossible_pairs(measurements: Sequence[Measurement]) -> Iterator[tuple[int, int]]:
    """Yield the indices of each two figures of one manoeuvre that no track could give together."""
    for (first, part), (second, whole) in permutations(enumerate(measurements), 2):
        if _is_part_of(part, whole) and part.value > _ROUNDING * whole.value:
            yield first, second


def explain_impossible_pair(part: Measurement, whole: Measurement) -> str:
    """Return the words that tell the user that one of two figures must be wrong."""
    return (
        f"Her {_figure_with_trial(part)}, {_format_value(part)}, is more than her {_figure_name(whole)}, "
        f"{_format_value(whole)}. No ship can do that, so one of the two is wrong: check them and their units."
    )


def choose_set_aside(search: FactorSearch, already: Collection[int]) -> set[int]:
    """Return `already`, and the further figures without which the rest should meet their targets.

    The choice is greedy: each step sets aside the figure whose removal lowers the cost most.
    """
    aside = set(already)
    if not targets.missed_figures(search.measurements, search.predict(aside, strict=True)[0], aside):
        return aside
    while missed := targets.missed_figures(search.measurements, search.predict(aside, strict=False)[0], aside):
        aside.add(min(missed[:_CANDIDATES], key=lambda index: search.predict(aside | {index}, strict=False)[1]))
    for index in sorted(aside - set(already)):  # a later choice may have made an earlier one needless
        fewer = aside - {index}
        if not targets.missed_figures(search.measurements, search.predict(fewer, strict=False)[0], fewer):
            aside = fewer
    return aside


def explain_contradiction(search: FactorSearch, index: int, set_aside: Collection[int], after: Sequence[float]) -> str:
    """Return why one figure is set aside, naming those that would be missed if the factors were made to give it."""
    measurements, figure = search.measurements, search.measurements[index]
    is_reached = after[index] < NEVER_REACHED * figure.value
    made = f"makes {_format_value(figure, after[index])}" if is_reached else "never gets so far"
    words = [f"Her {_figure_with_trial(figure)} is {_format_value(figure)} on trial; fitted to the rest, she {made}."]
    words += _describe_proportions(measurements, index, set_aside, after)
    errors, _ = search.predict(set_aside, strict=False, forced=index)
    conflicts = targets.missed_figures(measurements, errors, {*set_aside, index})
    group = targets.group_of(figure)
    conflicts.sort(key=lambda other: targets.group_of(measurements[other]) != group)  # its own group comes first
    if conflicts:
        names = " and ".join(f"her {_figure_with_trial(measurements[other])}" for other in conflicts[:_MOST_CONFLICTS])
        words.append(
            f"It pulls against {names}: the fit found no factors within their bounds that give these together."
        )
    else:
        words.append("The fit found no factors within their bounds that give it.")
    return " ".join(words)


def _describe_proportions(
    measurements: Sequence[Measurement], index: int, set_aside: Collection[int], after: Sequence[float]
) -> Iterator[str]:
    """Yield a sentence wherever the shape of her track, or the ratio between her sides, differs from the model's."""
    figure = measurements[index]
    for other, partner in enumerate(measurements):
        if _is_part_of(figure, partner) or _is_part_of(partner, figure):
            whose = f"her {_figure_name(partner)}"
        elif _are_mirrored(figure, partner) and other not in set_aside:
            whose = "the same to the other side"
        else:
            continue
        if not 0 < after[other] < NEVER_REACHED * partner.value or after[index] >= NEVER_REACHED * figure.value:
            continue
        measured, modelled = figure.value / partner.value, after[index] / after[other]
        if abs(modelled / measured - 1) > _NOTABLE_DIFFERENCE:
            yield f"It is {measured:.2f} times {whose}, where the model gives {modelled:.2f}."


def _is_part_of(part: Measurement, whole: Measurement) -> bool:
    return part.manoeuvres == whole.manoeuvres and (part.key, whole.key) in _NO_MORE_THAN


def _are_mirrored(one: Measurement, other: Measurement) -> bool:
    if one.key != other.key or len(one.manoeuvres) > 1 or len(other.manoeuvres) > 1:
        return False
    own = one.manoeuvres[0]
    return own.rudder_deg != 0 and own._replace(rudder_deg=-own.rudder_deg) == other.manoeuvres[0]


def _figure_name(figure: Measurement) -> str:
    return _FIGURE_NAMES.get(figure.key) or figure.key.rpartition("_")[0].replace("_", " ")


def _figure_with_trial(figure: Measurement) -> str:
    speed = figure.manoeuvres[0].speed_kn
    return f"{_figure_name(figure)} ({figure.label}{f', at {abs(speed):.3g} kn' if speed else ''})"


def _format_value(figure: Measurement, value: float | None = None) -> str:
    """Return a value in the figure's unit. It is the measured value unless another is given."""
    value = figure.value if value is None else value
    return f"{value:.{4 if value >= 1000 else 3}g}{_UNITS[figure.key.rpartition('_')[2]]}"
