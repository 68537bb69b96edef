"""A scenario's schema, and its loading, overrides, validation and script."""
