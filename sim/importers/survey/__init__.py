"""A port's own soundings and the heights of its hills, from text, GeoTIFF and BAG."""
