"""Each folder here repeats the calculation of one paper, for the `study` command of the same name.

The wind and sail studies share `balance`.
"""
