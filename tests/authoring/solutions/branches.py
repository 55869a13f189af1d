"""Binary trees. The empty tree is None."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Node:
    value: int
    left: "Node | None" = None
    right: "Node | None" = None


def height(tree: Node | None) -> int:
    """The number of nodes on the longest way down.

    >>> height(Node(2, Node(1)))
    2
    """
    if tree is None:
        return 0
    return 1 + max(height(tree.left), height(tree.right))


def in_order(tree: Node | None) -> list[int]:
    """The values, from left to right."""
    if tree is None:
        return []
    return [*in_order(tree.left), tree.value, *in_order(tree.right)]


def is_search_tree(tree: Node | None) -> bool:
    """Whether the values rise strictly from left to right."""
    values = in_order(tree)
    return all(values[index] < values[index + 1] for index in range(len(values) - 1))


def insert(tree: Node | None, value: int) -> Node:
    """The search tree with the value as a new leaf, unless it is there already.

    >>> insert(Node(2), 3)
    Node(value=2, left=None, right=Node(value=3, left=None, right=None))
    """
    assert is_search_tree(tree)
    if tree is None:
        return Node(value)
    if value < tree.value:
        return Node(tree.value, insert(tree.left, value), tree.right)
    if value > tree.value:
        return Node(tree.value, tree.left, insert(tree.right, value))
    return tree
