"""A model's resistance is extrapolated to the ship's by ITTC-57 and ITTC-78 (Mewis, equations 12, 13 and 18 to 24).

ITTC-78 needs the form factor 1 + k. It comes from Prohaska's fit, which is checked against four empirical formulas.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sim.base.errors import InputError, require_range, suggest
from sim.base.kernel import Floats
from sim.base.units import WATER_DENSITY, WATER_VISCOSITY
from sim.ship.hydro import friction
from sim.ship.hydro.holtrop import Holtrop
from sim.studies.papers.extrapolate.model_test import ModelTest, Prototype

FORMULA_NAMES = {"watanabe": "Watanabe", "ittc_72": "ITTC-72", "holtrop": "Holtrop", "mewis": "Mewis"}
LOWEST_FROUDE, HIGHEST_FROUDE = 0.12, 0.20  # Froude numbers; the ITTC's range
ENOUGH_POINTS = 7  # Mewis, section 4
_ROUNDING = 5e-4  # of the Froude number: a run meant for an end of the range counts
# The rest are our own. The margin passes what Mewis accepts of his table 2, and none that he rejects.
PLAUSIBLE_MARGIN = 0.04
MOST_SCATTER = 0.015
MOST_BEND = 0.015  # between the intercepts of a parabola and of the line

_BY_REYNOLDS = {
    "ittc-57": friction.ittc_1957,
    "schoenherr": friction.schoenherr,
    "schlichting": friction.schlichting,
    "hughes": friction.hughes,
}
FRICTION_LINES = (*_BY_REYNOLDS, "froude")
AIR_COEFFICIENT = 0.001  # equation 23


class ProhaskaFit(NamedTuple):
    """This is the straight line through the slow runs. Its intercept is the form factor."""

    form_factor: float
    slope: float
    standard_error: float
    scatter: float
    bent: bool


@dataclass(frozen=True)
class Method:
    """These are the user's choices for an extrapolation."""

    line: str = "ittc-57"
    form_factor: float | None = None  # 1 + k; Prohaska's unless given
    exponent: float = 4.0
    roughness: float = 150e-6  # metres, for ITTC-78
    allowance_57: float = 0.0002  # as at the Potsdam tank
    air_area: float = 0.0
    bilge_keel_area: float = 0.0


@dataclass(frozen=True)
class Extrapolation:
    """This is the result, with the ship's speed in m/s and her resistance in newtons for each run."""

    test: ModelTest
    method: Method
    model_friction: Floats
    fit: ProhaskaFit | None
    empirical: dict[str, float]
    form_factor: float
    form_factor_source: str
    roughness_allowance: float
    speed: Floats
    water_57: Floats
    water_78: Floats
    air: Floats
    warnings: list[str]


def extrapolate_test(test: ModelTest, method: Method) -> Extrapolation:
    """Return the ship's resistance for each of the model's runs, by both methods."""
    ship, total = test.ship, test.total_coefficient
    _check_method(method, ship.wetted_surface)
    speed = test.speed * math.sqrt(test.scale)
    model, standard = (
        friction_coefficient(line, test.speed, test.length, test.viscosity) for line in (method.line, "ittc-57")
    )
    full_size = friction_coefficient(method.line, speed, ship.waterline, WATER_VISCOSITY)
    fit, standard_fit = (fit_prohaska(test.froude, total, line, method.exponent) for line in (model, standard))
    empirical = empirical_form_factors(ship)
    warnings = _fit_warnings(standard_fit, test.froude, empirical)
    if method.form_factor is not None:
        factor, source = method.form_factor, "given"
    elif fit:
        factor, source = fit.form_factor, "prohaska"
    else:
        # On another line, the factor that gives the model the same viscous resistance.
        factor, source = float(np.mean(list(empirical.values())) * np.mean(standard / model)), "empirical"
        warnings.append("No line can be fitted, so the mean of the four empirical form factors is used.")
    allowance = roughness_allowance(ship.waterline, method.roughness)
    pressure, keels = 0.5 * WATER_DENSITY * speed**2, 1 + method.bilge_keel_area / ship.wetted_surface
    water_57, water_78 = (
        pressure * ship.wetted_surface * (keels * (form * full_size + extra) + total - form * model)
        for form, extra in ((1.0, method.allowance_57), (factor, allowance))
    )
    if (least := np.minimum(water_57, water_78)).min() <= 0:
        raise InputError(
            f"{test.origin}: the run at {test.speed[least.argmin()]:g} m/s leaves the ship no resistance, with a form "
            f"factor of {factor:.3f}. Check that run and --scale, or give a smaller --form-factor."
        )
    air = pressure * AIR_COEFFICIENT * method.air_area
    return Extrapolation(
        test, method, model, fit, empirical, factor, source, allowance, speed, water_57, water_78, air, warnings
    )


def _check_method(method: Method, wetted_surface: float) -> None:
    if method.form_factor is not None:
        require_range("--form-factor (1 + k)", method.form_factor, 1, 2.5)
    require_range("--exponent", method.exponent, 2, 8)
    require_range("--roughness-um", method.roughness * 1e6, 1, 10_000)
    require_range("--allowance-57", method.allowance_57, -0.001, 0.003)
    require_range("--air-area-m2", method.air_area, 0, round(2 * wetted_surface))
    require_range("--bilge-keel-m2", method.bilge_keel_area, 0, round(wetted_surface / 2))


def friction_coefficient(line: str, speed: Floats, length: float, viscosity: float | Floats) -> Floats:
    if line not in FRICTION_LINES:
        raise InputError(f"--line: '{line}' is not a friction line. {suggest(line, FRICTION_LINES)}")
    return friction.froude(speed, length) if line == "froude" else _BY_REYNOLDS[line](speed * length / viscosity)


def roughness_allowance(waterline: float, roughness: float = Method.roughness) -> float:
    """Return the roughness allowance of ITTC-78 (Mewis, equation 22)."""
    return (105 * math.cbrt(roughness / waterline) - 0.64) * 1e-3


def empirical_form_factors(ship: Prototype) -> dict[str, float]:
    """Return 1 + k by Mewis's equations 26 to 29, which are all for the ITTC-57 line."""
    form = ship.form
    stoutness = form.block * form.beam**2 / math.sqrt(form.beam / form.draught)
    return {
        "watanabe": 1 - 0.095 + 25.6 * stoutness / ship.waterline**2,
        "ittc_72": 1 + 0.017 + 20 * stoutness / form.length**2,
        "holtrop": Holtrop(form).form_factor,
        "mewis": 1 + 0.4 * form.block - 0.1,
    }


def runs_in_range(froude: Floats) -> list[int]:
    """Return the indices of the runs that lie in the ITTC's range of Froude numbers for Prohaska's fit."""
    return [run for run, each in enumerate(froude) if LOWEST_FROUDE - _ROUNDING <= each <= HIGHEST_FROUDE + _ROUNDING]


def fit_prohaska(froude: Floats, total: Floats, friction: Floats, exponent: float = 4.0) -> ProhaskaFit | None:
    """Fit Mewis's equation 25 by least squares. Return None with fewer than three speeds in the range."""
    used = runs_in_range(froude)
    speeds = len(set(froude[used].round(3)))
    if speeds < 3:
        return None
    x, y = (froude**exponent / friction)[used], (total / friction)[used]
    (intercept, slope), errors, scatter = _least_squares(x / x.max(), y, 1)
    bent = False
    if speeds > 4:
        curve, curve_errors, _ = _least_squares(x / x.max(), y, 2)
        bent = bool(abs(curve[2]) > 3 * curve_errors[2] and abs(curve[0] - intercept) > MOST_BEND)
    return ProhaskaFit(float(intercept), float(slope / x.max()), float(errors[0]), scatter, bent)


def is_plausible(form_factor: float, empirical: dict[str, float]) -> bool:
    lowest, highest = min(empirical.values()), max(empirical.values())
    return max(lowest - PLAUSIBLE_MARGIN, 1) <= form_factor <= highest + PLAUSIBLE_MARGIN


def _fit_warnings(fit: ProhaskaFit | None, froude: Floats, empirical: dict[str, float]) -> list[str]:
    """Return the reasons to doubt a fit, which must be on the ITTC-57 line, as the formulas are."""
    warnings = []
    if (speeds := len(set(froude[runs_in_range(froude)].round(3)))) < ENOUGH_POINTS:
        warnings.append(
            f"Too few points: Prohaska's fit needs {ENOUGH_POINTS} speeds between Froude numbers {LOWEST_FROUDE} and "
            f"{HIGHEST_FROUDE}, and has {speeds}."
        )
    if fit and (fit.bent or fit.scatter > MOST_SCATTER or fit.slope < 0):
        fault = "bend" if fit.bent else "fall with speed" if fit.slope < 0 else f"scatter by {fit.scatter:.3f}"
        warnings.append(f"The points are not on a straight, rising line: they {fault}. Look at them with --plot.")
    if fit and not is_plausible(fit.form_factor, empirical):
        cause = "Laminar flow" if fit.form_factor < max(empirical.values()) else "Separation, a bulb or a breaking wave"
        warnings.append(
            f"Prohaska's {fit.form_factor:.3f} (on the ITTC-57 line) is implausible: the formulas give "
            f"{min(empirical.values()):.3f} to {max(empirical.values()):.3f}. {cause} may be the cause. "
            "Give an empirical one with --form-factor."
        )
    return warnings


def _least_squares(x: Floats, y: Floats, degree: int) -> tuple[Floats, Floats, float]:
    """Return a fitted polynomial's coefficients, their standard errors, and the scatter about it."""
    powers = np.vander(x, degree + 1, increasing=True)
    inverse = np.linalg.pinv(powers)
    found = inverse @ y
    scatter = math.sqrt(((y - powers @ found) ** 2).sum() / (len(x) - degree - 1))
    return found, scatter * np.linalg.norm(inverse, axis=1), scatter
