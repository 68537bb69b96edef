"""Reading a table of records all at once, which Python does many times faster than row by row."""

from typing import TypeVar

from sim.base.kernel_records import Record

R = TypeVar("R", bound=Record)
