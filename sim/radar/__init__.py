"""The radar's target tracking: a sensor that makes echoes, and a tracker that sees nothing else. See `radar`."""
