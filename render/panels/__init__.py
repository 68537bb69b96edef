"""The panels are the bars, lists and cards around and over the views. Begin with `bars`."""
