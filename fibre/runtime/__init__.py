"""Compiling and caching kernels. It holds no numerics, so every solver may use it."""
