"""The instructor's desk. Each control gives an order in the same language as the bridge's, and so is recorded."""
