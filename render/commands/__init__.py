"""The commands that open a window, and the benchmark of the bridge."""
