"""A sweep's plan lists the runs that `--vary`, `--limit` and `--seeds` ask for."""

import itertools
import json
import math
import shlex
from collections.abc import Iterator, Sequence
from decimal import Decimal, InvalidOperation
from typing import NamedTuple

import msgspec

from scenarios.definition.loading import build_scenario
from scenarios.definition.overrides import KeyValues, apply_overrides, override_and_convert, parse_key, parse_overrides
from scenarios.definition.port_tables import TableReaders, load_port_tables
from scenarios.definition.schema import ScenarioSpec
from scenarios.library.built_in import EXERCISES, HARBOURS
from scenarios.sweep.worker import RunInput, encode_payload
from sim.base.errors import InputError
from sim.base.remarks import remark
from sim.files.document import Document, read_toml
from sim.files.schema import normalise_key
from sim.ship.build import load_ship
from sim.ship.description import FLEET
from sim.ship.model import Ship

MOST_RUNS = 1_000_000
MOST_VALUES = 10_000
USUAL_HUMAN_ERROR = {"reaction_s": "3", "error_percent": "10"}
DIRECTION_KEYS = {"wind_kn": "wind_from_deg", "current_kn": "current_to_deg", "wave_height_m": "waves_from_deg"}
_ALL_ROUND = tuple(str(degrees) for degrees in range(0, 360, 45))
_UNVARIABLE_KEYS = ("harbour", "route", "format")
_PORT_TABLE_INPUTS = ("tide", "currents", "start")  # these and the time decide what a run keeps of the port's tables


class KeyRange(NamedTuple):
    name: str  # as it was typed
    values: tuple[str, ...]

    @property
    def field(self) -> str:
        return parse_key(self.name).field


def parse_ranges(texts: Sequence[str], option: str) -> list[KeyRange]:
    """Return the keys and values of texts such as `wind_kn=10:30:5`."""
    return [KeyRange(name, _parse_values(name, text, option)) for name, text in parse_overrides(texts, option).items()]


def _parse_limit(text: str) -> KeyRange | None:
    if not text:
        return None
    (limit,) = parse_ranges([text], "--limit")
    if len(limit.values) < 2 or limit.field == "seed":
        raise InputError(f"--limit: {limit.name} needs a range, from easy to hard. Write it as wind_kn=10:50:2.")
    return limit


def _parse_values(name: str, text: str, option: str) -> tuple[str, ...]:
    """Return the values of a list, any of whose entries may be FROM:TO:STEP."""
    values: list[str] = []
    for entry in map(str.strip, text.split(",")):
        if not entry:
            raise InputError(f"{option}: {name} has an empty entry. Write a list as {name}=10,20,30.")
        is_range = ":" in entry and parse_key(name).field not in ("start_time", "ship", "table")
        values += _expand_range(entry, f"{option}: {name}={entry[:60]}") if is_range else [entry]
    return tuple(dict.fromkeys(values))


def _expand_range(text: str, asked: str) -> list[str]:
    """Return the values of FROM:TO:STEP. They are counted in decimals, so that 0:0.3:0.1 ends on 0.3."""
    try:
        first, last, step = map(Decimal, text.split(":"))
    except (ValueError, InvalidOperation):
        raise InputError(f"{asked} is not a range. Write FROM:TO:STEP, as in 10:30:5.") from None
    if not all(each.is_finite() and abs(each.adjusted()) < 20 for each in (first, last, step)):
        raise InputError(f"{asked} has a figure that is out of range. Write FROM:TO:STEP, as in 10:30:5.")
    if step == 0 or (last - first) * step < 0:
        raise InputError(f"{asked} never gets from FROM to TO. Give a STEP that leads there, as in 10:30:5.")
    if (last - first) / step >= MOST_VALUES:
        raise InputError(f"{asked} has more than {MOST_VALUES:,} values. Give a larger STEP.")
    steps = [first + count * step for count in range(int((last - first) / step) + 1)]
    return [f"{(value + 0).normalize():f}" for value in dict.fromkeys([*steps, last])]


class RunSpec(NamedTuple):
    condition: KeyValues
    seed: int

    @property
    def name(self) -> str:
        return json.dumps([*self.condition.values(), self.seed])


class SweepPlan:
    """This holds a scenario, the keys that vary, the seeds, and any limit that is sought."""

    def __init__(self, name: str, sets: Sequence[str], vary: Sequence[str], limit: str = "", seeds: int = 1) -> None:
        path = EXERCISES.find(name)
        self.name, self._folder, written = name, path.parent, read_toml(path)
        self.fixed, self.ranges = parse_overrides(sets, "--set"), parse_ranges(vary, "--vary")
        self.limit = _parse_limit(limit)
        asked = [*self.fixed, *(each.name for each in self.keys)]
        parse_overrides([f"{name}=0" for name in asked], "--set, --vary and --limit")  # refuses a key given twice
        named = {parse_key(name).field for name in asked}
        if not any(normalise_key(table) == "pilot" for table in written.data):
            self.fixed |= {key: value for key, value in USUAL_HUMAN_ERROR.items() if key not in named}
        if self.limit and self.limit.field == "wind_kn" and "wind_from_deg" not in named:
            self.ranges.append(KeyRange("wind_from_deg", _ALL_ROUND))
        self._document = apply_overrides(written, self.fixed)
        self.scenario = build_scenario(self._document, self._folder, harbours=HARBOURS)
        self.seeds = self._choose_seeds(seeds)
        if self.most_runs > MOST_RUNS:
            raise InputError(
                f"--vary: that makes {self.most_runs:,} runs. Give larger steps, for {MOST_RUNS:,} at most."
            )
        ships = self._check_values_and_load_ships()
        for text in (*(note for ship in ships.values() for note in ship.notes), *self.scenario.harbour.repairs):
            remark(text)
        self.payload = encode_payload(self.scenario, ships)

    @property
    def keys(self) -> list[KeyRange]:
        return [*self.ranges, self.limit] if self.limit else self.ranges

    @property
    def most_runs(self) -> int:
        probes = len(self.limit.values).bit_length() if self.limit else 1
        return math.prod(len(each.values) for each in self.ranges) * probes * len(self.seeds)

    @property
    def identity(self) -> bytes:
        """Return all that the results depend on, but for the source code."""
        return msgspec.json.encode([self._document.data, self.keys, self.seeds]) + self.payload

    def conditions(self) -> Iterator[dict[str, str]]:
        """Yield each combination of the varied keys, the last changing fastest. The limit's key is not among them."""
        for values in itertools.product(*(each.values for each in self.ranges)):
            yield dict(zip((each.name for each in self.ranges), values, strict=True))

    def runs_of(self, condition: KeyValues) -> list[RunSpec]:
        return [RunSpec(condition, seed) for seed in self.seeds]

    def spec_of(self, condition: KeyValues) -> ScenarioSpec:
        return override_and_convert(self._document, condition, "--vary")[1]

    def encode_input(self, run: RunSpec) -> bytes:
        document, spec = override_and_convert(self._document, {**run.condition, "seed": str(run.seed)}, "--vary")
        return msgspec.json.encode(RunInput(data=document.data, tables=self._port_tables_for(document, spec)))

    def replay_command(self, run: RunSpec) -> str:
        """Return the command that shows a run on the bridge."""
        overrides = {**self.fixed, **run.condition, "seed": str(run.seed)}
        options = [word for key, value in overrides.items() for word in ("--set", f"{key}={value}")]
        return shlex.join(["deadslow", "play", self.name, "--demo", *options])

    def _choose_seeds(self, count: int) -> list[int]:
        """Return seeds that count on from the scenario's, unless they are varied by name."""
        listed = next((each for each in self.ranges if each.field == "seed"), None)
        if listed is None:
            return list(range(self.scenario.spec.seed, self.scenario.spec.seed + count))
        if count > 1:
            raise InputError("--seeds: the seed is varied already. Give one or the other.")
        self.ranges.remove(listed)
        return [self.spec_of({"seed": value}).seed for value in listed.values]

    def _check_values_and_load_ships(self) -> dict[str, Ship]:
        """Try every value now, so that a mistake is found before the work. Return all the ships, by name."""
        base = self.scenario.spec
        ships = dict(zip(base.ship_names, (self.scenario.ship, *self.scenario.others), strict=True))
        for each in self.keys:
            key, tugs = parse_key(each.name), [own for own in self.keys if own.field == "tugs"]
            if key.field in _UNVARIABLE_KEYS:
                raise InputError(f"--vary: a sweep has one {key.field}. Sweep each in turn, with --set {key.field}=….")
            if getattr(base, key.table, None) == () and not (key.table == "tugs" and tugs):
                raise InputError(
                    f"--vary: {each.name}: the scenario has no [[{key.table}]]. Add them, or leave it out."
                )
            for value in each.values:
                spec = self.spec_of({own.name: max(own.values) for own in tugs} | {each.name: value})
                for name in set(spec.ship_names) - ships.keys():
                    ships[name] = load_ship(FLEET.find(name, self._folder))
        return ships

    def _port_tables_for(self, document: Document, spec: ScenarioSpec) -> tuple[bytes, bytes] | None:
        keys = [parse_key(each.name) for each in self.keys]
        if not any(key.table in _PORT_TABLE_INPUTS or key.field in ("start_time", "duration_s") for key in keys):
            return None
        spec = load_port_tables(document, spec, self.scenario.harbour, self._folder, TableReaders())
        return spec.tide.packed, spec.currents.packed
