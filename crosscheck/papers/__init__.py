"""The papers, reproduced claim by claim."""
