"""The release, which reports and JSON record. A study's fingerprint leaves it out, so that any release resumes it."""

VERSION = "0.2.0"
STAMP = {"schema": 1, "version": VERSION}  # Every JSON object begins with these. The schema is that of its keys.
