from tests.crosscheck.checking.conftest import command, examples, opensees, reference, table

__all__ = ["command", "examples", "opensees", "reference", "table"]
