"""The pilot looks ahead and searches for his next orders here. Begin with `planner`.

Time is counted in strides. A stride is the few seconds from one of his decisions to the next.
"""
