"""These modules import OpenStreetMap extracts. Begin with `reader.py`; docs/maps.md tells which tags are read."""
