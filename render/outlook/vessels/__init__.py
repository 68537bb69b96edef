"""Ships and tugs as meshes, with their cargo, rigging, lights and shapes."""
