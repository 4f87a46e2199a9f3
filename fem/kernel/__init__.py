"""The compiled solver. Each layer knows only the one below it.

law → section → element → corotation → assembly → follow → column. Only `follow` commits history.
"""

__all__: list[str] = []
