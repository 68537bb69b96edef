"""This folder paints the sky, the sea and the rain, and floats things on the sea.

`sea.py` paints flat water, with the foam of `wake.py`. In a seaway, `sea_map.py` maps the wave height over the harbour,
`swell.py` picks one frame's waves, `swell_columns.py` traces them, and `swell_rows.py` paints them.
"""
