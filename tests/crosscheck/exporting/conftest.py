from tests.crosscheck.checking.conftest import command, examples, reference, table

__all__ = ["command", "examples", "reference", "table"]
