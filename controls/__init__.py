"""Keys, mouse, joysticks and typed words, turned into orders."""

import os

os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")  # standard output may be promised to JSON
os.environ.setdefault("SDL_JOYSTICK_ALLOW_BACKGROUND_EVENTS", "1")  # the helm answers whichever window has the focus
