"""A column or a frame as the arrays that the kernel solves."""
