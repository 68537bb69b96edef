"""Ships' names as AIS can carry them."""

import re
from collections.abc import Sequence

from anyascii import anyascii

from sim.base.remarks import remark

LONGEST_NAME = 20


def six_bit(name: str) -> str:
    """In Latin capitals. What the alphabet lacks becomes a space, as does @, which would end the name."""
    return re.sub(r"[^!-?A-_]+", " ", anyascii(name).upper().replace("`", "'")).strip()


def ais_names(names: Sequence[str]) -> list[str]:
    """One for each, and no two alike: those that would be are numbered."""
    plain = [six_bit(name)[:LONGEST_NAME].rstrip() or "UNNAMED" for name in names]
    sent: list[str] = []
    for name, stem in zip(names, plain, strict=True):
        choice, number = stem, 1
        while choice in sent or (number > 1 and choice in plain):
            number += 1
            suffix = f" {number}"
            choice = stem[: LONGEST_NAME - len(suffix)].rstrip() + suffix
        if choice != name.upper():
            remark(f"AIS sends the name '{name}' as '{choice}'.")
        sent.append(choice)
    return sent
