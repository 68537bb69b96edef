"""These commands open a window, or time the bridge. Begin with `launcher.py`."""
