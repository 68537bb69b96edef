"""This module edits valid TOML by changing as few characters as possible.

`TomlSpans` scans the text for where each table and value stands, and the functions splice new text in there. A path
holds the keys as they are written. tomlkit cannot do this job: it gathers [[events]] that stand between other tables,
and takes the comment above a table for the end of the table before.
"""

import functools
import re
import tomllib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import tomlkit

from sim.files.document import KeyPath

_KEY = re.compile(r"""[\w-]+|"(?:[^"\\]|\\.)*"|'[^']*'""")
_DOTTED = re.compile(rf"[ \t]*((?:{_KEY.pattern})(?:[ \t]*\.[ \t]*(?:{_KEY.pattern}))*)[ \t]*(?:=[ \t]*|\]\]?)")
_BLANK = re.compile(r"(?:[\s,]|#[^\n]*)*")
_SCALAR = re.compile(
    r'"""(?:[^\\]|\\.)*?"{3,5}' r"|'''.*?'{3,5}" r'|"(?:[^"\\]|\\.)*"' r"|'[^']*'" r"|[^,\]}#\n]*[^\s,\]}#]", re.DOTALL
)

_LONG_QUOTES = '"""'
_LETTER = re.compile(r"(?P<fold>\\[ \t]*\n\s*)|\\u.{4}|\\U.{8}|\\.|.", re.DOTALL)
_COMMA = re.compile(r"(?:\s|#[^\n]*)*,")


@dataclass
class ValueSpan:
    """This locates a key with its value, or an item of a list."""

    path: KeyPath
    owner: KeyPath  # the table or list in which it is written; a dotted key reaches further down
    start: int
    value: int
    end: int
    is_inline: bool  # within brackets or braces


@dataclass
class TableSpan:
    """This locates a header and the lines of its keys. The top level is a table with no header."""

    path: KeyPath
    start: int
    end: int


class TomlSpans:
    """This locates every table and value in a text, which must end with a newline."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.entries: dict[KeyPath, ValueSpan] = {}
        self.blocks = [TableSpan((), 0, 0)]
        self._counts: dict[KeyPath, int] = {}
        at = self._skip(0)
        while at < len(text):
            at = self._header(at) if text[at] == "[" else self._pair(at, self.blocks[-1].path, is_inline=False)
            self.blocks[-1].end = self.line_end(at)
            at = self._skip(at)

    def line_start(self, at: int) -> int:
        return self.text.rfind("\n", 0, at) + 1

    def line_end(self, at: int) -> int:
        return self.text.index("\n", at) + 1

    def indent(self, at: int) -> str | None:
        """Return the white space before an offset, or None if something else comes first on its line."""
        before = self.text[self.line_start(at) : at]
        return None if before.strip() else before

    def members(self, owner: KeyPath) -> list[ValueSpan]:
        return [entry for entry in self.entries.values() if entry.owner == owner]

    def blocks_under(self, path: KeyPath) -> list[TableSpan]:
        return [block for block in self.blocks if block.path[: len(path)] == path]

    def start_with_comments(self, block: TableSpan) -> int:
        """Return where the comments right above a header begin, unless they head the whole file."""
        start = block.start
        while start and self.text[self.line_start(start - 1) : start].lstrip().startswith("#"):
            start = self.line_start(start - 1)
        earlier = self.blocks[self.blocks.index(block) - 1].end
        return max(start, earlier) or block.start

    def _match(self, pattern: re.Pattern[str], at: int) -> re.Match[str]:
        found = pattern.match(self.text, at)
        assert found, "the text is valid TOML"
        return found

    def _skip(self, at: int) -> int:
        return self._match(_BLANK, at).end()

    def _keys(self, at: int) -> tuple[list[str], int]:
        found = self._match(_DOTTED, at)
        keys = [tomllib.loads(f"k = {key}")["k"] if key[0] in "\"'" else key for key in _KEY.findall(found[1])]
        return keys, found.end()

    def _header(self, at: int) -> int:
        is_list = self.text.startswith("[[", at)
        keys, end = self._keys(at + (2 if is_list else 1))
        path: KeyPath = ()
        for depth, key in enumerate(keys, 1):
            path = (*path, key)
            if is_list and depth == len(keys):
                self._counts[path] = self._counts.get(path, -1) + 1
            if path in self._counts:
                path = (*path, self._counts[path])
        self.blocks.append(TableSpan(path, self.line_start(at), end))
        return end

    def _pair(self, at: int, owner: KeyPath, *, is_inline: bool) -> int:
        keys, value = self._keys(at)
        return self._value(ValueSpan((*owner, *keys), owner, at, value, value, is_inline))

    def _value(self, entry: ValueSpan) -> int:
        self.entries[entry.path] = entry
        opening = self.text[entry.value]
        if opening not in "[{":
            entry.end = self._match(_SCALAR, entry.value).end()
            return entry.end
        at, count = self._skip(entry.value + 1), 0
        while self.text[at] not in "]}":
            if opening == "{":
                at = self._pair(at, entry.path, is_inline=True)
            else:
                at = self._value(ValueSpan((*entry.path, count), entry.path, at, at, at, is_inline=True))
            at, count = self._skip(at), count + 1
        entry.end = at + 1
        return entry.end


@functools.lru_cache(maxsize=8)
def spans_of(text: str) -> TomlSpans:
    return TomlSpans(text)


def to_toml(value: Any) -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(f'{_dotted_key((key,))} = {to_toml(item)}' for key, item in value.items())} }}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(to_toml, value))}]"
    if isinstance(value, str) and "\n" in value:
        return f"{_LONG_QUOTES}\n{_escape(value)}{_LONG_QUOTES}"
    return tomlkit.item(int(value) if isinstance(value, float) and value.is_integer() else value).as_string()


def _escape(text: str) -> str:
    return "\n".join(tomlkit.string(line).as_string()[1:-1] for line in text.split("\n"))


def _dotted_key(path: KeyPath) -> str:
    return ".".join(tomlkit.key(key).as_string() for key in path if isinstance(key, str))


def _splice(text: str, start: int, end: int, new: str) -> str:
    return text[:start] + new + text[end:]


def _parse_value(source: str) -> Any:
    return tomllib.loads(f"value = {source}")["value"]


def _common_prefix_length(old: Sequence[Any], new: Sequence[Any]) -> int:
    differences = (at for at, (one, other) in enumerate(zip(old, new, strict=False)) if one != other)
    return next(differences, min(len(old), len(new)))


def put(text: str, path: KeyPath, value: Any) -> str:
    """Give a key this value, whether it has one or not."""
    spans = spans_of(text)
    if not (entry := spans.entries.get(path)):
        return _with_key(spans, path, to_toml(value))
    source = text[entry.value : entry.end]
    old = _parse_value(source)
    if isinstance(old, list) and isinstance(value, list | tuple):
        return _with_items(text, path, old, [list(item) if isinstance(item, tuple) else item for item in value])
    if old == value and isinstance(old, bool) == isinstance(value, bool):
        return text
    if isinstance(value, str) and source.startswith(_LONG_QUOTES):
        return _splice(text, entry.value, entry.end, _edit_long_string(source, old, value))
    return _splice(text, entry.value, entry.end, to_toml(value))


def _edit_long_string(source: str, old: str, new: str) -> str:
    """Change a multi-line string, and keep its line breaks and margins on either side of the change."""
    new = old[: len(old) - len(old.lstrip())] + new + old[len(old.rstrip()) :]
    first, last = len(_LONG_QUOTES), len(source) - len(_LONG_QUOTES)
    if source[first] == "\n":  # TOML drops a newline right after the quotes
        first += 1
    letters = [found.span() for found in _LETTER.finditer(source, first, last) if not found["fold"]]
    head = _common_prefix_length(old, new)
    tail = _common_prefix_length(old[head:][::-1], new[head:][::-1])
    start = letters[head][0] if head < len(old) else last
    end = letters[len(old) - tail - 1][1] if head + tail < len(old) else start
    changed = _splice(source, start, end, _escape(new[head : len(new) - tail]))
    with suppress(tomllib.TOMLDecodeError):
        if _parse_value(changed) == new:  # or else a fold has swallowed a space
            return changed
    return to_toml(new)


def _with_items(text: str, path: KeyPath, old: list[Any], new: list[Any]) -> str:
    """Change a list. The items that stay keep their lines and comments."""
    same = _common_prefix_length(old, new)
    for _ in range(len(old) - len(new)):
        text = remove(text, (*path, same))
    for index in range(same, same + len(new) - len(old)):
        text = _with_member(spans_of(text), path, to_toml(new[index]), index)
    for index in range(same, len(new)):
        text = put(text, (*path, index), new[index])
    return text


def _with_key(spans: TomlSpans, path: KeyPath, value: str) -> str:
    text, blocks = spans.text, {block.path: block for block in spans.blocks}
    owner = next(path[:n] for n in reversed(range(len(path))) if path[:n] in blocks or path[:n] in spans.entries)
    pair = f"{_dotted_key(path[len(owner) :])} = {value}"
    if owner in spans.entries:
        return _with_member(spans, owner, pair)
    members = spans.members(owner)
    siblings = [entry for entry in members if entry.path[: len(path) - 1] == path[:-1]]
    if not (owner or siblings) and len(path) > 1:
        return _with_block(text, len(text), f"[{_dotted_key(path[:-1])}]\n{_dotted_key(path[-1:])} = {value}\n")
    if not members:
        return _splice(text, blocks[owner].end, blocks[owner].end, f"{pair}\n")
    last = (siblings or members)[-1]
    at = spans.line_end(last.end)
    return _splice(text, at, at, f"{spans.indent(last.start)}{pair}\n")


def _with_member(spans: TomlSpans, owner: KeyPath, new: str, index: int | None = None) -> str:
    """Add a member within brackets or braces: before the one at `index`, or last."""
    text, members, whole = spans.text, spans.members(owner), spans.entries[owner]
    if not members:
        return _splice(text, whole.value + 1, whole.value + 1, new)
    if index is not None and index < len(members):
        at = members[index].start
        indent = spans.indent(at)
        return _splice(text, at, at, f"{new}, " if indent is None else f"{new},\n{indent}")
    last = members[-1]
    indent, comma = spans.indent(last.start), _COMMA.match(text, last.end)
    at = spans.line_end(comma.end() if comma else last.end)
    if indent is None or at >= whole.end:
        return _splice(text, last.end, last.end, f", {new}")
    text = _splice(text, at, at, f"{indent}{new},\n")
    return text if comma else _splice(text, last.end, last.end, ",")


def _with_block(text: str, at: int, block: str) -> str:
    return _splice(text, at, at, block if text[:at].endswith("\n\n") else f"\n{block}")


def _table_text(path: KeyPath, table: dict[str, Any], brackets: int) -> str:
    lines = [f"{'[' * brackets}{_dotted_key(path)}{']' * brackets}\n"]
    lines += [f"{_dotted_key((key,))} = {to_toml(item)}\n" for key, item in table.items() if not isinstance(item, dict)]
    lines += [f"\n{_table_text((*path, key), item, 1)}" for key, item in table.items() if isinstance(item, dict)]
    return "".join(lines)


def append(text: str, path: KeyPath, table: dict[str, Any]) -> str:
    """Add a table to a list of tables, written in the manner of those before it."""
    spans = spans_of(text)
    if path in spans.entries:
        return _with_member(spans, path, to_toml(table))
    if any(path[:depth] in spans.entries for depth in range(len(path))):
        return put(text, path, [table])
    siblings = spans.blocks_under(path) or (spans.blocks_under(path[:-1]) if len(path) > 1 else [])
    return _with_block(text, siblings[-1].end if siblings else len(text), _table_text(path, table, 2))


def as_list(text: str, path: KeyPath, table: dict[str, Any]) -> str:
    """Rewrite a lone table such as [tugs], which the reader takes for a list of one, so that a second can follow."""
    spans = spans_of(text)
    if entry := spans.entries.get(path):
        return _splice(text, entry.value, entry.end, f"[{text[entry.value : entry.end]}]")
    blocks = spans.blocks_under(path)
    if not blocks or blocks[0].path != path:
        return append(remove(text, path), path, table)
    start, end = text.index("[", blocks[0].start), text.index("]", blocks[0].start) + 1
    return _splice(text, start, end, f"[{text[start:end]}]")


def remove(text: str, path: KeyPath) -> str:
    """Remove a key, an item or a table. A table takes with it the comments inside it and right above it."""
    spans = spans_of(text)
    if blocks := spans.blocks_under(path):
        for block in reversed(blocks):
            start = spans.start_with_comments(block)
            text = _splice(text, start - 1 if text[:start].endswith("\n\n") else start, block.end, "")
        spans = spans_of(text := text or "\n")
        if isinstance(path[-1], int):  # the next item has its number now
            return text
    if entry := spans.entries.get(path):
        return _without_entry(spans, entry)
    while dotted := [entry for entry in spans.entries.values() if entry.path[: len(path)] == path]:
        spans = spans_of(_without_entry(spans, dotted[0]))
    return spans.text


def _without_entry(spans: TomlSpans, entry: ValueSpan) -> str:
    text, comma = spans.text, _COMMA.match(spans.text, entry.end) if entry.is_inline else None
    end = comma.end() if comma else entry.end
    rest = text[end : spans.line_end(end)]
    if spans.indent(entry.start) is not None and rest.lstrip()[:1] in ("", "#"):
        return _splice(text, spans.line_start(entry.start), spans.line_end(end), "") or "\n"
    if comma:
        return _splice(text, entry.start, end + len(rest) - len(rest.lstrip(" ")), "")
    return text[: entry.start].rstrip(" ").removesuffix(",") + text[end:]


def swap(text: str, path: KeyPath, index: int) -> str:
    """Swap an item of a list of tables with the next."""
    spans = spans_of(text)

    def extent(number: int) -> tuple[int, int]:
        if entry := spans.entries.get((*path, number)):
            return entry.start, entry.end
        blocks: list[TableSpan] = spans.blocks_under((*path, number))
        return spans.start_with_comments(blocks[0]), blocks[-1].end

    (a, b), (c, d) = extent(index), extent(index + 1)
    return text[:a] + text[c:d] + text[b:c] + text[a:b] + text[d:]
