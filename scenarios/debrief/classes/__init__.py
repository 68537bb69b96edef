"""A class's table of results, from a folder of recordings."""
