"""Aids to navigation: the shapes, lights and racons of buoys and beacons."""
