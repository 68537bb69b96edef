"""These modules turn S-57 charts, OpenStreetMap extracts and surveys into a harbour file. Begin with `importing.py`."""
