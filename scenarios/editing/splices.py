"""Changing sound TOML by as few letters as will do. A path is of the keys as they are written."""

import re
import tomllib
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import tomlkit

from scenarios.editing.spans import Block, Entry, Spans, spans_of
from sim.files.document import Place

_LONG_QUOTES = '"""'
_LETTER = re.compile(r"(?P<fold>\\[ \t]*\n\s*)|\\u.{4}|\\U.{8}|\\.|.", re.DOTALL)
_COMMA = re.compile(r"(?:\s|#[^\n]*)*,")


def written(value: Any) -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(f'{_dotted((key,))} = {written(item)}' for key, item in value.items())} }}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(written, value))}]"
    if isinstance(value, str) and "\n" in value:
        return f"{_LONG_QUOTES}\n{_escaped(value)}{_LONG_QUOTES}"
    return tomlkit.item(int(value) if isinstance(value, float) and value.is_integer() else value).as_string()


def _escaped(text: str) -> str:
    return "\n".join(tomlkit.string(line).as_string()[1:-1] for line in text.split("\n"))


def _dotted(path: Place) -> str:
    return ".".join(tomlkit.key(key).as_string() for key in path if isinstance(key, str))


def _spliced(text: str, start: int, end: int, new: str) -> str:
    return text[:start] + new + text[end:]


def _read(source: str) -> Any:
    return tomllib.loads(f"value = {source}")["value"]


def _alike(old: Sequence[Any], new: Sequence[Any]) -> int:
    """How far they are the same."""
    differences = (at for at, (one, other) in enumerate(zip(old, new, strict=False)) if one != other)
    return next(differences, min(len(old), len(new)))


def put(text: str, path: Place, value: Any) -> str:
    """Give a key this value, whether it has one or not."""
    spans = spans_of(text)
    if not (entry := spans.entries.get(path)):
        return _with_key(spans, path, written(value))
    source = text[entry.value : entry.end]
    old = _read(source)
    if isinstance(old, list) and isinstance(value, list | tuple):
        return _with_items(text, path, old, [list(item) if isinstance(item, tuple) else item for item in value])
    if old == value and isinstance(old, bool) == isinstance(value, bool):
        return text
    if isinstance(value, str) and source.startswith(_LONG_QUOTES):
        return _spliced(text, entry.value, entry.end, _reworded(source, old, value))
    return _spliced(text, entry.value, entry.end, written(value))


def _reworded(source: str, old: str, new: str) -> str:
    """Long text keeps its folds and its margins, on either side of what has changed."""
    new = old[: len(old) - len(old.lstrip())] + new + old[len(old.rstrip()) :]
    first, last = len(_LONG_QUOTES) + source.startswith(f"{_LONG_QUOTES}\n"), len(source) - len(_LONG_QUOTES)
    letters = [found.span() for found in _LETTER.finditer(source, first, last) if not found["fold"]]
    head = _alike(old, new)
    tail = _alike(old[head:][::-1], new[head:][::-1])
    start = letters[head][0] if head < len(old) else last
    end = letters[len(old) - tail - 1][1] if head + tail < len(old) else start
    changed = _spliced(source, start, end, _escaped(new[head : len(new) - tail]))
    with suppress(tomllib.TOMLDecodeError):
        if _read(changed) == new:  # or else a fold has swallowed a space
            return changed
    return written(new)


def _with_items(text: str, path: Place, old: list[Any], new: list[Any]) -> str:
    """The items that stay keep their lines and comments."""
    same = _alike(old, new)
    for _ in range(len(old) - len(new)):
        text = remove(text, (*path, same))
    for index in range(same, same + len(new) - len(old)):
        text = _with_member(spans_of(text), path, written(new[index]), index)
    for index in range(same, len(new)):
        text = put(text, (*path, index), new[index])
    return text


def _with_key(spans: Spans, path: Place, value: str) -> str:
    text, blocks = spans.text, {block.path: block for block in spans.blocks}
    owner = next(path[:n] for n in reversed(range(len(path))) if path[:n] in blocks or path[:n] in spans.entries)
    pair = f"{_dotted(path[len(owner) :])} = {value}"
    if owner in spans.entries:
        return _with_member(spans, owner, pair)
    members = spans.members(owner)
    kin = [entry for entry in members if entry.path[: len(path) - 1] == path[:-1]]
    if not (owner or kin) and len(path) > 1:
        return _with_block(text, len(text), f"[{_dotted(path[:-1])}]\n{_dotted(path[-1:])} = {value}\n")
    if not members:
        return _spliced(text, blocks[owner].end, blocks[owner].end, f"{pair}\n")
    last = (kin or members)[-1]
    at = spans.line_end(last.end)
    return _spliced(text, at, at, f"{spans.indent(last.start)}{pair}\n")


def _with_member(spans: Spans, owner: Place, new: str, index: int | None = None) -> str:
    """One more within brackets or braces: before the one at `index`, or last."""
    text, members, whole = spans.text, spans.members(owner), spans.entries[owner]
    if not members:
        return _spliced(text, whole.value + 1, whole.value + 1, new)
    if index is not None and index < len(members):
        at = members[index].start
        indent = spans.indent(at)
        return _spliced(text, at, at, f"{new}, " if indent is None else f"{new},\n{indent}")
    last = members[-1]
    indent, comma = spans.indent(last.start), _COMMA.match(text, last.end)
    at = spans.line_end(comma.end() if comma else last.end)
    if indent is None or at >= whole.end:
        return _spliced(text, last.end, last.end, f", {new}")
    text = _spliced(text, at, at, f"{indent}{new},\n")
    return text if comma else _spliced(text, last.end, last.end, ",")


def _with_block(text: str, at: int, block: str) -> str:
    return _spliced(text, at, at, block if text[:at].endswith("\n\n") else f"\n{block}")


def _block(path: Place, table: dict[str, Any], brackets: int) -> str:
    lines = [f"{'[' * brackets}{_dotted(path)}{']' * brackets}\n"]
    lines += [f"{_dotted((key,))} = {written(item)}\n" for key, item in table.items() if not isinstance(item, dict)]
    lines += [f"\n{_block((*path, key), item, 1)}" for key, item in table.items() if isinstance(item, dict)]
    return "".join(lines)


def append(text: str, path: Place, table: dict[str, Any]) -> str:
    """One more table in a list of them, in the manner of those before it."""
    spans = spans_of(text)
    if path in spans.entries:
        return _with_member(spans, path, written(table))
    if any(path[:depth] in spans.entries for depth in range(len(path))):
        return put(text, path, [table])
    kin = spans.blocks_under(path) or (spans.blocks_under(path[:-1]) if len(path) > 1 else [])
    return _with_block(text, kin[-1].end if kin else len(text), _block(path, table, 2))


def as_list(text: str, path: Place, table: dict[str, Any]) -> str:
    """A lone [tugs], which the reader takes for a list of one, made ready for a second."""
    spans = spans_of(text)
    if entry := spans.entries.get(path):
        return _spliced(text, entry.value, entry.end, f"[{text[entry.value : entry.end]}]")
    blocks = spans.blocks_under(path)
    if not blocks or blocks[0].path != path:
        return append(remove(text, path), path, table)
    start, end = text.index("[", blocks[0].start), text.index("]", blocks[0].start) + 1
    return _spliced(text, start, end, f"[{text[start:end]}]")


def remove(text: str, path: Place) -> str:
    """A table takes with it the comments inside it and right above it."""
    spans = spans_of(text)
    if blocks := spans.blocks_under(path):
        for block in reversed(blocks):
            start = spans.with_remarks(block)
            text = _spliced(text, start - text[:start].endswith("\n\n"), block.end, "")
        spans = spans_of(text := text or "\n")
        if isinstance(path[-1], int):  # the next item has its number now
            return text
    if entry := spans.entries.get(path):
        return _without_entry(spans, entry)
    while dotted := [entry for entry in spans.entries.values() if entry.path[: len(path)] == path]:
        spans = spans_of(_without_entry(spans, dotted[0]))
    return spans.text


def _without_entry(spans: Spans, entry: Entry) -> str:
    text, comma = spans.text, _COMMA.match(spans.text, entry.end) if entry.is_inline else None
    end = comma.end() if comma else entry.end
    rest = text[end : spans.line_end(end)]
    if spans.indent(entry.start) is not None and rest.lstrip()[:1] in ("", "#"):
        return _spliced(text, spans.line_start(entry.start), spans.line_end(end), "") or "\n"
    if comma:
        return _spliced(text, entry.start, end + len(rest) - len(rest.lstrip(" ")), "")
    return text[: entry.start].rstrip(" ").removesuffix(",") + text[end:]


def swap(text: str, path: Place, index: int) -> str:
    """An item of a list of tables changes places with the next."""
    spans = spans_of(text)

    def extent(number: int) -> tuple[int, int]:
        if entry := spans.entries.get((*path, number)):
            return entry.start, entry.end
        blocks: list[Block] = spans.blocks_under((*path, number))
        return spans.with_remarks(blocks[0]), blocks[-1].end

    (a, b), (c, d) = extent(index), extent(index + 1)
    return text[:a] + text[c:d] + text[b:c] + text[a:b] + text[d:]
