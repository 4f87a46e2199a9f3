from tests.crosscheck.studies.conftest import command, out, small

__all__ = ["command", "out", "small"]
