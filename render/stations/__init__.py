"""The windows that people sit at: the bridge, the instructor's desk and the menu."""
