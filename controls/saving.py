"""Writing axes into a bindings file, leaving its comments and all else as the user wrote them."""

import copy
import shutil
import tomllib
from collections.abc import Callable, Mapping, MutableMapping
from pathlib import Path
from typing import Any

import msgspec
import tomlkit
from tomlkit.exceptions import TOMLKitError

from controls.axes import Axis
from controls.bindings import FORMAT, load_bindings
from sim.base.errors import InputError, reason
from sim.files.document import read_toml
from sim.files.output import write_text
from sim.files.schema import key_of


def save_axes(path: Path, changes: Mapping[str, Axis]) -> None:
    text, data = "", dict[str, Any]()
    if path.exists():
        load_bindings(path)  # a file that has been spoilt since it was read is for the user to mend
        document = read_toml(path)
        text, data = document.text.replace("\r\n", "\n"), copy.deepcopy(document.data)
    _enter(data, changes, dict)
    edited = _edited(text, changes, data)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if edited is None:  # our reader forgives curly quotes and the like: keep the values, and a copy for the rest
            shutil.copyfile(path, path.with_name(f"{path.name}.bak"))
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({reason(error)}). Give another file with --bindings.") from None
    write_text(path, edited or tomlkit.dumps(data))


def _edited(text: str, changes: Mapping[str, Axis], wanted: dict[str, Any]) -> str | None:
    """The text with the changes in it, if that reads back right. Among dotted keys, only an inline table does."""
    for new_table in (tomlkit.table, tomlkit.inline_table):
        try:
            file = tomlkit.parse(text)
            _enter(file, changes, new_table)
            if tomllib.loads(edited := tomlkit.dumps(file)) == wanted:
                return edited
        except (TOMLKitError, ValueError):
            continue
    return None


def _enter(file: MutableMapping[str, Any], changes: Mapping[str, Axis], new_table: Callable[[], Any]) -> None:
    file[_as_written("format", file)] = FORMAT
    axes = _as_written("axes", file)
    file.setdefault(axes, new_table())
    for kind, axis in changes.items():
        entry = new_table()
        entry.update(msgspec.to_builtins(axis))
        file[axes][_as_written(kind, file[axes])] = entry


def _as_written(key: str, table: Mapping[str, Any]) -> str:
    return next((written for written in table if key_of(written) == key), key)
