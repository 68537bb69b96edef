"""A sweep sails a demonstration over a range of conditions, to find a port's limits.

`plan` lists the runs, `runner` gives them to an executor, and a `worker` sails each. `outcome` measures a run, and is
the place for a new column. `findings` sums them up for the tables and the `page`.
"""
