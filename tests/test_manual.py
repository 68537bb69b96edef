"""The manual's examples work as they are printed."""

import re

import pytest

from controls.actions import USUAL_KEYS
from controls.bindings import load_bindings
from scenarios.library.built_in import load_scenario
from scenarios.running.sailing import sail
from sim import orders
from sim.harbour.model import load_harbour
from tests.yard import ROOT


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8")


def examples(name, language):
    found = re.findall(rf"^```{language}\n(.*?)^```", page(name), re.DOTALL | re.MULTILINE)
    assert found, f"docs/{name}.md has no {language} example"
    return found


def saved(path, text):
    path.write_text(text, encoding="utf-8")
    return path


@pytest.mark.parametrize(
    "text",
    examples("scenarios", "toml") + examples("scoring", "toml") + examples("waves", "toml"),
    ids=lambda text: text.split('"')[1],
)
def test_a_scenario_example_loads(tmp_path, text):
    load_scenario(saved(tmp_path / "example.toml", text))


def test_every_order_in_the_tables_parses():
    text = page("orders") + page("instructor").partition("\n## Orders")[2]
    rows = [line for line in text.splitlines() if line.startswith("|")]
    quoted = re.findall(r"`([^`]+)`", "\n".join(rows))
    assert {type(orders.parse(text)) for text in quoted} == set(orders.Order.__args__)


@pytest.mark.thorough
@pytest.mark.parametrize("late_s", [-15, 15])
def test_a_pupil_who_follows_the_first_lesson_passes_it(tmp_path, late_s):
    ring, turn, ease, steer = re.findall(r"(?m)^\| .*? \| .*? \| (.*?) \| .* \|$", page("first-lesson"))[1:]
    minutes, seconds = re.search(r"\| At (\d\d):(\d\d) \|", page("first-lesson")).groups()
    heading = int(re.search(r"\| Heading (\d+)°", page("first-lesson"))[1])
    lesson = (ROOT / "scenarios" / "library" / "exercises" / "helm-and-telegraph.toml").read_text("utf-8")
    events = f"""events = [
        {{at_s = 10, order = "{ring}"}},
        {{name = "turn", at_s = {60 * int(minutes) + int(seconds) + late_s}, order = "{turn}"}},
        {{name = "ease", after = "turn", turned_deg = {heading - 325}, order = "{ease}"}},
        {{after = "ease", delay_s = 10, order = "{steer}"}},
    ]
    """
    assert sail(load_scenario(saved(tmp_path / "lesson.toml", events + lesson))).result.score == 100


def test_the_harbour_example_loads(tmp_path):
    (text,) = examples("harbours", "json")
    harbour = load_harbour(saved(tmp_path / "wharf.geojson", text))
    assert [berth.name for berth in harbour.berths] == ["No. 1"]
    assert harbour.depth_at(0, 0) == 12
    assert not harbour.repairs


def test_the_bindings_example_loads(tmp_path):
    (text,) = examples("bridge", "toml")
    bindings = load_bindings(saved(tmp_path / "bindings.toml", text))
    assert bindings.keys["f9"] == "hard-a-port"
    assert USUAL_KEYS["whistle"][0] not in bindings.keys


def test_the_library_example_sails(capsys):
    exec(re.search(r"```python\n(.*?)```", (ROOT / "docs" / "library.md").read_text("utf-8"), re.DOTALL)[1], {})
    assert 300 < int(re.search(r"Advance (\d+) m", capsys.readouterr().out)[1]) < 900


def test_every_link_in_the_manual_leads_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            target = page.parent / name if name else page
            assert target.is_file(), (page.name, name)
            if anchor:
                headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8").lower())
                assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings], (page.name, anchor)
