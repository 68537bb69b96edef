"""This room makes a frozen `Ship` from a ship's file. Begin with `description.py` and `model.py`, then `build.py`."""
