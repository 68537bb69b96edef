"""A harbour holds the depths, structures, marks and currents among which ships sail.

Begin with `model.py`, which builds the frozen `Harbour` from a file that `geojson/` has read.
"""
