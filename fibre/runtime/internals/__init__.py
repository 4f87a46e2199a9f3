"""All that leans on numba's internals. Only `fibre.runtime.guard` imports it, once it has seen that they are there."""
