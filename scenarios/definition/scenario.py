"""A `Scenario` is a scenario's file with all that it names loaded."""

import functools
import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import shapely

from scenarios.definition.schema import ScenarioSpec
from sim.base.errors import InputError, suggest
from sim.base.units import TICKS_PER_SECOND
from sim.files.document import Document
from sim.files.schema import normalise_key
from sim.geo.route import Route
from sim.harbour.model import Harbour
from sim.harbour.structures import BerthFace
from sim.orders.crew.vessel import index_among, names_of
from sim.setting import Setting
from sim.ship.model import Ship


@dataclass(frozen=True, eq=False)
class Scenario:
    """This holds a scenario's spec, ships and harbour, and finds the vessels, areas and berths that it names."""

    document: Document
    spec: ScenarioSpec
    ship: Ship
    harbour: Harbour
    others: tuple[Ship, ...] = ()  # of the spec's `ships`
    route: Route | None = None  # from the file that the spec names

    @property
    def name(self) -> str:
        return self.spec.name or Path(self.document.origin).stem

    @functools.cached_property
    def names(self) -> tuple[str, ...]:
        """Return the names of own ship, the other ships and the tugs, in that order."""
        return tuple(names_of(self.ship, self.spec))

    def find(self, name: str) -> int:
        """Return the index of the vessel of that name. No name means own ship."""
        return index_among(name, self.names, self.spec)

    @functools.cached_property
    def awaitable_objectives(self) -> dict[int, str]:
        """Return the names of the objectives that an event may wait for, by index. An event's name hides theirs."""
        taken = {"", *(event.name for event in self.spec.events + self.spec.demo)}
        return {index: each.name for index, each in enumerate(self.spec.objectives) if each.name not in taken}

    @contextmanager
    def errors_at(self, *place: str | int) -> Iterator[None]:
        """Report any `InputError` that is raised inside at this place in the file."""
        try:
            yield
        except InputError as error:
            raise self.document.error(place, str(error)) from None

    @property
    def last_tick(self) -> int:
        return max(round(self.spec.duration_s * TICKS_PER_SECOND), 1)

    @property
    def setting_source(self) -> dict[str, Any]:
        data = self.document.data
        return {key: data[key] for key in data if normalise_key(key) in Setting.__struct_fields__}

    @functools.cached_property
    def _areas(self) -> dict[str, tuple[str, Any]]:
        areas: dict[str, tuple[str, Any]] = {}
        for kinds in (("depth",), ("fairway", "anchorage", "area")):
            parts: dict[str, list[Any]] = {}
            for about, shape in self.harbour.of_kind(*kinds):
                parts.setdefault(about.name, []).append(shape)
            areas |= {normalise_key(name): (name, shapely.union_all(shapes)) for name, shapes in parts.items() if name}
        for area in self.spec.areas:
            shape = shapely.Point(area.centre).buffer(area.radius_m) if area.centre else shapely.Polygon(area.points)
            areas[normalise_key(area.name)] = (area.name, shape)
        shapely.prepare([shape for _, shape in areas.values()])
        return areas

    def area(self, name: str) -> Any:
        if normalise_key(name) not in self._areas:
            raise InputError(f"there is no area '{name}'. {suggest(name, (n for n, _ in self._areas.values()))}")
        return self._areas[normalise_key(name)][1]

    @functools.cached_property
    def berths(self) -> tuple[BerthFace, ...]:
        return (*(BerthFace(berth.name, *berth.points) for berth in self.spec.berths), *self.harbour.berths)

    def berth(self, name: str) -> BerthFace:
        for berth in self.berths:
            if normalise_key(berth.name) == normalise_key(name):
                return berth
        raise InputError(f"there is no berth '{name}'. {suggest(name, (b.name for b in self.berths))}")

    @functools.cached_property
    def target_berth(self) -> BerthFace | None:
        """Return the berth that the exercise is about, if there is one."""
        names = [objective.berth for objective in self.spec.objectives if objective.berth]
        names = names or [event.lay_alongside for event in self.spec.demo if event.lay_alongside]
        return self.berth(names[-1]) if names else None

    def distance_to_berth(self, north: float, east: float) -> float:
        """Return the distance from a point to the mark of the exercise's berth, or else of the nearest berth."""
        berths = [self.target_berth] if self.target_berth else self.berths
        return min(math.dist(berth.mark, (north, east)) for berth in berths)


def named_source(ship: Ship) -> dict[str, Any]:
    """Return the data of a ship's file, with her name added if she took it from the name of that file."""
    return ship.source if ship.description.name else ship.source | {"name": ship.name}
