"""The link joins the server to its stations, by ZeroMQ.

`messages.py` has all that crosses it. `server.py` and `client.py` are its two ends.
"""
