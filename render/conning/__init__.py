"""The conning display shows how she moves and what she has been ordered. Begin with `display`, which lays it out.

An instrument is one function that draws one thing into a rectangle.
"""
