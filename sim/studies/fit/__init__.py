"""A fit adjusts a ship's factors until the model gives the figures that were measured on her trials.

Begin with `fitting`. `measurements` reads the figures, `factor_search` finds the factors, and `fitted_file` writes the
new ship file.
"""
