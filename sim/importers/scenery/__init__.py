"""These modules invent scenery for the land that a chart or a map leaves bare. Begin with `inventing.py`."""
