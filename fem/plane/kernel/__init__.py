"""The compiled solver. Each layer knows only those before it.

    cells, fibres → section → element → corotation, elimination → assembly → step → follow → driver

`cutting` and `meshing` make the arrays that these work on, and `stations` reads the result.
"""

__all__: list[str] = []
