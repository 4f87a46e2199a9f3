"""A result as it shows itself in a terminal or a notebook."""
