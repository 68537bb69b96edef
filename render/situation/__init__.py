"""Every display draws from two objects here: a `Situation` of the ships, and the station's `Viewing` settings."""
