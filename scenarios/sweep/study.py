"""What a sweep is to sail: a scenario, the keys that vary, the seeds, and any limit that is sought."""

import json
import shlex
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import msgspec

from scenarios.definition.loading import build_scenario
from scenarios.definition.overrides import Changes, changed, changes_in, key_named
from scenarios.definition.port_tables import TableReaders, with_its_tables
from scenarios.definition.schema import Description
from scenarios.library.built_in import EXERCISES, HARBOURS
from scenarios.sweep.cargo import Case, packed
from scenarios.sweep.ranges import MOST_RUNS, Range, combinations, count_of, ranges_in
from sim.base.errors import InputError
from sim.base.remarks import remark
from sim.files.document import Document, read_toml
from sim.files.schema import convert, key_of
from sim.ship.build import load_ship
from sim.ship.description import FLEET
from sim.ship.model import Ship

USUAL_FRAILTY = {"reaction_s": "3", "error_percent": "10"}
DIRECTIONS = {"wind_kn": "wind_from_deg", "current_kn": "current_to_deg", "wave_height_m": "waves_from_deg"}
_ALL_ROUND = tuple(str(degrees) for degrees in range(0, 360, 45))
_FIXED = ("harbour", "route", "format")
_SHAPING_TABLES = ("tide", "currents", "start")  # with the time: what a run keeps of the port's tables depends on them


class Trip(NamedTuple):
    """One run."""

    condition: Changes
    seed: int

    @property
    def name(self) -> str:
        return json.dumps([*self.condition.values(), self.seed])


class Study:
    def __init__(self, name: str, sets: Sequence[str], vary: Sequence[str], limit: str = "", seeds: int = 1) -> None:
        path = EXERCISES.find(name)
        self.name, self._folder, written = name, path.parent, read_toml(path)
        self.fixed, self.ranges = changes_in(sets, "--set"), ranges_in(vary, "--vary")
        self.limit = _limit_in(limit)
        asked = [*self.fixed, *(each.name for each in self.keys)]
        changes_in([f"{name}=0" for name in asked], "--set, --vary and --limit")
        named = {key_named(name).field for name in asked}
        if not any(key_of(table) == "pilot" for table in written.data):
            self.fixed |= {key: value for key, value in USUAL_FRAILTY.items() if key not in named}
        if self.limit and self.limit.field == "wind_kn" and "wind_from_deg" not in named:
            self.ranges.append(Range("wind_from_deg", _ALL_ROUND))
        self._document = changed(written, self.fixed)
        self.scenario = build_scenario(self._document, self._folder, harbours=HARBOURS)
        self.seeds = self._seeds(seeds)
        if self.most_runs > MOST_RUNS:
            raise InputError(
                f"--vary: that makes {self.most_runs:,} runs. Give larger steps, for {MOST_RUNS:,} at most."
            )
        ships = self._checked_ships()
        for text in (*(note for ship in ships.values() for note in ship.notes), *self.scenario.harbour.repairs):
            remark(text)
        self.cargo = packed(self.scenario, ships.items())

    @property
    def keys(self) -> list[Range]:
        return [*self.ranges, self.limit] if self.limit else self.ranges

    @property
    def most_runs(self) -> int:
        probes = len(self.limit.values).bit_length() if self.limit else 1
        return count_of(self.ranges) * probes * len(self.seeds)

    @property
    def identity(self) -> bytes:
        return msgspec.json.encode([self._document.data, self.keys, self.seeds]) + self.cargo

    def conditions(self) -> Iterator[dict[str, str]]:
        """But for the key whose limit is sought."""
        return combinations(self.ranges)

    def trips(self, condition: Changes) -> list[Trip]:
        return [Trip(condition, seed) for seed in self.seeds]

    def plan_of(self, condition: Changes) -> Description:
        return convert(changed(self._document, condition, "--vary"), Description)

    def case_of(self, trip: Trip) -> bytes:
        document = changed(self._document, {**trip.condition, "seed": str(trip.seed)}, "--vary")
        return msgspec.json.encode(Case(data=document.data, tables=self._tables(document)))

    def replay_of(self, trip: Trip) -> str:
        """The command that shows that run on the bridge."""
        changes = {**self.fixed, **trip.condition, "seed": str(trip.seed)}
        options = [word for key, value in changes.items() for word in ("--set", f"{key}={value}")]
        return shlex.join(["deadslow", "play", self.name, "--demo", *options])

    def _seeds(self, count: int) -> list[int]:
        """They count on from the scenario's, unless they are varied by name."""
        listed = next((each for each in self.ranges if each.field == "seed"), None)
        if listed is None:
            return list(range(self.scenario.plan.seed, self.scenario.plan.seed + count))
        if count > 1:
            raise InputError("--seeds: the seed is varied already. Give one or the other.")
        self.ranges.remove(listed)
        return [self.plan_of({"seed": value}).seed for value in listed.values]

    def _checked_ships(self) -> dict[str, Ship]:
        """Every value is tried now, so that a slip is found before the work and not after it."""
        base = self.scenario.plan
        ships = dict(
            zip([base.ship, *(o.ship for o in base.ships)], (self.scenario.ship, *self.scenario.others), strict=True)
        )
        for each in self.keys:
            key, tugs = key_named(each.name), [own for own in self.keys if own.field == "tugs"]
            if key.field in _FIXED:
                raise InputError(f"--vary: a sweep has one {key.field}. Sweep each in turn, with --set {key.field}=….")
            if getattr(base, key.table, None) == () and not (key.table == "tugs" and tugs):
                raise InputError(
                    f"--vary: {each.name}: the scenario has no [[{key.table}]]. Add them, or leave it out."
                )
            for value in each.values:
                plan = self.plan_of({own.name: max(own.values) for own in tugs} | {each.name: value})
                for name in {plan.ship, *(other.ship for other in plan.ships)} - ships.keys():
                    ships[name] = load_ship(FLEET.find(name, self._folder))
        return ships

    def _tables(self, document: Document) -> tuple[bytes, bytes] | None:
        keys = [key_named(each.name) for each in self.keys]
        if not any(key.table in _SHAPING_TABLES or key.field in ("start_time", "duration_s") for key in keys):
            return None
        plan = convert(document, Description)
        plan = with_its_tables(document, plan, self.scenario.harbour, Path(self._folder), TableReaders())
        return plan.tide.packed, plan.currents.packed


def _limit_in(text: str) -> Range | None:
    if not text:
        return None
    (limit,) = ranges_in([text], "--limit")
    if len(limit.values) < 2 or limit.field == "seed":
        raise InputError(f"--limit: {limit.name} needs a range, from easy to hard. Write it as wind_kn=10:50:2.")
    return limit
