"""Buoys, beacons and their lamps."""
