"""What all the commands share: their common options, and how they print."""

import json
import logging
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

from sim.errors import InputError
from sim.files.remarks import LOGGER

FAILED, BAD_INPUT = 1, 2

AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]
ShipName = Annotated[str, typer.Argument(metavar="SHIP", help="A built-in ship, or a ship file.")]
Output = Annotated[Path, typer.Option("--output", "-o", help="The file to write.")]
KeyFile = Annotated[Path | None, typer.Option("--key", help="A file made by 'keys', for a link between machines.")]
Plot = Annotated[Path | None, typer.Option(help="Draw it in this PNG, SVG or PDF file.")]


def note(text: str) -> None:
    """For the person at the terminal; never part of a result."""
    print(text, file=sys.stderr, flush=True)


def report(as_json: bool, figures: Mapping[str, Any], *words: str) -> None:
    print(json.dumps(figures, allow_nan=False) if as_json else "\n".join(words), flush=True)


def tabulate(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(*header, box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for row in rows:
        table.add_row(*(Text(str(cell)) for cell in row))
    console = Console(width=None if sys.stdout.isatty() else 160)
    with console.capture() as captured:
        console.print(table)
    return "\n".join(line.rstrip() for line in captured.get().splitlines())


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], None]]:
    """Give a function that takes the share done. Where there is no terminal, it prints plain lines."""
    if not sys.stderr.isatty():
        yield lambda share: note(f"{label}: {share:.0%}")
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(label, total=1)
        yield lambda share: bar.update(task, completed=share)


def note_first_start() -> None:
    from sim.kernel import is_cached
    from sim.step import advance_compiled

    if not is_cached(advance_compiled):
        note("First start: compiling the physics. This takes about half a minute, once.")


def require(name: str, value: float, low: float, high: float) -> float:
    """Check an option. Unlike Typer's own limits, this also refuses NaN."""
    if not low <= value <= high:
        raise InputError(f"{name}: {value:g} is out of range. Give from {low:g} to {high:g}.")
    return value


def parse_size(text: str) -> tuple[int, int]:
    width, _, height = text.lower().replace("×", "x").partition("x")
    if not (width.strip().isdecimal() and height.strip().isdecimal()):
        raise InputError(f"--size: '{text}' is not a size. Write it as 1600x900.")
    return int(require("--size (width)", int(width), 320, 7680)), int(
        require("--size (height)", int(height), 180, 4320)
    )


def as_flags(**values: object) -> list[str]:
    """Options as another command's line takes them."""
    given = {f"--{name.replace('_', '-')}": value for name, value in values.items() if value is not None}
    return [flag if value is True else f"{flag}={value}" for flag, value in given.items() if value is not False]


class _Notes(logging.Handler):
    """Prints each remark once, however often its file is read."""

    def __init__(self) -> None:
        super().__init__()
        self._said: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        if (text := record.getMessage()) not in self._said:
            self._said.add(text)
            note(f"Note: {text}")


def run_app(app: typer.Typer) -> None:
    LOGGER.handlers = [_Notes()]
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # an old console may lack a degree sign
            stream.reconfigure(errors="replace")
    try:
        app()
    except InputError as error:
        note(f"Error: {error}")
        if "--json" in sys.argv:
            report(True, {"error": str(error)})
        sys.exit(BAD_INPUT)
