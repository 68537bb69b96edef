"""Every display draws with the pen, in the colours of the theme. Begin with `pen.py`."""
