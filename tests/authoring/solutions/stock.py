"""A shop's stock is a dict from an item's name to how many there are."""

Stock = dict[str, int]


def restock(stock: Stock, delivery: Stock) -> Stock:
    """The two added together, without the items of which there are none or fewer.

    >>> restock({"pen": 2}, {"pen": 3, "ink": 1})
    {'pen': 5, 'ink': 1}
    """
    total = dict(stock)
    for name, count in delivery.items():
        total[name] = total.get(name, 0) + count
    return {name: count for name, count in total.items() if count > 0}


def can_fill(stock: Stock, order: Stock) -> bool:
    """Whether there is at least as much of each item as the order has."""
    return all(stock.get(name, 0) >= count for name, count in order.items())


def commonest(stock: Stock) -> str | None:
    """The item of which there is most, and the first by name if several tie. None for an empty stock.

    >>> commonest({"pen": 2, "ink": 2, "cap": 1})
    'ink'
    """
    best = None
    for name in sorted(stock):
        if best is None or stock[name] > stock[best]:
            best = name
    return best
