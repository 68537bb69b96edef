"""`fit` adjusts a ship's factors until she does what her trials say, and reports the figures that she cannot meet.

It finds the trial figures that cannot all be met, and explains why in a pilot's words.

A ship's file keeps the trial figures that she was fitted to. They are read here, and the fitted file is written.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import count, permutations
from pathlib import Path
from typing import Any, NamedTuple

import tomlkit
from msgspec.structs import asdict
from tomlkit.items import AoT

from sim.base.errors import InputError
from sim.files.document import Document
from sim.files.schema import is_given, normalise_key
from sim.files.table import TableRow
from sim.ship.build import build_ship
from sim.ship.description import FORMAT, MOST_TRIAL_FIGURES, PHYSICS
from sim.ship.model import Ship
from sim.studies.fit.factor_search import FactorSearch, adjustable_factors
from sim.studies.fit.measurements import (
    NEVER_REACHED,
    Measurement,
    errors_of,
    group_of,
    measurement_of,
    missed_figures,
    read_measurements,
    simulate,
)

_TEXT_COLUMNS = ("manoeuvre", "side", "quantity", "unit")
_NUMBER_COLUMNS = ("rudder_deg", "heading_deg", "speed_kn", "speed_ms")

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

_FIRST_ROUNDS = 4
_LATER_ROUNDS = 3  # after figures are set aside
_MOST_REFITS = 2
_AT_BOUND = 0.01  # of the bound


@dataclass(frozen=True)
class _StoredRow(TableRow):
    """This is one of her [[trials]] tables, read like a row of a CSV file. Its `line` is its index among them."""

    document: Document

    def error(self, column: str, problem: str) -> InputError:
        return self.document.error(("trials", self.line, column), problem)


class TrialFigures(NamedTuple):
    """These are the figures for one fit, sorted by where they came from."""

    kept: list[Measurement]  # from her file
    added: list[Measurement]  # from a CSV file
    replaced: list[Measurement]  # those of her file that the CSV file gives again

    @property
    def measurements(self) -> list[Measurement]:
        return self.kept + self.added


def gather_figures(document: Document, ship: Ship, path: Path | None) -> TrialFigures:
    """Return the figures in her file, with those of a CSV file if there is one."""
    stored = []
    for index, figure in enumerate(ship.description.trials):
        cells = {key: str(value) for key, value in asdict(figure).items() if isinstance(value, str) or is_given(value)}
        stored.append(measurement_of(_StoredRow(document.origin, index, cells, ".", document), ship, {}))
    if path is None and not stored:
        raise InputError(
            f"{document.origin}: keeps no trial figures. Give a file of them: deadslow fit SHIP TRIALS.csv -o OUT.toml."
        )
    added = read_measurements(path, ship) if path else []
    given_again = {_identity(measured) for measured in added}
    kept = [measured for measured in stored if _identity(measured) not in given_again]
    if len(kept) + len(added) > MOST_TRIAL_FIGURES:
        raise InputError(
            f"{path}: with those in {document.origin}, there are {len(kept) + len(added)} figures. Delete rows or "
            f"[[trials]] tables to leave at most {MOST_TRIAL_FIGURES}."
        )
    return TrialFigures(kept, added, [measured for measured in stored if _identity(measured) in given_again])


def _identity(measured: Measurement) -> object:
    return frozenset(measured.manoeuvres), measured.key


def fitted_file_text(document: Document, factors: dict[str, float], figures: TrialFigures) -> str:
    """Return her file with the factors, the physics version and the trial figures in it. Her comments are kept."""
    try:
        file = tomlkit.parse(document.text)
    except tomlkit.exceptions.TOMLKitError:  # the text is not valid TOML, and was repaired when it was read
        file = tomlkit.parse(tomlkit.dumps(document.data))
    rewritten = [key for key in file if normalise_key(key) in ("factors", "fitted", "trials")]
    old = {normalise_key(key): file.pop(key) for key in rewritten}
    if "format" not in map(normalise_key, file):
        file["format"] = FORMAT
    file["factors"] = factors
    file["fitted"] = {"physics": PHYSICS}
    stored, trials = old.get("trials", []), tomlkit.aot()
    if not isinstance(stored, AoT):  # written inline, or as one [trials]
        stored = [dict(table) for table in ([stored] if isinstance(stored, dict) else stored)]
    for table in [stored[measured.row.line] for measured in figures.kept] + list(map(_trial_table, figures.added)):
        trials.append(tomlkit.item(table))
    # Written apart, since tomlkit would run the tables together.
    tables = [f"[[trials]]\n{table.as_string().strip()}\n" for table in trials.body]
    return "\n".join([tomlkit.dumps(file).rstrip() + "\n", *tables])


def _trial_table(measured: Measurement) -> dict[str, Any]:
    """Return a [[trials]] table in its row's own words and units, so that it can be checked against the report."""
    row = measured.row
    table: dict[str, Any] = {key: row.text(key) for key in _TEXT_COLUMNS if row.text(key)}
    applies_to = {"rudder_deg": ("turn", "zigzag", "thruster"), "heading_deg": ("zigzag", "coast")}
    kind = measured.manoeuvres[0].kind
    columns = [key for key in _NUMBER_COLUMNS if key not in applies_to or kind in applies_to[key]]
    numbers = {key: row.number(key) for key in columns if row.text(key)}
    try:
        numbers["value"] = row.number("value")
        if unit := row.text("unit") or row.units.get("value"):
            table["unit"] = unit
    except InputError:  # it has its unit in it, or is a time such as 2:30
        table["quantity"], numbers["value"] = measured.key, measured.value
        table.pop("unit", None)
    if depth_ratio := measured.manoeuvres[0].depth_ratio:
        numbers["depth_ratio"] = depth_ratio
    table |= {key: int(number) if number.is_integer() else number for key, number in numbers.items()}
    name = Path(row.origin).name
    return table | {"source": f"{row.text('source')} ({name})" if row.text("source") else name}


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
    if not missed_figures(search.measurements, search.predict(aside, strict=True)[0], aside):
        return aside
    while missed := missed_figures(search.measurements, search.predict(aside, strict=False)[0], aside):
        aside.add(min(missed[:_CANDIDATES], key=lambda index: search.predict(aside | {index}, strict=False)[1]))
    for index in sorted(aside - set(already)):  # a later choice may have made an earlier one needless
        fewer = aside - {index}
        if not missed_figures(search.measurements, search.predict(fewer, strict=False)[0], fewer):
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
    conflicts = missed_figures(measurements, errors, {*set_aside, index})
    group = group_of(figure)
    conflicts.sort(key=lambda other: group_of(measurements[other]) != group)  # its own group comes first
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


class FitResult(NamedTuple):
    """This holds the fitted factors, and the model's value for each measurement before and after the fit."""

    factors: dict[str, float]
    before: list[float]
    after: list[float]
    contradictions: list[str]
    set_aside: list[int]  # the measurements that the contradictions name, without which the rest meet their targets
    at_bounds: list[str]
    untouched: list[str]  # factors from her file for which none of the figures is evidence


def with_factors(document: Document, factors: dict[str, float]) -> Document:
    """Return a copy of her file with these factors in place of its own."""
    rest = {key: value for key, value in document.data.items() if normalise_key(key) != "factors"}
    return Document(rest | {"factors": factors}, document.origin)


def fit(document: Document, measurements: Sequence[Measurement], progress: Callable[[float], None]) -> FitResult:
    """Fit the ship in `document` to the measurements. `progress` is called with the share of the work that is done."""
    ship = build_ship(document)
    before, pairs = simulate(ship, measurements), list(impossible_pairs(measurements))
    impossible = {index for pair in pairs for index in pair}
    possible = [measured for index, measured in enumerate(measurements) if index not in impossible]
    movable, given = adjustable_factors(ship, possible), asdict(ship.description.factors)
    # The others start afresh whatever her file says, so that the same figures always give the same ship.
    untouched = {name: value for name, value in given.items() if name not in movable and value != 1}
    rounds, most_rounds = count(1), _FIRST_ROUNDS + _MOST_REFITS * _LATER_ROUNDS

    def build(factors: dict[str, float]) -> Ship:
        return build_ship(with_factors(document, untouched | factors))

    search = FactorSearch(
        build, movable, measurements, lambda: progress(min(next(rounds), most_rounds) / (most_rounds + 1))
    )
    left_out = _fit_and_set_aside(search, impossible)
    after = simulate(build(search.factors), measurements)
    set_aside = _confirm_set_aside(measurements, after, left_out, impossible)
    sentences = [explain_impossible_pair(measurements[a], measurements[b]) for a, b in pairs]
    for index in sorted(set_aside - impossible):
        sentences.append(explain_contradiction(search, index, set_aside, after))
    at_bounds = [
        name
        for name, value in search.factors.items()
        if value != 1 and any(abs(value / bound - 1) < _AT_BOUND for bound in (movable[name].low, movable[name].high))
    ]
    progress(1.0)
    factors = search.factors | untouched
    return FitResult(factors, before, after, sentences, sorted(set_aside), at_bounds, list(untouched))


def _fit_and_set_aside(search: FactorSearch, impossible: set[int]) -> set[int]:
    """Fit her, then fit again without the figures that keep the rest from their targets. Return those figures."""
    left_out = impossible
    search.improve(left_out, _FIRST_ROUNDS, strict=False)
    for _ in range(_MOST_REFITS):
        if not missed_figures(search.measurements, search.errors, left_out):
            break
        more = choose_set_aside(search, left_out)
        # Strictness strains the factors, so it is used only where it should avoid setting another figure aside.
        search.improve(more, _LATER_ROUNDS, strict=more == left_out)
        left_out = more
    return left_out


def _confirm_set_aside(
    measurements: Sequence[Measurement], after: Sequence[float], left_out: set[int], impossible: set[int]
) -> set[int]:
    """Return the figures to set aside, judged by the ship as she will be written.

    The search's own choice is only an estimate, since it sails with long steps and extrapolates.
    """
    errors, set_aside = errors_of(measurements, after), set(left_out)
    while missed := missed_figures(measurements, errors, set_aside):
        set_aside.add(missed[0])
    for index in sorted(set_aside - impossible, key=lambda index: abs(errors[index])):
        if not missed_figures(measurements, errors, set_aside - {index}):
            set_aside.remove(index)
    return set_aside
