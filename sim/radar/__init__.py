"""The radar tracks targets here: a sensor makes echoes, and a tracker sees nothing else. Begin at `radar.py`."""
