"""This package edits a scenario's file, and gives the editor its forms and chart figures. Begin with `draft.py`."""
