"""Adjusting a ship's factors until she does what her trials say."""

from collections.abc import Callable, Sequence
from itertools import count
from typing import NamedTuple

from msgspec.structs import asdict

from sim.files.document import Document
from sim.files.schema import normalise_key
from sim.ship.build import build_ship
from sim.ship.model import Ship
from sim.studies.fit import targets
from sim.studies.fit.contradictions import (
    choose_set_aside,
    explain_contradiction,
    explain_impossible_pair,
    impossible_pairs,
)
from sim.studies.fit.factor_search import FactorSearch, adjustable_factors
from sim.studies.fit.measurements import Measurement, simulate

_FIRST_ROUNDS = 4
_LATER_ROUNDS = 3  # after figures are set aside
_MOST_REFITS = 2
_AT_BOUND = 0.01  # of the bound


class FitResult(NamedTuple):
    factors: dict[str, float]
    before: list[float]
    after: list[float]
    contradictions: list[str]
    set_aside: list[int]  # the measurements that those name, without which the rest meet their targets
    at_bounds: list[str]
    untouched: list[str]  # factors from her file that none of the figures bears on


def with_factors(document: Document, factors: dict[str, float]) -> Document:
    rest = {key: value for key, value in document.data.items() if normalise_key(key) != "factors"}
    return Document(rest | {"factors": factors}, document.origin)


def fit(document: Document, measurements: Sequence[Measurement], progress: Callable[[float], None]) -> FitResult:
    """`progress` is told the share of the work that is done."""
    ship = build_ship(document)
    before, pairs = simulate(ship, measurements), list(impossible_pairs(measurements))
    impossible = {index for pair in pairs for index in pair}
    movable = adjustable_factors(
        ship, [measured for index, measured in enumerate(measurements) if index not in impossible]
    )
    # The others start afresh whatever her file says, so that the same figures always give the same ship.
    untouched = {
        name: own for name, own in asdict(ship.description.factors).items() if name not in movable and own != 1
    }
    rounds, most_rounds = count(1), _FIRST_ROUNDS + _MOST_REFITS * _LATER_ROUNDS

    def build(factors: dict[str, float]) -> Ship:
        return build_ship(with_factors(document, untouched | factors))

    search = FactorSearch(
        build, movable, measurements, lambda: progress(min(next(rounds), most_rounds) / (most_rounds + 1))
    )
    left_out = _fit_and_set_aside(search, impossible)
    after = simulate(build(search.factors), measurements)
    named = _confirm_set_aside(measurements, after, left_out, impossible)
    sentences = [explain_impossible_pair(measurements[part], measurements[whole]) for part, whole in pairs]
    sentences += [explain_contradiction(search, index, named, after) for index in sorted(named - impossible)]
    at_bounds = [
        name
        for name, value in search.factors.items()
        if value != 1 and any(abs(value / bound - 1) < _AT_BOUND for bound in (movable[name].low, movable[name].high))
    ]
    progress(1.0)
    return FitResult(search.factors | untouched, before, after, sentences, sorted(named), at_bounds, list(untouched))


def _fit_and_set_aside(search: FactorSearch, impossible: set[int]) -> set[int]:
    """Fit her, and again without the figures that keep the rest from their targets. Gives those."""
    left_out = impossible
    search.improve(left_out, _FIRST_ROUNDS, strict=False)
    for _ in range(_MOST_REFITS):
        if not targets.missed_figures(search.measurements, search.errors, left_out):
            break
        more = choose_set_aside(search, left_out)
        # Strictness strains the factors, so it is used only where that should spare every figure.
        search.improve(more, _LATER_ROUNDS, strict=more == left_out)
        left_out = more
    return left_out


def _confirm_set_aside(
    measurements: Sequence[Measurement], after: Sequence[float], left_out: set[int], impossible: set[int]
) -> set[int]:
    """The search takes long steps and extrapolates, so the last word is with the ship as she will be written."""
    errors, named = targets.errors_of(measurements, after), set(left_out)
    while missed := targets.missed_figures(measurements, errors, named):
        named.add(missed[0])
    for index in sorted(named - impossible, key=lambda index: abs(errors[index])):
        if not targets.missed_figures(measurements, errors, named - {index}):
            named.remove(index)
    return named
