"""These modules work out the depth at any place from depth areas, soundings, contours and surveys.

`bottom.py` holds the grid that the step reads, and `depths.py` builds it.
"""
