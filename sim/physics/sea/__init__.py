"""This room has the waves: their spectrum, where they reach, and how each vessel rides them. Begin with `riding.py`."""
