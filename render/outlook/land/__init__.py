"""All that stands on land is built once from the harbour's features. Begin with `scenery.py`.

Its builders put rows into a `mesh_batch.py`. In each frame the kernels of `districts.py` and `surfaces.py` paint them.
"""
