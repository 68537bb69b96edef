"""The conditions that the menu offers for free sailing."""

from collections.abc import Iterable
from typing import Any

Options = dict[str, Any]

_WAYS = {
    name: (270 + 45 * index) % 360
    for index, name in enumerate(
        ("West", "North-west", "North", "North-east", "East", "South-east", "South", "South-west")
    )
}
_SEAS = (("Sea", 1, 5), ("Sea", 2, 7), ("Sea", 4, 9), ("Swell", 1, 10), ("Swell", 2, 12), ("Swell", 4, 14))
CONDITIONS: dict[str, dict[str, Options]] = {
    "Wind": {
        name: {"wind_kn": knots}
        for name, knots in (("Calm", 0), ("10 knots", 10), ("20 knots", 20), ("30 knots", 30), ("40 knots", 40))
    },
    "From": {name: {"wind_from_deg": degrees} for name, degrees in _WAYS.items()},
    "Light": {name.title(): {"daylight": name} for name in ("day", "dusk", "night")},
    "Visibility": {
        name: {"visibility_m": metres} for name, metres in (("Clear", 20_000), ("Mist", 1800), ("Fog", 300))
    },
    "Tugs": {"None": {}, "Two": {"tugs": True}},
    "Waves": {
        "None": {},
        "Raised by the wind": {"wind_sea": True},
        **{
            f"{kind} of {metres} m, {seconds} s": {"wave_height_m": metres, "wave_period_s": seconds}
            for kind, metres, seconds in _SEAS
        },
    },
    "Waves from": {"As the wind": {}, **{name: {"waves_from_deg": degrees} for name, degrees in _WAYS.items()}},
}


def options_of(picks: Iterable[Options]) -> Options:
    """Only waves of a given height have a direction of their own."""
    options = {key: value for pick in picks for key, value in pick.items()}
    if "wave_height_m" not in options:
        options.pop("waves_from_deg", None)
    return options
