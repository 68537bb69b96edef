"""A stranger can find his way: names do not collide, and what one room offers another is explained."""

import ast
import functools
import re
from collections import Counter

from tests.yard import ROOT

DEFINITIONS = (ast.ClassDef, ast.FunctionDef)


@functools.cache
def modules():
    paths = [path for top in ("sim", "scenarios", "controls", "render") for path in (ROOT / top).rglob("*.py")]
    names = [".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__") for path in paths]
    return {name: ast.parse(path.read_text("utf-8")) for name, path in zip(names, paths, strict=True)}


def room_of(module):
    return "controls" if module.startswith("controls") else ".".join(module.split(".")[:2])


def test_whatever_one_room_imports_from_another_has_a_docstring():
    offered = {
        (node.module, alias.name)
        for name, tree in modules().items()
        for node in ast.walk(tree)
        if isinstance(node, ast.ImportFrom) and node.module in modules() and room_of(node.module) != room_of(name)
        for alias in node.names
    }
    defined = {(name, n.name): n for name, tree in modules().items() for n in tree.body if isinstance(n, DEFINITIONS)}
    assert len(offered & defined.keys()) > 300
    assert [key for key in sorted(offered & defined.keys()) if not ast.get_docstring(defined[key])] == []


def test_no_two_public_classes_have_one_name():
    names = Counter(n.name for tree in modules().values() for n in tree.body if isinstance(n, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1 and not name.startswith("_")] == []


def test_the_architecture_page_shows_every_room():
    page = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    rooms = {room_of(name).rpartition(".")[2] for name in modules()}
    assert rooms - set(re.findall(r"\w+", page.split("```")[1])) == set()


def test_every_source_path_that_the_manual_or_a_docstring_names_exists():
    pages = [path.read_text("utf-8") for path in (ROOT / "README.md", *(ROOT / "docs").glob("*.md"))]
    heads = [ast.get_docstring(tree) or "" for tree in modules().values()]
    named = set(
        re.findall(r"(?<![\w/])(?:sim|scenarios|controls|render|tests)/[\w/-]+(?:\.\w+)?", "\n".join(pages + heads))
    )
    assert len(named) > 50
    assert [name for name in sorted(named) if not (ROOT / name).exists()] == []
