"""The NMEA 0183 feed, for chart plotters and pilots' units."""
