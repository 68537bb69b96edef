"""Each module parses the orders for one kind of gear, and lists its parsers in `PARSERS`.

A parser takes the tokens that it knows, and returns the order that they make, or None. If they leave a doubt, it raises
OrderRefused with a question.
"""
