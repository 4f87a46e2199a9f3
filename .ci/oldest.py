"""Print each lower bound of pyproject.toml as an exact pin, for `make test-oldest`."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))["project"]
extras = [line for lines in project["optional-dependencies"].values() for line in lines]
for line in project["dependencies"] + extras:
    if bound := re.match(r"([\w-]+)(?:\[\w+\])?>=([\d.]+)", line):
        print(f"{bound[1]}=={bound[2]}")
