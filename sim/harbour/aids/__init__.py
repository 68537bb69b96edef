"""These modules describe aids to navigation. Begin with `marks.py`, which says where a new kind of buoy goes."""
