"""This package reads the files that people write, and writes files without ever leaving half of one.

Begin with `text.py`, through which every file is read. TOML and JSON then go through `document.py` and `schema.py`,
and tables through `cells.py`. All writing goes through `output.py`.
"""
