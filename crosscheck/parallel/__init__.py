"""Solving the rows of a study or of a table of tests on several cores."""
