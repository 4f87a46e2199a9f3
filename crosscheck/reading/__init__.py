"""Reading what people and machines save: text in any encoding, tables, and numbers with units."""

__all__: list[str] = []
