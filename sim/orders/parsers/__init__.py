"""One reader for each kind of gear. It takes the parts that it knows, and gives the order that they make, if any.

Where they leave a doubt, it refuses with a question.
"""
