"""This study finds the drift and the resistance that a wind causes (Wagner 1972). Begin with `wagner`."""
