"""The values that fill in the templates of the OpenSeesPy scripts."""
