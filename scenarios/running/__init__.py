"""This room sails a scenario, in fast time (`sailing`) or for the server (`served_run`). Begin with `run`."""
