"""The named nodes of a frame, and their supports."""

from collections.abc import Iterator

from crosscheck.cases.frames.schema import SUPPORTS
from crosscheck.cases.hints import hint
from crosscheck.cases.validating import Table, inside
from crosscheck.display.text import printable
from fibre import InputError, Node, Support
from fibre.errors import require_finite
from fibre.frame import FREEDOMS
from fibre.units import quantity

_MOST_LISTED = 12


class Nodes(dict[str, Node]):
    """The table [nodes], by name."""

    def __init__(self, table: Table) -> None:
        for name, point in table.items():
            label = printable(str(name))
            with inside(f"nodes.{label}"):
                self[str(name)] = Node(*_coordinates(point), label)

    def named(self, name: object, key: str) -> Node:
        """The node that `key` names. Letter case matters only where it tells two nodes apart."""
        if isinstance(name, bool) or not isinstance(name, str | int):
            raise InputError(key, f"{str(name)[:40]} is no node's name", 'give a name from [nodes], as in "A"')
        word = str(name)
        found = [word] if word in self else [each for each in self if each.lower() == word.strip().lower()]
        if len(found) != 1:
            others = ", ".join(node.name for node in self.values()) if len(self) <= _MOST_LISTED else "its names"
            raise InputError(key, f'there is no node "{printable(word)}"', f"add it to [nodes], or use one of {others}")
        return self[found[0]]

    def pair(self, names: object, key: str) -> tuple[Node, Node]:
        """The two nodes that `key` names."""
        if not isinstance(names, list | tuple) or len(names) != 2:
            raise InputError(key, f"{printable(str(names))[:40]} is not two nodes", f'write {key} = ["A", "B"]')
        return self.named(names[0], key), self.named(names[1], key)

    def require_apart(self) -> None:
        """Two names for one place could mean a joint, a pin or a typing error."""
        first: dict[Node, Node] = {}
        for node in self.values():
            if first.setdefault(node, node) is not node:
                problem = f"the nodes {first[node].name} and {node.name} are at the same place"
                fix = "use one node for both; a pin is a 0 in a member's springs"
                raise InputError(f"nodes.{node.name}", problem, fix)


def supports_of(table: Table, nodes: Nodes) -> Iterator[Support]:
    """The table [supports]."""
    seen = set()
    for name, kind in table.items():
        with inside(f"supports.{printable(str(name))}"):
            node, held = nodes.named(name, ""), _freedoms(kind)
            if node in seen:
                raise InputError("", f"the node {node.name} has two supports", "keep one")
        seen.add(node)
        yield Support(node, *(freedom in held for freedom in FREEDOMS))


def _coordinates(point: object) -> tuple[float, float]:
    if not isinstance(point, list | tuple) or len(point) != 2:
        raise InputError(
            "", f"{printable(str(point))[:40]} is no point", 'write [x, y], as in [0, 3500] or [0, "3.5 m"]'
        )
    x, y = (quantity(value, "length") if isinstance(value, str) else value for value in point)
    for value in x, y:
        require_finite(**{"": value})
    return float(x), float(y)


def _freedoms(kind: object) -> tuple[str, ...]:
    words = tuple(printable(str(word)).strip().lower() for word in (kind if isinstance(kind, list | tuple) else [kind]))
    if len(words) == 1 and words[0] in SUPPORTS:
        return SUPPORTS[words[0]]
    if words and {*words} <= {*FREEDOMS}:
        return words
    fix = 'write "fixed", "pinned", "roller", or a list of "x", "y" and "rotation"'
    if len(words) == 1 and (guess := hint(words[0], SUPPORTS)).startswith("did"):
        fix = guess
    raise InputError("", f"{printable(str(kind))[:40]} is no support", fix)
