"""The pilot carries out two kinds of task: `route` follows a route, and `berthing` lays her alongside."""
