"""The instructor's desk gives orders in the same language as the bridge, so they are recorded. Begin with `display`."""
