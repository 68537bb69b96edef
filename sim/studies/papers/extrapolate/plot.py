"""The extrapolation's figure has Prohaska's plot and the ship's effective power."""

import numpy as np
from matplotlib.figure import Figure

from sim.base.units import KNOT
from sim.files.pages.plots import BLUE, GREY, INK, new_figure
from sim.studies.papers.extrapolate.study import FORMULA_NAMES, HIGHEST_FROUDE, Extrapolation, runs_in_range


def extrapolation_figure(result: Extrapolation) -> Figure:
    """Return a figure with Prohaska's plot on the left, and the power by ITTC-57 and ITTC-78 on the right."""
    figure = new_figure(10, 4)
    left, right = figure.subplots(1, 2)
    froude, exponent = result.test.froude, result.method.exponent
    x, y = froude**exponent / result.model_friction, result.test.total_coefficient / result.model_friction
    used = runs_in_range(froude)
    others = [run for run, each in enumerate(froude) if run not in used and (each < 1.15 * HIGHEST_FROUDE or not used)]
    left.plot(x[used], y[used], "o", color=BLUE, label="Runs in the range")
    if others:
        left.plot(x[others], y[others], "o", color=GREY, fillstyle="none", label="Runs outside it")
    if fit := result.fit:
        ends = np.array([0, x[used].max()])
        left.plot(ends, fit.form_factor + fit.slope * ends, color=INK, label=f"Fit: 1 + k = {fit.form_factor:.3f}")
    for (name, factor), marker in zip(result.empirical.items(), "s^Dv", strict=True):
        left.plot(0, factor, marker, clip_on=False, label=f"{FORMULA_NAMES[name]} {factor:.3f}")
    left.set(title="Prohaska's plot", xlabel=f"Fn^{exponent:g} / CF", ylabel="CT / CF", xlim=(0, None))
    left.legend(loc="lower right", ncols=2, fontsize=8)
    for label, water in (("ITTC-57", result.water_57), (f"ITTC-78, 1 + k = {result.form_factor:.3f}", result.water_78)):
        right.plot(result.speed / KNOT, (water + result.air) * result.speed / 1000, ".-", label=label)
    right.set(title="The ship's effective power", xlabel="Speed, kn", ylabel="kW", ylim=(0, None))
    right.legend()
    return figure
