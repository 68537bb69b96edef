"""This room tells the outside what is happening: the published state, the bell book and the pilot card.

Begin with `published.py`, which has the shapes, and `instruments.py`, which fills a `State`.
"""
