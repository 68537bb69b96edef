"""Places on the earth: the projection, coordinate systems, positions in words, routes, grids and polygons."""
