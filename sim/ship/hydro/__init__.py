"""This room has the hydrodynamics that are worked out once for a ship. Begin with `derivatives.py`."""
