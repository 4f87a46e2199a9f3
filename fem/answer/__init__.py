"""From the paths of several meshes to one load with a bound, in the plane and in space."""
