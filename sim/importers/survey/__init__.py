"""This package imports a port's own soundings and the heights of its hills, from text, GeoTIFF and BAG.

Begin with `depth_grid.py`, which merges the files that `points.py` and `rasters.py` read. `terrain.py` reads the hills.
"""
