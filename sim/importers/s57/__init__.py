"""These modules import S-57 charts, with the classes and codes of the IHO object catalogue. Begin with `merging.py`."""
