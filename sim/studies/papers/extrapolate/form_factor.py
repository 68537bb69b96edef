"""The form factor 1 + k: Prohaska's fit, the empirical formulas, and whether the fit is to be believed (Mewis)."""

import math
from typing import NamedTuple

import numpy as np

from sim.base.kernel import Floats
from sim.ship.hydro.holtrop import Holtrop
from sim.studies.papers.extrapolate.model_test import Prototype

NAMES = {"watanabe": "Watanabe", "ittc_72": "ITTC-72", "holtrop": "Holtrop", "mewis": "Mewis"}
SLOWEST, FASTEST = 0.12, 0.20  # Froude numbers; the ITTC's range
ENOUGH_POINTS = 7  # Mewis, section 4
_ROUNDING = 5e-4  # of the Froude number: a run meant for an end of the range counts
# The rest are our own. The margin passes what Mewis accepts of his table 2, and none that he rejects.
PLAUSIBLE_MARGIN = 0.04
MOST_SCATTER = 0.015
MOST_BEND = 0.015  # between the intercepts of a parabola and of the line


class Prohaska(NamedTuple):
    form_factor: float
    slope: float
    standard_error: float
    scatter: float
    bent: bool


def empirical_form_factors(ship: Prototype) -> dict[str, float]:
    """Equations 26 to 29, all for the ITTC-57 line."""
    form = ship.form
    stoutness = form.block * form.beam**2 / math.sqrt(form.beam / form.draught)
    return {
        "watanabe": 1 - 0.095 + 25.6 * stoutness / ship.waterline**2,
        "ittc_72": 1 + 0.017 + 20 * stoutness / form.length**2,
        "holtrop": Holtrop(form).form_factor,
        "mewis": 1 + 0.4 * form.block - 0.1,
    }


def in_range(froude: Floats) -> list[int]:
    return [index for index, each in enumerate(froude) if SLOWEST - _ROUNDING <= each <= FASTEST + _ROUNDING]


def prohaska(froude: Floats, total: Floats, friction: Floats, exponent: float = 4.0) -> Prohaska | None:
    """Equation 25, by least squares. None with fewer than three speeds in the range."""
    used = in_range(froude)
    speeds = len(set(froude[used].round(3)))
    if speeds < 3:
        return None
    x, y = (froude**exponent / friction)[used], (total / friction)[used]
    (intercept, slope), errors, scatter = _least_squares(x / x.max(), y, 1)
    bent = False
    if speeds > 4:
        curve, doubts, _ = _least_squares(x / x.max(), y, 2)
        bent = bool(abs(curve[2]) > 3 * doubts[2] and abs(curve[0] - intercept) > MOST_BEND)
    return Prohaska(float(intercept), float(slope / x.max()), float(errors[0]), scatter, bent)


def is_plausible(form_factor: float, empirical: dict[str, float]) -> bool:
    return (
        max(min(empirical.values()) - PLAUSIBLE_MARGIN, 1) <= form_factor <= max(empirical.values()) + PLAUSIBLE_MARGIN
    )


def doubts_about(fit: Prohaska | None, froude: Floats, empirical: dict[str, float]) -> list[str]:
    """`fit` is on the ITTC-57 line, as the formulas are."""
    doubts = []
    if (speeds := len(set(froude[in_range(froude)].round(3)))) < ENOUGH_POINTS:
        doubts.append(
            f"Too few points: Prohaska's fit needs {ENOUGH_POINTS} speeds between Froude numbers {SLOWEST} and "
            f"{FASTEST}, and has {speeds}."
        )
    if fit and (fit.bent or fit.scatter > MOST_SCATTER or fit.slope < 0):
        fault = "bend" if fit.bent else "fall with speed" if fit.slope < 0 else f"scatter by {fit.scatter:.3f}"
        doubts.append(f"The points are not on a straight, rising line: they {fault}. Look at them with --plot.")
    if fit and not is_plausible(fit.form_factor, empirical):
        cause = "Laminar flow" if fit.form_factor < max(empirical.values()) else "Separation, a bulb or a breaking wave"
        doubts.append(
            f"Prohaska's {fit.form_factor:.3f} (on the ITTC-57 line) is implausible: the formulas give "
            f"{min(empirical.values()):.3f} to {max(empirical.values()):.3f}. {cause} may be the cause. "
            "Give an empirical one with --form-factor."
        )
    return doubts


def _least_squares(x: Floats, y: Floats, degree: int) -> tuple[Floats, Floats, float]:
    """A polynomial's coefficients, their standard errors, and the scatter about it."""
    powers = np.vander(x, degree + 1, increasing=True)
    inverse = np.linalg.pinv(powers)
    found = inverse @ y
    scatter = math.sqrt(((y - powers @ found) ** 2).sum() / (len(x) - degree - 1))
    return found, scatter * np.linalg.norm(inverse, axis=1), scatter
