"""The automatic pilot sails the demonstrations. He acts only by orders, and knows of no gust before it comes.

Begin with `pilot`, which hands each task to `control`; `planning` finds the orders for a berthing. `advice` uses the
same pilot to advise a pupil, and `coxswain` drives the pilot boat.
"""
