"""The software rasteriser knows nothing of ships.

Begin with `mesh.py`, which builds solids, and `triangles.py`, which paints them with the vector code of `simd.py`.
"""
