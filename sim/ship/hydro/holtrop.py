"""A regression gives resistance, wake and thrust deduction (Holtrop and Mennen 1982; Holtrop 1984).

The names c1, m1 and so on are the papers' own.
"""

import math

import numpy as np

from sim.base.units import GRAVITY, WATER_DENSITY, WATER_VISCOSITY
from sim.ship.hydro.friction import ittc_1957
from sim.ship.hydro.sections import HullForm

FULLEST_PRISMATIC = 0.87  # the regression has poles just beyond the ships behind it
LOWEST_REYNOLDS = 1e5
BULB_CENTRE = 0.4  # of the forward draught above the keel
SMALLEST_ROUGH_SHIP = 15.0  # metres; anything shorter is taken for a smooth model


class Holtrop:
    """This is the regression for one hull. With a scale, her friction is that of a model so many times smaller."""

    def __init__(self, form: HullForm, model_scale: float = 1.0) -> None:
        self.form, self.model_scale = form, model_scale
        self.prismatic = cp = min(max(form.prismatic, 0.5), FULLEST_PRISMATIC)
        self.lcb = min(max(100 * form.lcb / form.length, -5.0), 4.0)
        self.run = form.length * (1 - cp + 0.06 * cp * self.lcb / (4 * cp - 1))

    @property
    def wetted_surface(self) -> float:
        f = self.form
        shape = 0.453 + 0.4425 * f.block - 0.2862 * f.midship - 0.003467 * f.beam / f.draught + 0.3696 * f.waterplane
        return f.length * (2 * f.draught + f.beam) * math.sqrt(f.midship) * shape + 2.38 * f.bulb_area / f.block

    @property
    def form_factor(self) -> float:
        """Return 1 + k."""
        f = self.form
        return 0.93 + (
            0.487118
            * (f.beam / f.length) ** 1.06806
            * (f.draught / f.length) ** 0.46106
            * (f.length / self.run) ** 0.121563
            * (f.length**3 / f.volume) ** 0.36486
            * (1 - self.prismatic) ** -0.604247
        )

    def viscous_coefficient(self, speed: float) -> float:
        f = self.form
        reynolds = speed * f.length / WATER_VISCOSITY / self.model_scale**1.5
        friction = float(ittc_1957(max(reynolds, LOWEST_REYNOLDS)))
        is_rough = f.length / self.model_scale >= SMALLEST_ROUGH_SHIP
        return self.form_factor * friction + (self.correlation if is_rough else 0.0)

    @property
    def correlation(self) -> float:
        f = self.form
        light = 0.003 * math.sqrt(f.length / 7.5) * f.block**4 * self._c2 * max(0.04 - f.draught_fore / f.length, 0)
        return 0.006 * (f.length + 100) ** -0.16 - 0.00205 + light

    def viscous_resistance(self, speed: float) -> float:
        return 0.5 * WATER_DENSITY * speed**2 * self.wetted_surface * self.viscous_coefficient(speed)

    def wave_resistance(self, speed: float) -> float:
        f = self.form
        froude = speed / math.sqrt(GRAVITY * f.length)
        if froude < 0.02:
            return 0.0
        slow, fast = self._waves(min(froude, 0.4), *self._slow_terms), self._waves(max(froude, 0.55), *self._fast_terms)
        return float(np.interp(froude, [0.4, 0.55], [slow, fast]))

    def _waves(self, froude: float, height: float, decay: float) -> float:
        f = self.form
        c15 = -1.69385 + (min(max(f.length / f.volume ** (1 / 3), 8.0), 12.0) - 8) / 2.36
        m4 = 0.4 * c15 * math.exp(-0.034 * froude**-3.29)
        wavelength = 1.446 * self.prismatic - 0.03 * min(f.length / f.beam, 12)
        exponent = decay * froude**-0.9 + m4 * math.cos(wavelength / froude**2)
        return height * self._c2 * WATER_DENSITY * GRAVITY * f.volume * math.exp(exponent)

    @property
    def _c2(self) -> float:
        f = self.form
        depth = 0.31 * math.sqrt(f.bulb_area) + f.draught_fore * (1 - BULB_CENTRE)
        return math.exp(-1.89 * math.sqrt(0.56 * f.bulb_area**1.5 / (f.beam * f.draught * depth)))

    @property
    def _slow_terms(self) -> tuple[float, float]:
        f, cp = self.form, self.prismatic
        slender = f.beam / f.length
        c7 = 0.229577 * slender ** (1 / 3) if slender < 0.11 else slender
        if slender > 0.25:
            c7 = 0.5 - 0.0625 / slender
        entrance = 1 + 89 * math.exp(
            -(slender**-0.80856)
            * (1 - f.waterplane) ** 0.30484
            * (1 - cp - 0.0225 * self.lcb) ** 0.6367
            * (self.run / f.beam) ** 0.34574
            * (100 * f.volume / f.length**3) ** 0.16302
        )
        c1 = 2223105 * c7**3.78613 * (f.draught / f.beam) ** 1.07961 * (90 - entrance) ** -1.37565
        c16 = 8.07981 * cp - 13.8673 * cp**2 + 6.984388 * cp**3 if cp < 0.8 else 1.73014 - 0.7067 * cp
        m1 = 0.0140407 * f.length / f.draught - 1.75254 * f.volume ** (1 / 3) / f.length - 4.79323 * slender - c16
        return c1, min(m1, -1.0)

    @property
    def _fast_terms(self) -> tuple[float, float]:
        f = self.form
        c17 = 6919.3 * f.midship**-1.3346 * (f.volume / f.length**3) ** 2.00977 * (f.length / f.beam - 2) ** 1.40692
        return c17, -7.2035 * (f.beam / f.length) ** 0.326869 * (f.draught / f.beam) ** 0.605375

    def wake(self, speed: float, diameter: float, *, twin: bool) -> float:
        f, cp, viscous = self.form, self.prismatic, self.viscous_coefficient(speed)
        if twin:
            return 0.3095 * f.block + 10 * viscous * f.block - 0.23 * diameter / math.sqrt(f.beam * f.draught)
        aft, wide = f.draught_aft, f.beam / f.draught_aft
        c8 = self.wetted_surface / (f.length * diameter) * (wide if wide < 5 else (7 * wide - 25) / (wide - 3))
        c9 = c8 if c8 < 28 else 32 - 16 / (c8 - 24)
        c11 = aft / diameter if aft / diameter < 2 else 0.0833333 * (aft / diameter) ** 3 + 1.33333
        if cp <= 0.7:
            c19 = 0.12997 / (0.95 - f.block) - 0.11056 / (0.95 - cp)
        else:
            c19 = 0.18567 / (1.3571 - f.midship) - 0.71276 + 0.38648 * cp
        fineness = max(1 - (1.45 * cp - 0.315 - 0.0225 * self.lcb), 0.1)
        return (
            c9 * viscous * f.length / aft * (0.050776 + 0.93405 * c11 * viscous / fineness)
            + 0.27915 * math.sqrt(f.beam / (f.length * fineness))
            + c19
        )

    def thrust_deduction(self, diameter: float, *, twin: bool) -> float:
        f = self.form
        size = math.sqrt(f.beam * f.draught) / diameter
        if twin:
            return 0.325 * f.block - 0.1885 / size
        fullness = (1 - self.prismatic + 0.0225 * self.lcb) ** 0.01762
        return 0.25014 * (f.beam / f.length) ** 0.28956 * size**0.2624 / fullness
