"""Column curves: one case at many slendernesses. `crosscheck.studies` exports their names."""
