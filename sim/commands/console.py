"""All the commands share these options, these ways of printing, and this handling of errors."""

import json
import logging
import os
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Annotated, Any, NoReturn

import typer

from sim.base.errors import InputError, ServerCrashed, require_range
from sim.base.remarks import LOGGER
from sim.files.measures import parse_measure
from sim.files.numbers import parse_position
from sim.files.output_guard import guard_outputs

FAILED, BAD_INPUT = 1, 2
UNFORESEEN = 70  # EX_SOFTWARE of sysexits.h
NOTE = "Note: "
_LONGEST_CAUSE = 200  # characters; the compiler's errors run to pages

AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]
ShipName = Annotated[str, typer.Argument(metavar="SHIP", help="A built-in ship, or a ship file.")]
Output = Annotated[Path, typer.Option("--output", "-o", help="The file to write.")]
VesselName = Annotated[
    str, typer.Option("--ship", metavar="NAME", help="One of the scenario's ships or tugs; own ship if left out.")
]
KeyFile = Annotated[Path | None, typer.Option("--key", help="A file made by 'keys', for a link between machines.")]
PlotFile = Annotated[Path | None, typer.Option(help="Draw it in this PNG, SVG or PDF file.")]


def figure_option(unit: str, *names: str, help: str, metavar: str = "") -> Any:
    """Return an option whose value is read like a figure in a file: 12kts, 36ft, 1,5 or 47°16.2'N.

    `unit` is one that the project's keys end in, or "lat" or "lon", or "" for a plain number.
    """

    def read(written: str | float) -> float:
        try:
            return float(written)
        except ValueError:
            pass
        try:
            return parse_position(str(written), unit) if unit in ("lat", "lon") else parse_measure(str(written), unit)
        except ValueError as error:
            raise typer.BadParameter(str(error)) from None

    return typer.Option(*names, help=help, parser=read, metavar=metavar or unit.upper() or "NUMBER")


def note(text: str) -> None:
    """Print to standard error, for the person at the terminal. A note is never part of a result."""
    print(text, file=sys.stderr, flush=True)


def report(as_json: bool, figures: Mapping[str, Any], *words: str) -> None:
    """Print a command's result: the figures as one JSON object, or else the words."""
    print(json.dumps(figures, allow_nan=False) if as_json else "\n".join(words), flush=True)


def tabulate(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Return a table as plain text."""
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
    """Yield a function that shows the share of the work done. With no terminal, it prints plain lines."""
    if not sys.stderr.isatty():
        yield lambda share: note(f"{label}: {share:.0%}")
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(label, total=1)
        yield lambda share: bar.update(task, completed=share)


def note_first_start(*, tugs: bool = False) -> None:
    """Tell the user if the physics, or the tug master, has yet to be compiled."""
    from sim.base.kernel import is_cached
    from sim.physics.step import advance_compiled
    from sim.physics.tug_master.master import con_tugs_compiled

    if not is_cached(advance_compiled):
        note("First start: compiling the physics. This takes a minute or two, once.")
    if tugs and not is_cached(con_tugs_compiled):
        note("First run with tugs: compiling their master. This takes under half a minute, once.")


def parse_size(text: str) -> tuple[int, int]:
    """Return the width and height of a `--size` such as 1600x900."""
    width, _, height = text.lower().replace("×", "x").partition("x")
    if not (width.strip().isdecimal() and height.strip().isdecimal()):
        raise InputError(f"--size: '{text}' is not a size. Write it as 1600x900.")
    require_range("--size (width)", int(width), 320, 7680)
    require_range("--size (height)", int(height), 180, 4320)
    return int(width), int(height)


def as_flags(**values: object) -> list[str]:
    """Return these options as the arguments of another command. None and False are left out."""
    given = {f"--{name.replace('_', '-')}": value for name, value in values.items() if value is not None}
    pairs = [(flag, one) for flag, value in given.items() for one in (value if isinstance(value, list) else [value])]
    return [flag if value is True else f"{flag}={value}" for flag, value in pairs if value is not False]


class _RemarkHandler(logging.Handler):
    """This handler prints each remark once, however often its file is read."""

    def __init__(self) -> None:
        super().__init__()
        self._printed: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        if (text := record.getMessage()) not in self._printed:
            self._printed.add(text)
            note(f"{NOTE}{text}")


def run_app(app: typer.Typer) -> None:
    """Run the command line, and turn every error into a message and an exit status."""
    LOGGER.handlers = [_RemarkHandler()]
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # an old console may lack a degree sign
            stream.reconfigure(errors="replace")
    try:
        with guard_outputs():
            _guarded_command(app)()
    except InputError as error:
        _fail(str(error), UNFORESEEN if isinstance(error, ServerCrashed) else BAD_INPUT)
    except Exception as error:
        cause = error.__cause__ if isinstance(error, _WrappedEOFError) and error.__cause__ else error
        if os.environ.get("DEADSLOW_TRACEBACK"):
            traceback.print_exception(cause)
        _fail(_describe_error(cause), UNFORESEEN)


class _WrappedEOFError(Exception):
    """This carries an EOFError past Typer, which would take it for Ctrl+D and exit with 1. No command prompts."""


def _guarded_command(app: typer.Typer) -> Callable[[], object]:
    command = typer.main.get_command(app)
    invoke = command.invoke

    def guarded(context: Any) -> object:
        try:
            return invoke(context)
        except EOFError as error:
            raise _WrappedEOFError from error

    command.invoke = guarded  # type: ignore[method-assign, assignment]
    return command


def _describe_error(error: BaseException) -> str:
    cause = " ".join(f"{type(error).__name__}: {error}".split())[:_LONGEST_CAUSE].rstrip(": ")
    place = traceback.extract_tb(error.__traceback__)[-1]
    return (
        f"Deadslow met something unforeseen ({cause}, in {Path(place.filename).name}, line {place.lineno}). "
        "Please report it; DEADSLOW_TRACEBACK=1 in the environment shows more."
    )


def _fail(message: str, status: int) -> NoReturn:
    with suppress(OSError):  # the trouble may be that nothing can be printed
        note(f"Error: {message}")
        if "--json" in sys.argv:
            report(True, {"error": message})
    sys.exit(status)
