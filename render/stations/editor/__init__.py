"""This is the scenario editor's window. It knows a scenario only as a `Draft`. Begin with `page.py`."""
