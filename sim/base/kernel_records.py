"""Records are typed structures that Python and the compiled step share without copying."""

import inspect
from collections import namedtuple
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar, cast, dataclass_transform

import numpy as np

_Base = object if TYPE_CHECKING else np.void
_STORAGE = {float: np.float64, int: np.int64, bool: np.bool_}
R = TypeVar("R", bound="Record")


@dataclass_transform(kw_only_default=True)
class Record(_Base):  # type: ignore[misc, valid-type]
    """A record is declared like a dataclass, with float, int and bool fields. One with no default starts at zero."""

    layout: ClassVar[np.dtype[Any]]
    defaults: ClassVar[dict[str, Any]]
    copy_type: ClassVar[Any]

    def __init_subclass__(cls) -> None:
        fields = inspect.get_annotations(cls)
        cls.defaults = {name: cls.__dict__.get(name, kind()) for name, kind in fields.items()}
        cls.layout = np.dtype((cls, np.dtype([(name, _STORAGE[kind]) for name, kind in fields.items()], align=True)))
        cls.copy_type = namedtuple(cls.__name__, fields)  # type: ignore[misc]
        for index, (name, kind) in enumerate(fields.items()):
            setattr(cls, name, _field_property(index, kind))

    if not TYPE_CHECKING:

        def __new__(cls, **values):
            if unknown := values.keys() - cls.defaults.keys():
                raise TypeError(f"{cls.__name__} has no field {', '.join(sorted(unknown))}")
            return np.array([tuple((cls.defaults | values).values())], cls.layout)[0]


def _field_property(index: int, kind: type) -> property:
    def assign(record: Any, value: Any) -> None:
        record[index] = value

    return property(lambda record: kind(record[index]), assign)


def blank_record(kind: type[R]) -> R:
    """Return a record with every field at its default."""
    return kind()


def record_array(kind: type[R], rows: Iterable[R] = (), *, frozen: bool = False) -> Sequence[R]:
    """Return records in one block of memory, as a kernel needs them."""
    block = np.array([cast(Any, row).item() for row in rows], kind.layout)
    block.flags.writeable = not frozen
    return cast(Sequence[R], block)


def frozen_copy(record: R) -> R:
    """Return a copy that cannot change, and that Python reads many times faster. It is not for compiled code."""
    return cast(R, tuple.__new__(record.copy_type, cast(Any, record).item()))


def frozen_copies(kind: type[R], rows: Sequence[R]) -> list[R]:
    """Return a `frozen_copy` of every record in an array. This is many times faster than one by one."""
    return list(map(kind.copy_type._make, rows.tolist()))  # type: ignore[attr-defined]


def field_values(rows: Any, field: str) -> list[Any]:
    """Return one field of every record in an array. This is many times faster than one by one."""
    return rows[field].tolist()


def values_of(record: Record) -> dict[str, Any]:
    """Return a record's fields by name."""
    return dict(zip(record.defaults, cast(Any, record).item(), strict=True))


def assign_fields(record: Record, values: dict[str, Any]) -> None:
    """Set every field; those that `values` lacks go back to their defaults."""
    for name, default in record.defaults.items():
        setattr(record, name, values.get(name, default))


def frozen_array(values: Any, dtype: Any = np.float64) -> Any:
    """Return a read-only array. Numba takes that for a type of its own, so every constant array is made here."""
    array = np.ascontiguousarray(values, dtype)
    array.flags.writeable = False
    return array
