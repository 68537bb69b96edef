"""A recording is append-only JSON Lines that stands alone and outlives the physics. Begin with `lines`."""
