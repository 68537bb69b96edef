"""A result says so if the run was not a pupil's own work, sailed in one go and as it was set."""

from msgspec import Struct

from sim.base.units import TICK, format_clock

ALTERED = "Conditions changed by an instructor's order"
_MOST_LISTED = 5


class Assistance(Struct):
    """This holds the ticks at which he had help. A rewind erases none of it, except an alteration that it undoes."""

    asked: list[int] = []
    rewound: list[tuple[int, int]] = []  # the ticks from which and to which he went back
    demonstrated_until: int = 0
    altered: list[int] = []  # by an instructor's order, which a pupil can type too

    def remarks(self) -> tuple[str, ...]:
        remarks = []
        if self.demonstrated_until:
            remarks.append(f"Helped: taken over from the demonstration at {_clock_at(self.demonstrated_until)}.")
        if self.asked:
            moments = _join_first([_clock_at(tick) for tick in self.asked])
            remarks.append(f"Helped: the pilot was asked {_count_in_words(len(self.asked))}, at {moments}.")
        if self.rewound:
            moves = _join_first([f"from {_clock_at(left)} to {_clock_at(taken)}" for left, taken in self.rewound])
            remarks.append(f"Rewound {_count_in_words(len(self.rewound))}: {moves}.")
        if self.altered:
            moments = _join_first(list(dict.fromkeys(map(_clock_at, self.altered))))
            remarks.append(f"{ALTERED} at {moments}.")
        return tuple(remarks)


def _clock_at(tick: int) -> str:
    return format_clock(tick * TICK)


def _count_in_words(count: int) -> str:
    return {1: "once", 2: "twice"}.get(count, f"{count} times")


def _join_first(items: list[str]) -> str:
    return ", ".join(items[:_MOST_LISTED]) + (" and later" if len(items) > _MOST_LISTED else "")
