"""This study finds the speed of a sailing ship (Wagner 1967). It is all in `polar`."""
