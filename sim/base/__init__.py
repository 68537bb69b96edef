"""Everything else builds on this package: units, errors, the user's folders, and the way into the Numba compiler.

Read `units.py` first, and `kernel.py` before any of the physics.
"""
