"""What every display draws from: the state of the ships, and what the station has chosen to look at."""
