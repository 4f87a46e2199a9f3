"""From a study file to the cases that are to be solved."""
