"""This room sends NMEA 0183 and AIS to chart plotters and pilots' units; begin at `feed.py`.

`track_pilot.py` steers own ship along the route that a plotter sends back.
"""
