"""This package writes self-contained HTML pages (`page.py`) and the plots in them (`plots.py`)."""
