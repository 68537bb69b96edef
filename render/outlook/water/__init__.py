"""This folder paints the sky, the sea and the rain, and floats things on the sea.

`sea.py` paints flat water, with the foam of `wake.py`. In a seaway, `swell.py` maps the wave height over the harbour
and picks one frame's waves, and `swell_columns.py` traces and paints them.
"""
