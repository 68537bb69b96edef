"""This package turns keys, joysticks and typed words into commands and orders.

Begin with `actions.py` and `commands.py` for what a user can ask, then `levers.py` for how that becomes an order.
"""

import os

os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")  # standard output may be promised to JSON
os.environ.setdefault("SDL_JOYSTICK_ALLOW_BACKGROUND_EVENTS", "1")  # the helm answers whichever window has the focus
