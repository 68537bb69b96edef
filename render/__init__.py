"""This package draws the windows. It is a pure client: all that it shows, it got over the link.

Begin with `stations/station.py`, which runs one frame, and `stations/screen.py`, which lays out the displays.
"""

import controls  # noqa: F401  # it quietens pygame, which must happen before the first import of that
