"""This room has a scenario's schema, loading, overrides, checks and script. Begin with `schema` and `loading`."""
