"""This package reads a port's tide tables and flow models, and packs what a run needs of them.

Begin with `tide_table.py` or `current_table.py`. Both read their times through `timeline.py`.
"""
