"""Scenery invented for the land that a chart or a map leaves bare."""
