"""Reading a table of records all at once, which Python does many times faster than row by row."""

from collections.abc import Sequence
from typing import Any, TypeVar

from sim.base.kernel_records import Record

R = TypeVar("R", bound=Record)


def column(rows: Any, field: str) -> list[Any]:
    return rows[field].tolist()


def readings(kind: type[R], rows: Sequence[R]) -> list[R]:
    """Copies that cannot change."""
    return list(map(kind.copy_type._make, rows.tolist()))  # type: ignore[attr-defined]
