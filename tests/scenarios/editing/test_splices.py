"""A change to TOML says what it should, however the file is laid out."""

import copy
import tomllib

from hypothesis import given
from hypothesis import strategies as st

from scenarios.editing import splices

LAYOUTS = [
    """# heading
name = 'a' # remark
start.x = 1

# the first
[[events]]
at = 1
order = [
    "one", # why
    "two"
]

[weather] # sky
"wind" = 2

[[events]]
at = 2
order = []
[events.start]
x = 3
""",
    '''events = [{at = 1, order = ["one", "]#"]}, { at = 2, start = {x = 3} },]
start = {}
name = """
long \\
   text "" \\u00e9
[not a header]"""
''',
    """events = [
  # the first
  { at = 1, start.x = 2 },
  { at = 2, order = ['''a
b'''] }]
    [start]
    x = 1
""",
]
TEXTS = st.text(' ab"\\\n#é\t', max_size=8).map(str.strip)
VALUES = st.integers(-9, 9) | TEXTS | st.booleans() | st.lists(st.sampled_from(["one", "two", "x"]), max_size=4)
KEYS = [("name",), ("start", "x"), ("start", "y"), ("weather", "wind"), ("tide", "x")]
ITEM_KEYS = [("at",), ("order",), ("start", "x")]


def without_empty_tables(data):
    if isinstance(data, list):
        return [without_empty_tables(item) for item in data]
    if isinstance(data, dict):
        return {
            key: without_empty_tables(own) for key, own in data.items() if own != {} and (key, own) != ("events", [])
        }
    return repr(data)


@given(st.sampled_from(LAYOUTS), st.data())
def test_any_run_of_changes_gives_what_the_same_changes_give_to_the_data(text, data):
    wanted = copy.deepcopy(tomllib.loads(text))
    for _ in range(12):
        events = wanted.setdefault("events", [])
        step = data.draw(st.sampled_from(["put", "put", "remove", "append", "delete", "swap"]))
        if step == "append":
            events.append({"at": 7, "start": {"x": 1}})
            text = splices.append(text, ("events",), events[-1])
        elif step == "delete" and events:
            index = data.draw(st.integers(0, len(events) - 1))
            del events[index]
            text = splices.remove(text, ("events", index))
        elif step == "swap" and len(events) > 1:
            events[:2] = events[1::-1]
            text = splices.swap(text, ("events",), 0)
        elif step in ("put", "remove"):
            items = [("events", index, *key) for index in range(len(events)) for key in ITEM_KEYS]
            path, table = data.draw(st.sampled_from(KEYS + items)), wanted
            for key in path[:-1]:
                table = table[key] if isinstance(key, int) else table.setdefault(key, {})
            if step == "put":
                table[path[-1]] = data.draw(VALUES)
                text = splices.put(text, path, table[path[-1]])
            elif path[-1] in table:
                del table[path[-1]]
                text = splices.remove(text, path)
        assert without_empty_tables(tomllib.loads(text)) == without_empty_tables(wanted), text


def test_a_comment_goes_with_the_table_below_it():
    text = "a = 1\n\n# first\n[[e]]\nx = 1\n\n# second\n[[e]]\nx = 2\n\n# the sky\n[weather]\n"
    assert splices.swap(text, ("e",), 0).split("\n")[2:9] == [
        "# second",
        "[[e]]",
        "x = 2",
        "",
        "# first",
        "[[e]]",
        "x = 1",
    ]
    assert splices.remove(text, ("e", 1)) == "a = 1\n\n# first\n[[e]]\nx = 1\n\n# the sky\n[weather]\n"
    assert "x = 2\ny = 3\n\n# the sky" in splices.put(text, ("e", 1, "y"), 3)
