"""The validation page's comparison with Mewis's tables, and the recovery of a known form factor."""

import numpy as np
from scipy.optimize import brentq

from sim.ship.hydro.friction import ittc_1957
from sim.ship.hydro.sections import HullForm
from sim.studies.papers.extrapolate.model_test import ModelTest, Prototype
from sim.studies.papers.extrapolate.plot import extrapolation_figure
from sim.studies.papers.extrapolate.study import (
    FORMULA_NAMES,
    Method,
    empirical_form_factors,
    extrapolate_test,
    roughness_allowance,
)
from tests.validation.markdown import picture, table, verdict

# Waterline length, draughts fore and aft, volume and wetted surface.
TABLE_1 = ((154.88, 8.28, 8.28, 19360, 4417), (147.76, 6.55, 7.55, 16095, 3989), (142.81, 3.70, 6.20, 10770, 3327))
TABLE_3 = {
    "watanabe": (1.132, 1.130, 1.098),
    "ittc_72": (1.199, 1.181, 1.148),
    "holtrop": (1.186, 1.176, 1.163),
    "mewis": (1.160, 1.155, 1.142),
}
TABLE_4 = (0.399, 0.415, 0.427)
SCALE, KNOWN = 25.9, 1.178


def loading(index, midship=0.98):
    """He gives no midship section. Hers is taken for wall-sided, so the bilge takes the same area at any draught."""
    waterline, fore, aft, volume, wetted = TABLE_1[index]
    midship = 1 - (1 - midship) * TABLE_1[0][1] / ((fore + aft) / 2)
    return Prototype(HullForm(153, 23.5, fore, aft, volume, midship, 0.78, 0), waterline, wetted)


def formula(name, midship=0.98):
    return [empirical_form_factors(loading(index, midship))[name] for index in range(3)]


def made_up(form_factor=KNOWN, noise=0.0, seed=0, froude=None, hump=0.0):
    """Runs at 15 °C, whose waves grow as the fourth power of the Froude number."""
    ship, froude = loading(0), np.linspace(0.1, 0.27, 18) if froude is None else np.array(froude)
    length = ship.waterline / SCALE
    speed = froude * np.sqrt(9.81 * length)
    total = form_factor * ittc_1957(speed * length / 1.139e-6) + 0.2 * froude**4
    total += hump * np.exp(-(((froude - 0.165) / 0.03) ** 2))
    total *= 1 + noise * np.random.default_rng(seed).standard_normal(len(speed))
    force = total * 0.5 * 999.1 * speed**2 * ship.wetted_surface / SCALE**2
    return ModelTest("made up", ship, SCALE, speed, force, np.full(len(speed), 15.0))


def recovered(noise):
    return np.array([extrapolate_test(made_up(noise=noise, seed=seed), Method()).form_factor for seed in range(200)])


def section():
    yield "## Mewis: from model to ship"
    midship = brentq(lambda trial: formula("holtrop", trial)[0] - TABLE_3["holtrop"][0], 0.8, 1)
    compared = [(f"Table 3, {FORMULA_NAMES[name]}", formula(name), row) for name, row in TABLE_3.items()]
    compared.append((f"Table 3, Holtrop, fitted ({midship:.3f})", formula("holtrop", midship), TABLE_3["holtrop"]))
    compared.append(("Table 4, allowance × 1000", [1000 * roughness_allowance(row[0]) for row in TABLE_1], TABLE_4))
    yield table(
        ("Ours / his", "T1", "T2", "T3", "Within 0.003"),
        [
            (
                label,
                *(f"{a:.3f} / {b:.3f}" for a, b in zip(ours, his, strict=True)),
                verdict(np.abs(np.subtract(ours, his)).max(), 0.003),
            )
            for label, ours, his in compared
        ],
    )
    yield (
        "All are predicted but the row marked fitted. Holtrop's formula needs the midship coefficient and the centre "
        "of buoyancy, and Mewis gives neither: the first row assumes 0.98 at T1, wall sides and midships, and "
        "the second "
        "fits the coefficient to T1. Its length is that between perpendiculars, chosen because the waterline's "
        "misses his row by up to 0.027. Table 4's rows with a bulb need waterline lengths "
        "that he does not give."
    )
    yield f"Prohaska's fit to 200 made-up tests with a form factor of {KNOWN}, each with nine runs in the range:"
    found = {noise: recovered(noise) for noise in (0.002, 0.005, 0.01)}
    yield table(
        ("Noise in the resistance", "Mean", "Standard deviation"),
        [(f"{noise:.1%}", f"{each.mean():.4f}", f"{each.std():.4f}") for noise, each in found.items()],
    )
    yield picture(
        extrapolation_figure(extrapolate_test(made_up(noise=0.003), Method())), "validation-prohaska", "A made-up test"
    )
