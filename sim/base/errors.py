"""These are the errors that a user can cause and correct, with helpers for their messages."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """The input is bad. The message names the file and the place, and says what to change."""


class OrderRefused(InputError):
    """An order is not understood or cannot be obeyed. It has changed nothing."""


class NotNow(OrderRefused):
    """An order suits the ship, but cannot be obeyed at this moment."""


class ServerCrashed(InputError):
    """The server met an unforeseen error. The menu shows it like bad input; a command ends as the server did."""


def closest_word(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """Return the known word that is most like this one, or None if none is as alike as `cutoff` (0 to 1)."""
    matches = difflib.get_close_matches(word[:200], list(known), n=1, cutoff=cutoff)
    return matches[0] if matches else None


def suggest(word: str, known: Iterable[str]) -> str:
    """Return advice on an unknown word: the nearest known one, or else all of them."""
    choices = list(known)
    if match := closest_word(word, choices):
        return f"Did you mean '{match}'?"
    return f"Choose from: {', '.join(choices)}." if choices else "There is none to choose from."


def error_reason(error: Exception) -> str:
    """Return why the system refused, in its own few words."""
    return str(getattr(error, "strerror", None) or error).lower()


def require_range(name: str, value: float, low: float, high: float) -> float:
    """Return an option's value if it is in range. Unlike Typer's own limits, this also refuses NaN."""
    if not low <= value <= high:
        raise InputError(f"{name}: {value:g} is out of range. Give from {low:g} to {high:g}.")
    return value
