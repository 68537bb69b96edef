"""Sailing a demonstration over a range of conditions, to find a port's limits."""
