"""The software rasteriser: meshes, triangles, wires and the vector code that paints them."""
