"""`fit` adjusts a ship's factors until she does what her trials say, and reports the figures that she cannot meet."""

from collections.abc import Callable, Sequence
from itertools import count
from typing import NamedTuple

from msgspec.structs import asdict

from sim.files.document import Document
from sim.files.schema import normalise_key
from sim.ship.build import build_ship
from sim.ship.model import Ship
from sim.studies.fit import contradictions, targets
from sim.studies.fit.factor_search import FactorSearch, adjustable_factors
from sim.studies.fit.measurements import Measurement, simulate

_FIRST_ROUNDS = 4
_LATER_ROUNDS = 3  # after figures are set aside
_MOST_REFITS = 2
_AT_BOUND = 0.01  # of the bound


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
    before, pairs = simulate(ship, measurements), list(contradictions.impossible_pairs(measurements))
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
    sentences = [contradictions.explain_impossible_pair(measurements[a], measurements[b]) for a, b in pairs]
    for index in sorted(set_aside - impossible):
        sentences.append(contradictions.explain_contradiction(search, index, set_aside, after))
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
        if not targets.missed_figures(search.measurements, search.errors, left_out):
            break
        more = contradictions.choose_set_aside(search, left_out)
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
    errors, set_aside = targets.errors_of(measurements, after), set(left_out)
    while missed := targets.missed_figures(measurements, errors, set_aside):
        set_aside.add(missed[0])
    for index in sorted(set_aside - impossible, key=lambda index: abs(errors[index])):
        if not targets.missed_figures(measurements, errors, set_aside - {index}):
            set_aside.remove(index)
    return set_aside
