"""This room has the commands for ships and studies, and what the commands of every package share.

Begin with `console`, then `ships` and `study`. `hosting` runs a server, and `child_server` starts one as a child.
"""
