"""The command line for ships and studies, and the console that all commands share."""
