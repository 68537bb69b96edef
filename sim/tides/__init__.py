"""A port's tide tables and flow models: reading them, and the packed form in which a run keeps them."""
