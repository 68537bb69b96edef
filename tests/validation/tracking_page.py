"""The validation page's section on radar tracking."""

import numpy as np

from sim.radar.tracker import TRACKING_AFTER_S
from tests.validation.markdown import table
from tests.validation.tracking import (
    FIGURES,
    SCENARIOS,
    fitted_errors,
    scans_by_imos_text,
    share_within,
    tracked_errors,
)

SEEDS = range(200)


def _row(number, minutes, errors):
    limits, figures = SCENARIOS[number - 1].limits[minutes], np.percentile(errors, 95, axis=0, method="inverted_cdf")
    cells = [
        "–" if limit is None else f"{figure:.2f} / {limit:g}" if figure <= limit else f"**{figure:.2f}** / {limit:g}"
        for figure, limit in zip(figures, limits, strict=False)
    ]
    return [number, minutes, *cells, *["–"] * (len(FIGURES) - len(cells)), f"{share_within(errors, limits):.1%}"]


def _table(errors_of, times=(1, 3), **options):
    rows = [
        _row(number, minutes, [errors_of(scenario, minutes, seed, **options) for seed in SEEDS])
        for minutes in times
        for number, scenario in enumerate(SCENARIOS, 1)
    ]
    return table(["Scenario", "Minutes", *FIGURES, "Seeds within all"], rows)


def _third_scenario():
    third, minutes = SCENARIOS[2], 3 + TRACKING_AFTER_S / 60
    trials = {
        "A straight line, fitted to the same echoes by least squares": [
            fitted_errors(third, minutes, s) for s in SEEDS
        ],
        "The tracker, with the errors of IMO's own text, rolling included": [
            tracked_errors(third, 3, seed, scans=scans_by_imos_text) for seed in SEEDS
        ],
    }
    rows = [[name, *_row(3, 3, errors)[-3::2]] for name, errors in trials.items()]
    return table(["Scenario 3 at 3 minutes", FIGURES[4], "Seeds within all"], rows)


def section():
    geometry = [
        [number, each.own_kn, each.range_nm, f"{each.bearing:03}", f"{each.relative_course:03}", each.relative_kn]
        for number, each in enumerate(SCENARIOS, 1)
    ]
    return [
        "## Radar tracking",
        """IMO's ARPA standard, Resolution A.422(XI), sets four scenarios and the errors that 95 % of trials must keep
within. Own ship steers 000, the target is 200 m long, and this is how they lie at the end. The figures are from
33 CFR 164.38, appendix A. Meeting them here certifies nothing.""",
        table(["Scenario", "Own kn", "Range, NM", "Bearing", "Relative course", "Relative kn"], geometry),
        """The echoes come every 3 s with the errors printed there, each drawn afresh: glint, pulse and beam shape,
backlash, quantising, and the bias and noise of gyro and log. That text has ±0.5° of backlash and ±0.01° of
quantising, where IMO's own has ±0.05° and ±0.1°; the harsher is used. The standard's error from rolling 10° is
left out.""",
        f"""The standard counts its minutes in steady tracking. Here that begins when a target turns from acquiring to
tracking, {TRACKING_AFTER_S:g} s after its first echo. Each cell has the error that 95 % of {len(SEEDS)} seeds
keep within, and then the limit; one that is over is in bold.""",
        _table(tracked_errors),
        """Scenario 3's true course is **not met**. The bias of gyro and log takes up to 1.9° of its 3.3°, and the
backlash most of the rest:""",
        _third_scenario(),
        "Counted from the very first echo instead, which is the stricter reading, more limits are missed:",
        _table(tracked_errors, from_first_echo=True),
        """A minute's 21 echoes hold no more than that. This is a straight line fitted to the same echoes by least
squares, which is told that the target holds her course:""",
        _table(fitted_errors, times=(1,)),
    ]
