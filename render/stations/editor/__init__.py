"""The scenario editor's window. It knows a scenario only as a `Draft`."""
