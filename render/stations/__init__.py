"""These are the pages of the window: the bridge, the instructor's desk, the menu and the editor.

Begin with `station.py`, which takes input and draws a frame. `handlers.py` says what each command does.
"""
