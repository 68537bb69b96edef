"""Where each table and value stands in sound TOML.

tomlkit cannot serve here: it gathers [[events]] that stand between other tables, and takes the comment above a
table for the end of the one before.
"""

import functools
import re
import tomllib
from dataclasses import dataclass

from sim.files.document import Place

_KEY = re.compile(r"""[\w-]+|"(?:[^"\\]|\\.)*"|'[^']*'""")
_DOTTED = re.compile(rf"[ \t]*((?:{_KEY.pattern})(?:[ \t]*\.[ \t]*(?:{_KEY.pattern}))*)[ \t]*(?:=[ \t]*|\]\]?)")
_BLANK = re.compile(r"(?:[\s,]|#[^\n]*)*")
_SCALAR = re.compile(
    r'"""(?:[^\\]|\\.)*?"{3,5}' r"|'''.*?'{3,5}" r'|"(?:[^"\\]|\\.)*"' r"|'[^']*'" r"|[^,\]}#\n]*[^\s,\]}#]", re.DOTALL
)


@dataclass
class Entry:
    """A key with its value, or an item of a list."""

    path: Place
    owner: Place  # the table or list in which it is written; a dotted key reaches further down
    start: int
    value: int
    end: int
    is_inline: bool  # within brackets or braces


@dataclass
class Block:
    """A header and the lines of its keys. The top level is one with no header."""

    path: Place
    start: int
    end: int


class Spans:
    """The text must end with a line end."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.entries: dict[Place, Entry] = {}
        self.blocks = [Block((), 0, 0)]
        self._counts: dict[Place, int] = {}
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
        """Of what begins its line."""
        before = self.text[self.line_start(at) : at]
        return None if before.strip() else before

    def members(self, owner: Place) -> list[Entry]:
        return [entry for entry in self.entries.values() if entry.owner == owner]

    def blocks_under(self, path: Place) -> list[Block]:
        return [block for block in self.blocks if block.path[: len(path)] == path]

    def with_remarks(self, block: Block) -> int:
        """Where the comments begin that stand right above a header, unless they head the whole file."""
        start = block.start
        while start and self.text[self.line_start(start - 1) : start].lstrip().startswith("#"):
            start = self.line_start(start - 1)
        earlier = self.blocks[self.blocks.index(block) - 1].end
        return max(start, earlier) or block.start

    def _match(self, pattern: re.Pattern[str], at: int) -> re.Match[str]:
        found = pattern.match(self.text, at)
        assert found, "the text is sound"
        return found

    def _skip(self, at: int) -> int:
        return self._match(_BLANK, at).end()

    def _keys(self, at: int) -> tuple[list[str], int]:
        found = self._match(_DOTTED, at)
        keys = [tomllib.loads(f"k = {key}")["k"] if key[0] in "\"'" else key for key in _KEY.findall(found[1])]
        return keys, found.end()

    def _header(self, at: int) -> int:
        is_list = self.text.startswith("[[", at)
        keys, end = self._keys(at + 1 + is_list)
        path: Place = ()
        for depth, key in enumerate(keys, 1):
            path = (*path, key)
            if is_list and depth == len(keys):
                self._counts[path] = self._counts.get(path, -1) + 1
            if path in self._counts:
                path = (*path, self._counts[path])
        self.blocks.append(Block(path, self.line_start(at), end))
        return end

    def _pair(self, at: int, owner: Place, *, is_inline: bool) -> int:
        keys, value = self._keys(at)
        return self._value(Entry((*owner, *keys), owner, at, value, value, is_inline))

    def _value(self, entry: Entry) -> int:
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
                at = self._value(Entry((*entry.path, count), entry.path, at, at, at, is_inline=True))
            at, count = self._skip(at), count + 1
        entry.end = at + 1
        return entry.end


@functools.lru_cache(maxsize=8)
def spans_of(text: str) -> Spans:
    return Spans(text)
