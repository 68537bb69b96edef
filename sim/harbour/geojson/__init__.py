"""The harbour file, which is GeoJSON, read into features."""
