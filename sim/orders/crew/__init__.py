"""The crew carry out orders; begin at `obey.py`.

Each function checks first and acts last, so that a refusal changes nothing. It returns the words of the read-back.
"""
