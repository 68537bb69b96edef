"""This folder draws buoys and beacons, and every lamp that a pilot must find, on a mark or on a ship.

A new kind of buoy goes into `buoys_and_beacons.py`. `land/scenery.py` builds each mark once, at its place.
"""
