"""The editor and the menu, worked with the mouse and the keys."""

import random
import shutil

import pygame
import pytest

from render.stations.editor.page import Editor, run_editor
from render.stations.editor.text_box import TextBox
from render.stations.menu import Menu, MenuContents
from render.stations.window import Window
from scenarios.commands.catalogue import menu_contents
from scenarios.editing.draft import open_draft
from scenarios.library.built_in import load_scenario
from scenarios.library.own_files import own_files, own_folder
from tests.yard import SAMPLES


def key(code, mod=0):
    return pygame.event.Event(pygame.KEYDOWN, key=code, mod=mod)


class Hand:
    def __init__(self, window, page):
        self.window, self.page = window, page
        self.send()

    def send(self, *events):
        for event in events:
            pygame.event.post(event)
        self.window.frame(self.page, 0)

    @property
    def words(self):
        return [text for text, _, _ in self.window.sheet.texts]

    def find(self, words):
        return [rect for text, rect, _ in self.window.sheet.texts if text == words][-1]

    def drag(self, start, end, button=1):
        down, up = (pygame.MOUSEBUTTONDOWN, start), (pygame.MOUSEBUTTONUP, end)
        self.send(
            *(pygame.event.Event(kind, button=button, pos=at) for kind, at in (down, (pygame.MOUSEMOTION, end), up))
        )

    def click(self, *targets):
        for target in targets:
            at = self.find(target).center if isinstance(target, str) else target
            self.drag(at, at)

    def type(self, text, then=pygame.K_RETURN):
        self.send(pygame.event.Event(pygame.TEXTINPUT, text=text), key(then))

    def on_chart(self, north, east):
        frame = self.page.chart.frame
        return frame.pen.pixels((*frame.at(north, east), 0, 0)).topleft


@pytest.fixture
def window():
    with Window((1200, 675)) as window:
        yield window


def test_an_exercise_is_made_and_saved_with_the_mouse_and_the_keys(window):
    hand = Hand(window, Editor(open_draft()))
    hand.click("New exercise")
    hand.type("Up the basin")
    hand.click("Gate", hand.on_chart(300, -300), hand.on_chart(300, 200))
    hand.click("Traffic", hand.on_chart(0, 250), *[hand.on_chart(-500, 250)] * 2)
    own = hand.page.state.draft.figures()[-1].grips[0].at
    hand.drag(hand.on_chart(*own), hand.on_chart(-200, -600))
    hand.click("Try it on the bridge")
    assert not hand.page.leaving
    assert any("on land" in words for words in hand.words)
    hand.drag(hand.on_chart(-200, -600), hand.on_chart(-400, -100))
    hand.send(key(pygame.K_s, pygame.KMOD_CTRL))
    hand.send(key(pygame.K_RETURN))
    plan = load_scenario(own_folder() / "up-the-basin.toml").spec
    assert (plan.start.north_m, plan.start.east_m) == pytest.approx((-400, -100), abs=10)
    assert [*plan.objectives[0].points[1], *plan.traffic[0].route[-1]] == pytest.approx([300, 200, -500, 250], abs=6)
    assert len(plan.traffic[0].route) == 2


def test_closing_the_window_asks_first_even_in_the_middle_of_a_word(window, tmp_path):
    hand = Hand(window, Editor(open_draft()))
    hand.click("New exercise")
    hand.send(pygame.event.Event(pygame.TEXTINPUT, text="Taken"), pygame.event.Event(pygame.QUIT))
    hand.click("Cancel")
    assert not hand.page.leaving
    own_folder().mkdir(parents=True)
    (taken := own_folder() / "taken.toml").write_text("precious")
    hand.send(pygame.event.Event(pygame.QUIT))
    hand.click("Save", "Save")
    assert "Replace that file?" in hand.words
    hand.send(key(pygame.K_RETURN))
    assert (taken.read_text(), hand.page.leaving) == ("precious", "")
    hand.type("free")
    assert (load_scenario(own_folder() / "free.toml").name, hand.page.leaving) == ("Taken", "quit")


@pytest.mark.thorough
def test_a_trial_sails_the_unsaved_work_and_comes_back_to_it(window):
    tried = []

    def changed(_):
        draft = open_draft()
        draft.enter(("name",), "Not saved")
        return draft

    def trial(path, demo):
        tried.append(load_scenario(path).name)
        return "menu" if len(tried) < 2 else "quit"

    def frame(page, elapsed):
        if isinstance(page, Editor):
            Hand(real, page).click("Don't save" if page.state.overlay else "Try it on the bridge")

    real = Window.__new__(Window)
    vars(real).update(vars(window))
    window.frame = frame
    assert run_editor(window, changed, "", trial, has_menu=True) == ("quit", None)
    assert tried == ["Not saved"] * 2
    assert not own_files(["unsaved"])


def test_text_is_edited_at_the_caret():
    box = TextBox("half ahead")
    for event in (key(pygame.K_END), key(pygame.K_LEFT, pygame.KMOD_CTRL | pygame.KMOD_SHIFT)):
        box.handle(event)
    box.insert("astern\r\n")
    assert box.text == "half astern "
    for event in (key(pygame.K_HOME), key(pygame.K_DELETE, pygame.KMOD_CTRL)):
        box.handle(event)
    assert box.text == "astern "
    box.handle(key(pygame.K_z, pygame.KMOD_CTRL))
    assert box.text == "half astern "


def test_the_menu_lists_the_users_files_and_marks_the_bad(window, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    own_folder().mkdir(parents=True)
    for name in ("ship-1.toml", "harbour-1.geojson", "faults/not-a-harbour.geojson"):
        shutil.copy(SAMPLES / name, own_folder())
    (own_folder() / "noise.toml").write_bytes(bytes(range(256)))
    (tmp_path / "here.toml").write_text('name = "From here"\nship = "ferry"\n', encoding="utf-16")
    (tmp_path / "pyproject.toml").write_text('[project]\nname = "not ours"\n')
    assert {file.path.name: (file.kind, bool(file.problem)) for file in own_files()} == {
        "ship-1.toml": ("ship", False), "harbour-1.geojson": ("harbour", False), "here.toml": ("scenario", False),
        "not-a-harbour.geojson": ("harbour", True), "noise.toml": ("scenario", True),
    }  # fmt: skip
    hand = Hand(window, Menu(MenuContents(*menu_contents()), ""))
    hand.click("Your own (5)", "noise")
    assert ("noise.toml" in hand.page.error, hand.page.leaving) == (True, "")
    hand.click("From here")
    assert hand.page.choice.exercise == str(tmp_path / "here.toml")
    hand.click("Example")
    assert hand.page.choice.free_options["ship"] == str(own_folder() / "ship-1.toml")


@pytest.mark.parametrize("size", [(640, 400), (900, 1000)])
def test_every_exercise_and_a_debrief_can_be_reached_in_any_window(size, tmp_path):
    catalogue, asked = (
        MenuContents(*menu_contents())._replace(recordings=[tmp_path / "2026-01-02-030405-stopping.jsonl"]),
        [],
    )
    with Window(size) as window:
        hand = Hand(window, Menu(catalogue, "", debrief=lambda path: asked.append(path) or (lambda: "Written.")))
        first, last = catalogue.lessons[0], catalogue.lessons[-1]
        assert first.level.upper() in hand.words
        hand.send(pygame.event.Event(pygame.MOUSEMOTION, pos=hand.find("1").center))
        hand.send(pygame.event.Event(pygame.MOUSEWHEEL, y=-100))
        hand.click(str(len(catalogue.lessons)), "Debrief")
        assert last.level.upper() in hand.words
        assert (hand.page.choice.exercise, asked, hand.words[-1]) == (last.key, catalogue.recordings, "Written.")


@pytest.mark.thorough
@pytest.mark.parametrize("seed", range(2))
def test_random_clicks_and_keys_never_break_it_and_undo_takes_all_of_them_back(window, seed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    chance, draft = random.Random(seed), open_draft(["", "car-carrier-in-a-gale"][seed])
    hand, before = Hand(window, Editor(draft)), draft.text
    typed = ["", "12", "-3 ft", "1e400", "nan", "47°16'N", 'a "b" \\', "Area 1", "9" * 30, "1:30", "船"]
    keys = [pygame.K_RETURN, pygame.K_TAB, pygame.K_ESCAPE, pygame.K_DELETE, pygame.K_DOWN, pygame.K_MINUS]
    shunned = ("Save", "Save as…", "Open…", "New", "Check", "Another file…")  # they lead out of the draft
    for _ in range(200):
        spots = [rect.center for text, rect, _ in window.sheet.texts if text not in shunned and rect.top > 36]
        on_chart = [(chance.randrange(220, 870), chance.randrange(70, 590)) for _ in range(2)]
        figure = chance.choice(draft.figures())
        match chance.randrange(7):
            case 0 | 1:
                hand.click(chance.choice(spots))
            case 2:
                hand.click((1100, chance.randrange(70, 400)))
                hand.type(chance.choice(typed), chance.choice(keys))
            case 3 | 4:
                hand.click(on_chart[0])
            case 5:
                hand.drag(hand.on_chart(*chance.choice(figure.grips).at), on_chart[1], chance.choice([1, 1, 3]))
            case 6:
                hand.send(key(chance.choice(keys)))
        if type(hand.page.state.overlay).__name__ == "Chooser":
            hand.send(key(pygame.K_ESCAPE))
    assert draft.text != before
    while draft.can_undo:
        draft.undo()
    assert draft.text == before
