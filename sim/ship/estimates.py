"""The estimator fills in what a ship file leaves out, and remembers what it estimated.

Unless a source is named, the rules are our own round figures for merchant ships.
"""

import math
from typing import NamedTuple

from msgspec.structs import replace

from sim.base.units import GRAVITY, KNOT, TONNE_FORCE, WATER_DENSITY
from sim.files.document import Document, KeyPath, format_key_path
from sim.files.schema import Table, is_given
from sim.ship import topsides
from sim.ship.ballast import deepest_aft, guess_design_draught, laden_hull, rise_of
from sim.ship.description import Hull, Propeller, Rudder, Sails, Service, ShipDescription, ShipType, Thruster, Windage
from sim.ship.hydro.holtrop import Holtrop
from sim.ship.hydro.sections import HullForm
from sim.ship.topsides import PROPORTIONS

HIGH_LIFT = ("high-lift", "schilling", "flap")
THRUST_PER_WATT = 0.15  # newtons, for a tunnel thruster (Brix 1993)
STEERING_RATE = 2.32  # degrees a second: 65° in 28 s, as SOLAS asks
_FULLEST_WAKE = 0.38  # Holtrop's regression runs high for the fullest hulls: 0.43 for KVLCC2, which is given 0.35
_FULLEST_MODEL_WAKE = 0.47  # what HMRI's thrust implies for her model
_RUDDER_WAKE = 0.04  # the ITTC's allowance for the rudder's part in the wake
_RUDDER_ASPECT, _HIGH_LIFT_ASPECT = 1.9, 1.4
_DUCTED_DRIVE, _POD = (8.0, 0.6), (5.0, 1.0)  # degrees a second in a large ship, and side area over diameter squared
_AGREEMENT = 0.05  # between two measures of the same thing
_DESIGN_DRAUGHTS = (0.8, 5.0)  # the least and the most, over her present draught


def pace_of(length: float) -> float:
    """Return the factor on her machinery's times, which are shorter in a small vessel by Froude scaling."""
    return min(1.0, math.sqrt(length / 100))


def form_of(hull: Hull) -> HullForm:
    """Return the main figures of her underwater body."""
    return HullForm(
        hull.length_m, hull.beam_m, hull.draught_fore_m, hull.draught_aft_m, hull.volume_m3,
        hull.midship_coefficient, hull.waterplane_coefficient, hull.lcg_m, hull.bulb_area_m2,
    )  # fmt: skip


def metacentric_radius(form: HullForm) -> float:
    """Return BM, with Normand's estimate of the waterplane's inertia."""
    return (0.096 + 0.89 * form.waterplane**2) / 12 * form.length * form.beam**3 / form.volume


def _height_scale(beam: float) -> float:
    """Return the length that her heights scale with: her beam, but less in a wide ship, since decks stop growing."""
    return min(beam, 32 + (beam - 32) / 3)


def _wake_and_deduction(form: HullForm, service: Service, diameter: float, *, wing: bool) -> tuple[float, float]:
    """Return Holtrop's figures. A model's thicker boundary layer adds to her wake, by the ITTC's rule of 1978."""
    ship, model, speed = Holtrop(form), Holtrop(form, service.model_scale), service.speed_kn * KNOT
    wake = min(max(ship.wake(speed, diameter, twin=wing), 0.03), _FULLEST_WAKE)
    deduction = min(max(ship.thrust_deduction(diameter, twin=wing), 0.05), 0.3)
    viscous_wake = max(wake - deduction - _RUDDER_WAKE, 0.0)
    thicker = model.viscous_coefficient(speed) / ship.viscous_coefficient(speed)
    return min(wake + viscous_wake * (thicker - 1), _FULLEST_MODEL_WAKE), deduction


class Estimator:
    """The estimator completes a ship's description, and lists in `estimated` the keys that it filled in."""

    def __init__(self, document: Document, *, may_guess_ballast: bool = True) -> None:
        self.document = document
        self.may_guess_ballast = may_guess_ballast
        self.estimated: list[str] = []

    def figures(self, table: Table, *place: str | int) -> "Figures":
        """Return the figures of the table that stands at this place in the file."""
        return Figures(self, table, place)

    def require(self, place: KeyPath, value: float, low: float, high: float, why: str) -> float:
        """Return the value, or refuse it if it is out of range."""
        if not low <= value <= high:
            raise self.document.error(place, f"{value:g} {why}. Give from {low:.4g} to {high:.4g}.")
        return value

    @property
    def guessed_ballast(self) -> bool:
        return "hull.design_draught_m" in self.estimated

    def complete(self, ship: ShipDescription) -> ShipDescription:
        """Fill in everything but the engine and the rpm, which follow from the propeller's curves."""
        hull = self._dimensions(ship.hull)
        fastest = 0.6 * math.sqrt(GRAVITY * hull.length_m) / KNOT
        self.require(("service", "speed_kn"), ship.service.speed_kn, fastest / 30, fastest, "does not suit her length")
        hull = replace(hull, design_draught_m=self._design_draught(hull, ship.type or "cargo"))
        kind: ShipType = ship.type or ("tanker" if laden_hull(hull).block_coefficient > 0.76 else "cargo")
        if ship.type is None:
            self.estimated.append("type")
        hull = self._topsides(self._lines(hull), kind)
        single = max(len(ship.rudders or ()), 1) * (Propeller(),)
        wanted = single if ship.propellers is None else ship.propellers
        propellers = tuple(self._propeller(p, i, len(wanted), hull, ship.service) for i, p in enumerate(wanted))
        shafted = tuple(screw for screw in propellers if not screw.steerable)
        usual_rudders = len(shafted) if propellers else 1
        rudders = usual_rudders * (Rudder(),) if ship.rudders is None else ship.rudders
        sails = ship.sails and self._sails(ship.sails, hull)
        return replace(
            ship,
            type=kind,
            hull=replace(hull, air_draught_m=self._air_draught(hull, sails)),
            propellers=propellers,
            rudders=tuple(self._rudder(r, i, len(rudders), hull, shafted) for i, r in enumerate(rudders)),
            thrusters=tuple(self._thruster(t, i, hull) for i, t in enumerate(ship.thrusters)),
            windage=self._windage(ship.windage, hull, kind),
            sails=sails,
        )

    def _dimensions(self, hull: Hull) -> Hull:
        length, beam = hull.length_m, hull.beam_m
        self.require(("hull", "beam_m"), beam, length / 16, length / 2.2, "does not suit her length")
        fore, aft, mean = hull.draught_fore_m, hull.draught_aft_m, hull.draught_m
        if is_given(fore) != is_given(aft) or not (is_given(fore) or is_given(mean)):
            raise self.document.error(
                ("hull", "draught_m"), "is missing. Give draught_m, or both draught_fore_m and draught_aft_m."
            )
        if not is_given(fore):
            fore = aft = mean
        elif is_given(mean) and abs(2 * mean / (fore + aft) - 1) > _AGREEMENT:
            raise self.document.error(("hull", "draught_m"), "is not the mean of the two end draughts. Remove it.")
        mean = self.require(("hull", "draught_m"), (fore + aft) / 2, beam / 12, beam / 1.2, "does not suit her beam")
        self.require(("hull", "draught_fore_m"), fore, aft / 5, aft * 2, "is too much trim")
        box = length * beam * mean
        per_cubic_metre = {"volume_m3": 1.0, "displacement_t": WATER_DENSITY / 1000, "block_coefficient": 1 / box}
        volumes = {k: getattr(hull, k) / unit for k, unit in per_cubic_metre.items() if is_given(getattr(hull, k))}
        if not volumes:
            raise self.document.error(
                ("hull",), "has no displacement. Add volume_m3, displacement_t or block_coefficient."
            )
        first, volume = next(iter(volumes.items()))
        for key, other in volumes.items():
            unit = per_cubic_metre[key] * box
            self.require(("hull", key), getattr(hull, key), 0.3 * unit, 0.95 * unit, "does not suit her dimensions")
            if abs(other / volume - 1) > _AGREEMENT:
                raise self.document.error(("hull", key), f"disagrees with {first}. Keep the one that you trust.")
        return replace(
            hull,
            draught_m=mean,
            draught_fore_m=fore,
            draught_aft_m=aft,
            volume_m3=volume,
            displacement_t=volume * WATER_DENSITY / 1000,
            block_coefficient=volume / box,
        )

    def _design_draught(self, hull: Hull, kind: ShipType) -> float:
        guess = guess_design_draught(hull, kind) if self.may_guess_ballast else None
        if guess is None and not is_given(hull.design_draught_m):
            return hull.draught_m
        low, high = (share * hull.draught_m for share in _DESIGN_DRAUGHTS)
        return self.figures(hull, "hull").within("design_draught_m", guess or 0, low, min(high, hull.beam_m / 1.2))

    def _lines(self, hull: Hull) -> Hull:
        figures, length, block = self.figures(hull, "hull"), hull.length_m, hull.block_coefficient
        midship = figures.within("midship_coefficient", 1 / (1 + (1 - block) ** 3.5), block / 0.97, 1)  # Jensen 1994
        usual = (1 + 2 * block) / 3 + 0.015  # Schneekluth and Bertram 1998
        waterplane = figures.within("waterplane_coefficient", usual, block, 0.99)
        centre = length * min(max(0.194 * block / midship - 0.135, -0.025), 0.03)  # the same
        lcg = figures.within("lcg_m", centre, -0.1 * length, 0.1 * length)
        for index, section in enumerate(hull.sections):
            own = self.figures(section, "hull", "sections", index)
            own.within("x_m", 0, -0.6 * length, 0.6 * length)
            own.within("breadth_m", 0, 0, 1.05 * hull.beam_m)
            own.within("draught_m", 0, 0, 1.5 * hull.draught_aft_m)
        places = [section.x_m for section in hull.sections]
        if places and (len(set(places)) < 5 or min(places) > -0.4 * length or max(places) < 0.4 * length):
            raise self.document.error(
                ("hull", "sections"), "do not describe the whole hull. Give five or more, x_m counted from midships."
            )
        if not places:
            self.estimated.append("hull.sections")
        box = hull.beam_m * hull.draught_m
        return replace(
            hull,
            midship_coefficient=midship,
            waterplane_coefficient=waterplane,
            lcg_m=lcg,
            gyradius_ratio=figures.get("gyradius_ratio", 0.25),
            bulb_area_m2=figures.within("bulb_area_m2", 0.07 * box, 0, 0.3 * box),
        )

    def _topsides(self, hull: Hull, kind: ShipType) -> Hull:
        figures, typical = self.figures(hull, "hull"), PROPORTIONS[kind]
        form, length, beam = form_of(hull), hull.length_m, hull.beam_m
        buoyancy = form.draught * (5 / 6 - form.block / (3 * form.waterplane))  # Morrish
        metacentre = buoyancy + metacentric_radius(form)
        usual_gm = max(typical.gm * beam, metacentre - form.draught - 0.45 * beam * typical.mean_height)
        if is_given(hull.kg_m) and not is_given(hull.gm_m):
            self.require(("hull", "kg_m"), hull.kg_m, 0, metacentre - 0.005 * beam, "leaves her no stability")
        gm = figures.get("gm_m", metacentre - hull.kg_m if is_given(hull.kg_m) else usual_gm)
        tall = _height_scale(beam)
        laden_side, rise = typical.freeboard * min(beam, 1.3 * tall), rise_of(hull)
        freeboard = figures.get("freeboard_m", max(laden_side + rise, laden_side / 2))
        eye = max(typical.eye_height * tall + rise, freeboard + 0.18 * tall)
        if is_given(hull.air_draught_m):
            eye = min(eye, hull.air_draught_m - topsides.FUNNEL_ABOVE_EYE * topsides.fitting_unit(beam))
        return replace(
            hull,
            gm_m=gm,
            kg_m=figures.get("kg_m", max(metacentre - gm, buoyancy)),
            freeboard_m=freeboard,
            length_overall_m=figures.within("length_overall_m", 1.05 * length, length, 1.3 * length),
            bridge_x_m=figures.within("bridge_x_m", typical.bridge_x * length, -0.45 * length, 0.42 * length),
            eye_height_m=figures.within("eye_height_m", eye, 1.05 * freeboard, 100),
        )

    def _air_draught(self, hull: Hull, sails: Sails | None) -> float:
        eye, beam = hull.eye_height_m, hull.beam_m
        lowest, usual = eye + topsides.ROOF_ABOVE_EYE * topsides.fitting_unit(beam), topsides.signal_masthead(eye, beam)
        if sails:
            lowest = max(lowest, sails.centre_height_m)
            usual = max(usual, topsides.rig_masthead(hull.freeboard_m, eye, beam, sails.centre_height_m))
        if hull.air_draught_m < lowest:
            raise self.document.error(
                ("hull", "air_draught_m"),
                f"{hull.air_draught_m:g} is below her {'sails or her ' if sails else ''}wheelhouse roof. Give at least "
                f"{lowest:.4g}, measured from the water, or give a lower freeboard_m and eye_height_m.",
            )
        return self.figures(hull, "hull").get("air_draught_m", usual)

    def _propeller(self, screw: Propeller, index: int, count: int, hull: Hull, service: Service) -> Propeller:
        figures, twin, block = self.figures(screw, "propellers", index), count > 1, laden_hull(hull).block_coefficient
        usual = hull.design_draught_m * min(max(1.55 - 1.3 * block, 0.45), 0.75) * (0.92 if twin else 1)
        diameter = figures.within("diameter_m", usual, 0.15 * hull.draught_m, 1.6 * deepest_aft(hull))
        y = self._athwartships(figures, screw.y_m, index, count, hull)
        wing = screw.steerable or (twin and y != 0)
        wake, deduction = _wake_and_deduction(form_of(hull), service, diameter, wing=wing)
        if screw.x_m > 0:  # a drive under her bow
            wake = 0.0
        outward_turning = (y >= 0) != (screw.controllable_pitch and twin)
        if screw.blades is None:
            self.estimated.append(format_key_path(("propellers", index, "blades")))
        if screw.hand is None:
            self.estimated.append(format_key_path(("propellers", index, "hand")))
        aftmost, foremost = -0.55 * hull.length_m, 0.55 * hull.length_m if screw.steerable else 0
        return replace(
            self._drive(screw, figures, diameter, hull),
            diameter_m=diameter,
            area_ratio=figures.get("area_ratio", min(max(1.45 - 1.15 * block, 0.5), 0.8)),
            blades=screw.blades or 4,
            hand=screw.hand or ("right" if outward_turning else "left"),
            x_m=figures.within("x_m", -0.48 * hull.length_m, aftmost, foremost),
            y_m=y,
            wake_fraction=figures.get("wake_fraction", wake),
            thrust_deduction=figures.get("thrust_deduction", deduction),
        )

    def _drive(self, screw: Propeller, figures: "Figures", diameter: float, hull: Hull) -> Propeller:
        if not screw.steerable:
            for key in ("slew_rate_deg_s", "strut_area_m2"):
                if is_given(getattr(screw, key)):
                    place = (*figures.place, key)
                    raise self.document.error(place, "is for a drive. Add steerable = true, or remove it.")
            return screw
        rate, strut = _DUCTED_DRIVE if screw.nozzle else _POD
        return replace(
            screw,
            slew_rate_deg_s=figures.get("slew_rate_deg_s", rate / pace_of(hull.length_m)),
            strut_area_m2=figures.within("strut_area_m2", strut * diameter**2, 0, 4 * diameter**2),
        )

    def _athwartships(self, figures: "Figures", y: float, index: int, count: int, hull: Hull) -> float:
        if count == 1 and not is_given(y):
            return 0.0
        spread = 0.38 * hull.beam_m * (index / max(count - 1, 1) - 0.5)
        return figures.within("y_m", spread, -hull.beam_m / 2, hull.beam_m / 2)

    def _rudder(self, rudder: Rudder, index: int, count: int, hull: Hull, screws: tuple[Propeller, ...]) -> Rudder:
        if len(screws) == count and not is_given(rudder.y_m):  # it stands behind its own screw
            rudder = replace(rudder, y_m=screws[index].y_m)
        figures, length = self.figures(rudder, "rudders", index), hull.length_m
        plane, present = length * hull.design_draught_m, length * hull.draught_m
        usual = plane * max(0.01 * (1 + 25 * (hull.beam_m / length) ** 2), 0.018)  # DNV's rule, with a floor
        usual *= 1.25 / count if count > 1 else 1
        area = figures.within("area_m2", usual, 0.001 * present, 0.1 * max(plane, present))
        aspect = _HIGH_LIFT_ASPECT if rudder.type in HIGH_LIFT else _RUDDER_ASPECT
        height = min(math.sqrt(aspect * area), 0.9 * deepest_aft(hull))
        if rudder.type is None:
            self.estimated.append(format_key_path(("rudders", index, "type")))
        return replace(
            rudder,
            area_m2=area,
            height_m=figures.within("height_m", height, math.sqrt(area / 4), math.sqrt(area * 6)),
            rate_deg_s=figures.get("rate_deg_s", STEERING_RATE / pace_of(length)),
            max_deg=figures.get("max_deg", 35.0),
            x_m=figures.within("x_m", -0.5 * length, -0.6 * length, -0.25 * length),
            y_m=self._athwartships(figures, rudder.y_m, index, count, hull),
        )

    def _thruster(self, thruster: Thruster, index: int, hull: Hull) -> Thruster:
        figures, length = self.figures(thruster, "thrusters", index), hull.length_m
        weight, power_kw = laden_hull(hull).displacement_t, thruster.power_kw
        usual = power_kw * 1000 * THRUST_PER_WATT / TONNE_FORCE if is_given(power_kw) else weight / 1400
        thrust = figures.within("thrust_t", usual, hull.displacement_t * 1e-6, weight / 20)
        jet = 6.0 * pace_of(length)
        diameter = math.sqrt(4 * thrust * TONNE_FORCE / (math.pi * WATER_DENSITY * jet**2))
        return replace(
            thruster,
            x_m=figures.within("x_m", 0.43 * length, -0.55 * length, 0.55 * length),
            thrust_t=thrust,
            diameter_m=figures.get("diameter_m", diameter),
        )

    def _windage(self, windage: Windage, hull: Hull, kind: ShipType) -> Windage:
        figures, typical = self.figures(windage, "windage"), PROPORTIONS[kind]
        overall, beam, tall = hull.length_overall_m, hull.beam_m, _height_scale(hull.beam_m)
        side = overall * (hull.freeboard_m + (typical.mean_height - typical.freeboard) * tall)
        side = figures.within("lateral_area_m2", side, 0, 3 * overall * beam)
        front = (typical.front_height * tall + rise_of(hull)) * beam
        return replace(
            windage,
            lateral_area_m2=side,
            frontal_area_m2=figures.within("frontal_area_m2", front, 0, 3 * beam**2),
            centre_x_m=figures.within("centre_x_m", typical.wind_centre_x * overall, -overall / 3, overall / 3),
            centre_height_m=figures.get("centre_height_m", 0.6 * side / overall),
        )

    def _sails(self, sails: Sails, hull: Hull) -> Sails:
        figures, length = self.figures(sails, "sails"), hull.length_m
        area = figures.within("area_m2", 0, 0.001 * length**2, 1.5 * length**2)
        height = hull.freeboard_m + 0.35 * math.sqrt(area)
        return replace(
            sails,
            centre_x_m=figures.within("centre_x_m", 0.08 * length, -length / 2, length / 2),
            centre_height_m=figures.within("centre_height_m", height, hull.freeboard_m, length),
        )


class Figures(NamedTuple):
    """These are the figures of one table of the file. Each is either given there or estimated."""

    estimator: Estimator
    table: Table
    place: KeyPath

    def get(self, key: str, estimate: float) -> float:
        """Return the given figure, or else its estimate."""
        if is_given(value := getattr(self.table, key)):
            return value
        self.estimator.estimated.append(format_key_path((*self.place, key)))
        return float(estimate)

    def within(self, key: str, estimate: float, low: float, high: float) -> float:
        """Return the given figure, which must be within the range, or else its estimate held within the range."""
        if is_given(value := getattr(self.table, key)):
            return self.estimator.require((*self.place, key), value, low, high, "does not suit this hull")
        return self.get(key, min(max(estimate, low), high))
