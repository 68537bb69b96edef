"""This module undoes what word processors and mariners' habits do to TOML. A valid line is never changed."""

import json
import re
import tomllib

_ASSIGNMENT = re.compile(r"(\s*[\w. -]+?\s*)[=:]\s*(.*)", re.DOTALL)
_LONG_QUOTES = ('"""', "'''")
_CURLY_TEXT = r"[“„”«][^“”»\"\n]*[”“»\"]|[‘‚’][^\n]*?[’‘'](?=\s*(?:[,\]}#]|$))|\"[^\"“”\n]*”(?=\s*(?:[,\]}#]|$))"
_TOKEN = re.compile(
    rf"""(?P<comment>\#[^\n]*)|(?P<curly>{_CURLY_TEXT})|(?P<text>"(?:[^"\\\n]|\\.)*"|'[^'\n]*')
    |(?P<key>[\w-]+\s*=)|(?P<bare>[^\s,\[\]{{}}\#](?:[^,\[\]{{}}\#\n]*[^\s,\[\]{{}}\#])?)""",
    re.VERBOSE | re.MULTILINE,
)
_QUOTED_POSITION = re.compile(r"""["“']((?:[NSEW] ?)?-?\d+ ?°.*)["”']\s*(?:#.*)?""")
_LEADING_ZEROS = re.compile(r"0+(\d+(?:\.\d+)?)")
_LONGEST_LIST = 2000  # lines


def repair_toml(text: str) -> str:
    """Return the repaired text. It has as many lines as before, so that an error still names the right one."""
    lines, entries, start = text.replace("\u00a0", " ").split("\n"), [], 0
    while start < len(lines):
        count = _count_entry_lines(lines, start)
        entries.append(_repair_entry("\n".join(lines[start : start + count])))
        start += count
    return "\n".join(entries)


def _count_entry_lines(lines: list[str], start: int) -> int:
    """Return the number of lines of the entry that begins here. Long text and lists take several."""
    found = _ASSIGNMENT.fullmatch(lines[start])
    if not found:
        return 1
    value, rest = found[2], lines[start + 1 : start + _LONGEST_LIST]
    if (quotes := value[:3]) in _LONG_QUOTES and quotes not in value[3:]:
        return next((count for count, line in enumerate(rest, 2) if quotes in line), 1)
    if not value.startswith("["):
        return 1
    depth = 0
    for count, line in enumerate([value, *rest], 1):
        brackets = _TOKEN.sub("", line)
        depth += brackets.count("[") - brackets.count("]")
        if depth <= 0:
            return count
    return 1


def _is_valid(entry: str) -> bool:
    try:
        tomllib.loads(entry)
    except ValueError:
        return False
    return True


def _repair_entry(entry: str) -> str:
    found = _ASSIGNMENT.fullmatch(entry)
    if not found or _is_valid(entry) or found[2][:3] in _LONG_QUOTES or not found[2].partition("#")[0].strip():
        return entry
    key, value = re.sub(r"\s+", "_", found[1].strip()), found[2]
    if position := _QUOTED_POSITION.fullmatch(value):  # the " of its seconds ends the text too soon
        value = _quote(position[1])
    elif value[0] in "[{\"'“„”«‘‚’":
        value = _TOKEN.sub(_repair_token, value)
    else:
        value = _repair_unquoted(value.partition("#")[0].strip())
    return f"{key} = {value}" if _is_valid(f"{key} = {value}") else entry


def _repair_token(token: re.Match[str]) -> str:
    if token["bare"]:
        return _repair_unquoted(token[0])
    if token["curly"] or (token["text"] and not _is_valid(f"key = {token[0]}")):  # or a path with backslashes
        return _quote(token[0][1:-1])
    return token[0]


def _repair_unquoted(word: str) -> str:
    """Quote a word that is no TOML value. The schema, which knows the key, then reads 180 m or 1,5."""
    plain = word.lower().replace("−", "-")
    if zeros := _LEADING_ZEROS.fullmatch(plain):
        plain = zeros[1]
    if word[0] in "\"'“„”«‘‚’" or "=" in word:  # a quote that is not closed, or two keys on a line
        return word
    return plain if _is_valid(f"key = {plain}") else _quote(word)


def _quote(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)
