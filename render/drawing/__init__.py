"""The pen and the theme, with which every display draws."""
