"""The studies measure how a ship handles: her trials, her card, a fit to measured trials, and four papers' methods.

Begin with `trials`, on which `imo`, `card` and `fit` are built. `papers` stands apart from them.
"""
