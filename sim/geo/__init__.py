"""This package deals with places on the earth: coordinate systems, routes, grids, polygons and positions in words.

Begin with `projection.py`, which turns latitude and longitude into the north and east that all else uses.
"""
