"""The instructor can override the setting's tide, sea, daylight, rain and traffic during a run.

The step takes its environment as constant. An override builds a new one of the same types, so nothing is compiled.
"""

from collections.abc import Sequence

import numpy as np
from msgspec import Struct
from msgspec.structs import asdict, replace
from numpy.typing import NDArray

from sim.base.kernel_records import frozen_copy, record_array, values_of
from sim.files.schema import Positive
from sim.harbour.model import Harbour
from sim.physics.environment import TrafficShip, Whereabouts, environment_of, whereabouts
from sim.physics.world import NEVER, World
from sim.setting import Rainfall, Setting, Tide, Traffic, Waves, waves_of
from sim.ship.model import Ship


class TrafficLeg(Struct, frozen=True, kw_only=True):
    """A leg says how a traffic ship was last steered. `TrafficShip` explains the fields."""

    start: float
    north: float
    east: float
    heading: float
    turn: float
    radius: Positive
    first_speed: float
    speed: float
    changing: float


class TideShift(Struct, frozen=True):
    """These figures replace the setting's own. For a tide table, they say by how much it is raised and delayed."""

    height_m: float
    high_water_s: float


class Overrides(Struct, frozen=True, omit_defaults=True):
    """These are all the overrides so far. Traffic is numbered with the scenario's first, and then what was added."""

    tide: TideShift | None = None
    daylight: str = ""
    rain_mm_h: Rainfall | None = None
    added: tuple[Traffic, ...] = ()
    legs: dict[int, TrafficLeg] = {}
    removed: dict[int, tuple[float, float, float]] = {}  # her last north, east and heading
    waves: Waves | None = None


class EnvironmentEditor:
    """The editor holds the world and rebuilds its environment for each override. All the vessels share one."""

    def __init__(self, ships: Sequence[Ship], harbour: Harbour, setting: Setting, world: World) -> None:
        self._ships, self._harbour, self._setting = ships, harbour, setting
        self._first_waves = waves_of(setting.weather)
        self.world, self.overrides = world, Overrides()
        self.present = list(range(len(setting.traffic)))  # the traffic that the environment holds, in its order

    @property
    def traffic(self) -> tuple[Traffic, ...]:
        """Return all the traffic, including the ships that have been removed."""
        return self._setting.traffic + self.overrides.added

    @property
    def tide(self) -> Tide:
        tide, shift = self._setting.tide, self.overrides.tide
        return replace(tide, **asdict(shift)) if shift else tide

    @property
    def waves(self) -> Waves | None:
        return self.overrides.waves or self._first_waves

    @property
    def rain_mm_h(self) -> float:
        rain = self.overrides.rain_mm_h
        return self._setting.weather.rain_mm_h if rain is None else rain

    def whereabouts(self, number: int, time: float) -> Whereabouts:
        if number in self.overrides.removed:
            return Whereabouts(*self.overrides.removed[number], 0.0)
        environment = self.world.environment
        at = whereabouts(frozen_copy(environment.traffic[self.present.index(number)]), environment.routes, time)
        return Whereabouts(*map(float, at))

    def override(self, **changes: object) -> None:
        """Change some fields of the overrides."""
        self.apply(replace(self.overrides, **changes))

    def apply(self, overrides: Overrides) -> None:
        """Put these overrides in force, in place of the present ones."""
        if overrides == self.overrides:
            return
        before, self.overrides = self.present, overrides
        self.present = [number for number in range(len(self.traffic)) if number not in overrides.removed]
        setting = replace(self._setting, tide=self.tide, traffic=tuple(self.traffic[n] for n in self.present))
        environment = environment_of(self._ships, self._harbour, setting, self.waves)
        environment.tide.highest = self.world.environment.tide.highest  # the land stays where it is
        rows = [self._apply_leg(n, row) for n, row in zip(self.present, environment.traffic, strict=True)]
        self.world = self.world._replace(
            environment=environment._replace(traffic=record_array(TrafficShip, rows, frozen=True)),
            last_touch=self._renumber_touches(before),
        )

    def _apply_leg(self, number: int, row: TrafficShip) -> TrafficShip:
        if leg := self.overrides.legs.get(number):
            return TrafficShip(**values_of(row) | asdict(leg) | {"steered": True})
        return row

    def _renumber_touches(self, before: list[int]) -> NDArray[np.int64]:
        """Return `last_touch` for the new traffic, so that a collision that is going on is not reported again."""
        old, vessels = self.world.last_touch, len(self._ships)
        new = np.full((vessels, vessels + len(self.present)), NEVER, np.int64)
        new[:, :vessels] = old[:, :vessels]
        for column, number in enumerate(self.present, vessels):
            if number in before:
                new[:, column] = old[:, vessels + before.index(number)]
        return new
