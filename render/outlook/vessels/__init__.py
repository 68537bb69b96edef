"""Ships and tugs are built as meshes, with their cargo, rigging, lights and shapes. Begin with `ships.py`."""
