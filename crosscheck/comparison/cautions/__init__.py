"""The warnings and notes beside a load."""
