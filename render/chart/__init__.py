"""These modules draw the chart display. Begin with `display.py`, which draws its layers in order."""
