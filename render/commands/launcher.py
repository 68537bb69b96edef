"""This module starts a server process and a bridge on it. Heavy imports wait, so that both start at once."""

import json
import re
import subprocess
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from render.commands.stations import StationOptions
from sim.base.errors import InputError
from sim.commands.console import as_flags, note

if TYPE_CHECKING:
    from render.stations.menu import MenuContents
    from render.stations.window import Window
    from sim.commands.child_server import ChildServer
    from sim.editor_protocol import Draft

OpenDraft = Callable[[str], "Draft"]


@dataclass(frozen=True)
class Launcher:
    """A launcher opens the menu, the editor or a bridge, and starts the processes that they need."""

    program: Sequence[str]  # the words that start Deadslow

    def serve(self, what: str, **options: object) -> "ChildServer":
        from sim.commands.child_server import ChildServer

        return ChildServer([*self.program, "serve", *as_flags(child=True, **{"port": 0} | options), "--", what])

    def sail(
        self,
        what: str,
        station: StationOptions,
        menu_window: "Window | None" = None,
        way_back: str = "menu",
        **options: object,
    ) -> str:
        """Start a server with the `options` of `serve`, and show its bridge. Return why the user left."""
        briefed = not (options.get("demo") or options.get("replay"))
        with ExitStack() as stack:
            server = stack.enter_context(self.serve(what, paused=briefed, **options))
            from controls.bindings import load_bindings
            from render.stations.startup import run_station

            bindings = load_bindings(station.bindings)
            exits = ("debrief", way_back) if menu_window else ("debrief",)
            viewing = station.viewing("briefing" if briefed else "", *exits)
            window = menu_window or stack.enter_context(station.window())
            on_debrief = partial(self._open_debrief, ship=station.ship)
            return run_station(window, server.find_address, bindings, viewing, on_debrief, ship=station.ship)

    def show_menu(self, catalogue: Callable[[], "MenuContents"], first_exercise: str, open_draft: OpenDraft) -> None:
        """Sail or edit whatever is chosen, and come back, until the user quits."""
        from controls.bindings import load_bindings
        from controls.joystick import Joysticks
        from render.stations.axis_page import AxisPage
        from render.stations.menu import Menu

        last, error_text, reason = first_exercise, "", ""
        with StationOptions().window() as window:
            while (
                reason != "quit"
                and window.show(menu := Menu(catalogue(), last, error_text, self._open_debrief)) != "quit"
            ):
                exercise, free_options, recording, demo = menu.choice
                what, last, error_text = exercise or str(recording or json.dumps(free_options)), exercise or last, ""
                try:
                    if menu.leaving == "levers":
                        reason = window.show(AxisPage(Joysticks(load_bindings())))
                    elif menu.leaving == "edit":
                        reason, saved = self._edit(window, open_draft, exercise, has_menu=True)
                        last = str(saved or last)
                    else:
                        reason = self.sail(
                            what, StationOptions(), window, demo=demo, replay=bool(recording), free=bool(free_options)
                        )
                except InputError as error:
                    error_text = str(error)

    def show_editor(self, open_draft: OpenDraft, name: str, station: StationOptions) -> None:
        with station.window() as window:
            self._edit(window, open_draft, name, has_menu=False)

    def _edit(self, window: "Window", open_draft: OpenDraft, name: str, *, has_menu: bool) -> tuple[str, Path | None]:
        from render.stations.editor.page import run_editor

        def trial(path: Path, demo: bool) -> str:
            return self.sail(str(path), StationOptions(), window, way_back="editor", demo=demo)

        return run_editor(window, open_draft, name, trial, has_menu=has_menu)

    def show_first_picture(self, exercise: str) -> None:
        """Open a bridge and print a line once it is on screen, so that a start can be timed."""
        with self._demonstration(exercise) as (server, _):
            from render.commands.bench import bridge_on_screen

            with bridge_on_screen(server):
                print("The bridge is on screen.", flush=True)

    def time_bridge(self, exercise: str, at_s: float, *, starts: bool) -> dict[str, float]:
        with self._demonstration(exercise) as (server, folder):
            from render.commands.bench import measure_bridge, measure_starts

            note("Timing the bridge, then the physics. Leave the machine alone until it is done.")
            figures = measure_bridge(server, at_s)
            server.close()
            return figures | measure_starts(self.program, folder / "cache") if starts else figures

    @contextmanager
    def _demonstration(self, exercise: str) -> Iterator[tuple["ChildServer", Path]]:
        with (
            TemporaryDirectory(prefix="deadslow-") as folder,
            self.serve(exercise, demo=True, record=Path(folder, "bridge.jsonl")) as server,
        ):
            yield server, Path(folder)

    def _open_debrief(self, recording: Path, ship: str = "") -> Callable[[], str]:
        """Start writing a debrief. Return a function that tells its progress."""
        # Each vessel's page has a name of its own, since two bridges may ask for theirs at once.
        stem = "-".join([recording.stem, *re.findall(r"\w+", ship.lower())])
        page = recording.with_name(f"{stem}.html")
        command = [*self.program, "debrief", str(recording), "-o", str(page), "--open", *as_flags(ship=ship or None)]
        writer = subprocess.Popen(command, stdin=subprocess.DEVNULL)

        def progress() -> str:
            if writer.poll() is None:
                return f"Writing the debrief. It will open in your browser, from {page}."
            if writer.returncode:
                return f"The debrief of {recording.name} was not written. It may be damaged, or the disk full."
            return f"The debrief is in {page}."

        return progress
