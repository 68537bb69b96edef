"""The manoeuvre that a row of trial figures was measured in, from its words and its columns together."""

import math
from typing import NamedTuple

from sim.base.units import KNOT
from sim.files.table import Row, column_key
from sim.orders import TELEGRAPH
from sim.orders.crew.wheelhouse import hard_over
from sim.physics.steady import steady_speed
from sim.ship.model import Ship
from sim.studies.manoeuvre_words import SIDES, understand

ROUNDING = 0.02  # between the same figure given twice
_USUAL_RUDDER = 35.0


class Manoeuvre(NamedTuple):
    kind: str
    rudder_deg: float  # with the sign of the side
    heading_deg: float  # for a zig-zag; for coasting, the speed at which it ends
    speed_kn: float | None
    depth_ratio: float | None


class RowConditions:
    """`remarks` gathers each default that is taken, and each cell that has no bearing."""

    def __init__(self, row: Row, ship: Ship) -> None:
        self.remarks: list[str] = []
        self._row, self._ship = row, ship
        try:
            self._said = understand(row.text("manoeuvre"))
        except ValueError as error:
            raise row.error("manoeuvre", str(error)) from None

    def manoeuvres(self) -> tuple[Manoeuvre, ...]:
        """Two, when the figure is the mean of both sides."""
        kind, rudder = self._said.kind, self._rudder()
        sides, heading, speed, depth = self._sides(rudder), self._heading(rudder), self._speed(), self._depth()
        return tuple(Manoeuvre(kind, side * abs(rudder), heading, speed, depth) for side in sides)

    def _cell(self, column: str, low: float, high: float, scale: float = 1.0) -> float | None:
        return self._row.number(column, low, high) * scale if self._row.text(column) else None

    def _agreed(self, column: str, low: float, high: float, *figures: float | None) -> float | None:
        given = [figure for figure in figures if figure is not None]
        for figure in given:
            if not math.isclose(figure, given[0], rel_tol=ROUNDING):
                raise self._row.error(column, f"the row gives both {given[0]:.4g} and {figure:.4g}. Keep one.")
            if not low <= figure <= high:
                raise self._row.error(column, f"{figure:g} is out of range. Give from {low:g} to {high:g}.")
        return given[0] if given else None

    def _has_no_bearing(self, column: str) -> None:
        if self._row.text(column) not in ("", "0", "-"):
            self.remarks.append(f"{column} has no bearing on a {self._said.kind}, and is not read")

    def _rudder(self) -> float:
        said = self._said
        if said.kind not in ("turn", "zigzag"):
            self._has_no_bearing("rudder_deg")
            # A thruster's side may be given by a rudder's sign.
            return math.copysign(
                _USUAL_RUDDER, self._row.number("rudder_deg", default=1) if said.kind == "thruster" else 1
            )
        figures = [
            self._cell("rudder_deg", -75, 75),
            said.rudder_deg,
            hard_over(self._ship) if said.hard_over else None,
        ]
        angle = self._agreed("rudder_deg", 0, 75, *(abs(figure) for figure in figures if figure is not None))
        if angle is not None:
            return -angle if any(figure and figure < 0 for figure in figures) else angle
        if said.kind == "zigzag":
            raise self._row.error("rudder_deg", "is empty. Give the zig-zag's angles, as in 'zigzag 10/10'.")
        usual = min(_USUAL_RUDDER, hard_over(self._ship))
        self.remarks.append(f"no rudder angle is given, so it is {usual:g}°")
        return usual

    def _sides(self, rudder: float) -> tuple[int, ...]:
        if self._said.kind in ("stop", "coast"):
            self._has_no_bearing("side")
            return (1,)
        word = column_key(self._row.text("side")).replace("_", " ").removeprefix("to ")
        if word and word not in SIDES:
            raise self._row.error("side", f"'{word}' is not known. Write port, starboard or both.")
        named = {sides for sides in (SIDES.get(word), self._said.sides) if sides}
        if len(named) > 1 or (rudder < 0 and (1,) in named):
            raise self._row.error("side", "the row names both sides; a negative rudder angle is to port. Keep one.")
        if not named and rudder > 0:
            self.remarks.append("no side is given, so it is to starboard")
        return named.pop() if named else (-1 if rudder < 0 else 1,)

    def _heading(self, rudder: float) -> float:
        said = self._said
        if said.kind not in ("zigzag", "coast"):
            self._has_no_bearing("heading_deg")
            return abs(rudder)
        figure = self._agreed("heading_deg", 0, 90, self._cell("heading_deg", 0, 90), said.heading_deg, said.to_kn)
        if figure is not None:
            return figure
        if said.kind == "coast":
            self.remarks.append("no last speed is given, so she coasts down to a third of her speed")
            return 0.0
        self.remarks.append("no change of heading is given, so it is the rudder's angle")
        return abs(rudder)

    def _speed(self) -> float | None:
        said = self._said
        figures = [self._cell("speed_ms", -15, 30, 1 / KNOT), self._cell("speed_kn", -30, 60), said.speed_kn]
        if said.from_sternway:
            figures = [None if figure is None else -abs(figure) for figure in figures]
        if (speed := self._agreed("speed_kn", -30, 60, *figures)) is not None:
            return speed
        if said.from_sternway:
            raise self._row.error("speed_kn", "is empty. Give her sternway.")
        if said.telegraph in TELEGRAPH:
            speed = steady_speed(self._ship.model, self._ship.telegraph[TELEGRAPH.index(said.telegraph)]) / KNOT
            self.remarks.append(f"{said.telegraph} is taken to be {speed:.1f} kn, as on her pilot card")
            return speed
        if said.kind == "thruster" and not said.telegraph:
            self.remarks.append("no speed is given, so she is at rest")
            return 0.0
        service = self._ship.description.service.speed_kn
        self.remarks.append(f"no speed is given, so it is her service speed, {service:g} kn")
        return None

    def _depth(self) -> float | None:
        said, draught = self._said, self._ship.hull.draught
        is_deep = column_key(self._row.text("depth_ratio")) in ("deep", "deep_water", "open_sea")
        ratio = self._agreed(
            "depth_ratio", 1.01, 1e6, None if is_deep else self._cell("depth_ratio", 1.01, 1e6), said.depth_ratio,
            self._cell("depth_m", 0, 12_000, 1 / draught), said.depth_m and said.depth_m / draught,
        )  # fmt: skip
        if ratio is None and said.shallow:
            raise self._row.error("depth_ratio", "is needed for shallow water. Give the depth over her draught.")
        if ratio is None and not (is_deep or said.deep):
            self.remarks.append("no depth is given, so the water is deep")
        return ratio
