"""From the model's resistance to the ship's, by ITTC-57 and ITTC-78 (Mewis, equations 12, 13 and 18 to 24)."""

import math
from dataclasses import dataclass

import numpy as np

from sim.base.errors import InputError, require, suggest
from sim.base.kernel import Floats
from sim.base.units import WATER_DENSITY, WATER_VISCOSITY
from sim.ship.hydro import friction
from sim.studies.papers.extrapolate.form_factor import Prohaska, doubts_about, empirical_form_factors, prohaska
from sim.studies.papers.extrapolate.model_test import ModelTest

_BY_REYNOLDS = {
    "ittc-57": friction.ittc_1957,
    "schoenherr": friction.schoenherr,
    "schlichting": friction.schlichting,
    "hughes": friction.hughes,
}
LINES = (*_BY_REYNOLDS, "froude")
AIR_COEFFICIENT = 0.001  # equation 23


@dataclass(frozen=True)
class Method:
    line: str = "ittc-57"
    form_factor: float | None = None  # 1 + k; Prohaska's unless given
    exponent: float = 4.0
    roughness: float = 150e-6  # metres, for ITTC-78
    allowance_57: float = 0.0002  # as at the Potsdam tank
    air_area: float = 0.0
    bilge_keel_area: float = 0.0


@dataclass(frozen=True)
class Extrapolation:
    """Speeds in m/s, and the ship's resistance in newtons."""

    test: ModelTest
    method: Method
    model_friction: Floats
    fit: Prohaska | None
    empirical: dict[str, float]
    form_factor: float
    form_factor_source: str
    roughness_allowance: float
    speed: Floats
    water_57: Floats
    water_78: Floats
    air: Floats
    warnings: list[str]


def friction_coefficient(line: str, speed: Floats, length: float, viscosity: float | Floats) -> Floats:
    if line not in LINES:
        raise InputError(f"--line: '{line}' is not a friction line. {suggest(line, LINES)}")
    return friction.froude(speed, length) if line == "froude" else _BY_REYNOLDS[line](speed * length / viscosity)


def roughness_allowance(waterline: float, roughness: float = Method.roughness) -> float:
    """Equation 22."""
    return (105 * math.cbrt(roughness / waterline) - 0.64) * 1e-3


def extrapolate_test(test: ModelTest, method: Method) -> Extrapolation:
    ship, total = test.ship, test.total_coefficient
    _check(method, ship.wetted_surface)
    speed = test.speed * math.sqrt(test.scale)
    model, standard = (
        friction_coefficient(line, test.speed, test.length, test.viscosity) for line in (method.line, "ittc-57")
    )
    full_size = friction_coefficient(method.line, speed, ship.waterline, WATER_VISCOSITY)
    fit, standard_fit = (prohaska(test.froude, total, line, method.exponent) for line in (model, standard))
    empirical = empirical_form_factors(ship)
    warnings = doubts_about(standard_fit, test.froude, empirical)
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


def _check(method: Method, wetted_surface: float) -> None:
    if method.form_factor is not None:
        require("--form-factor (1 + k)", method.form_factor, 1, 2.5)
    require("--exponent", method.exponent, 2, 8)
    require("--roughness-um", method.roughness * 1e6, 1, 10_000)
    require("--allowance-57", method.allowance_57, -0.001, 0.003)
    require("--air-area-m2", method.air_area, 0, round(2 * wetted_surface))
    require("--bilge-keel-m2", method.bilge_keel_area, 0, round(wetted_surface / 2))
