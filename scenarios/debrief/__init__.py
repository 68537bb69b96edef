"""The debrief shows a recorded run as one printable page. Begin with `page`, which gathers the other modules' parts.

`class_results` stands apart: it makes a table of a whole class's runs.
"""
