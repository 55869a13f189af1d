from typing import Literal

Mark = Literal["X", "O", "."]


def line_of_three(board: list[list[Mark]]) -> bool:
    """Whether a 3 by 3 board has three X or three O in a line."""
    assert len(board) == 3 and all(len(row) == 3 for row in board)
    lines = [*board, *zip(*board, strict=True)]
    lines.append([board[i][i] for i in range(3)])
    lines.append([board[i][2 - i] for i in range(3)])
    return any(line[0] != "." and line[0] == line[1] == line[2] for line in lines)


def life(cells: list[list[bool]]) -> list[list[bool]]:
    """The next generation of a rectangle, with nothing alive beyond its edge."""
    assert len({len(row) for row in cells}) <= 1
    after = []
    for r, row in enumerate(cells):
        new = []
        for c, alive in enumerate(row):
            near = sum(sum(each[max(c - 1, 0) : c + 2]) for each in cells[max(r - 1, 0) : r + 2]) - alive
            new.append(near == 3 or (alive and near == 2))
        after.append(new)
    return after


def slide(row: list[int]) -> list[int]:
    """A move to the left in 2048, where 0 is an empty square."""
    tiles = [tile for tile in row if tile != 0]
    moved = []
    while tiles:
        tile = tiles.pop(0)
        if tiles and tiles[0] == tile:
            tile += tiles.pop(0)
        moved.append(tile)
    return moved + [0] * (len(row) - len(moved))


def day_after(year: int, month: int, day: int) -> tuple[int, int, int]:
    """For a real date.

    >>> day_after(2024, 2, 28)
    (2024, 2, 29)
    """
    is_leap = year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)
    lengths = [31, 29 if is_leap else 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
    assert 1 <= month <= 12 and 1 <= day <= lengths[month - 1]
    if day < lengths[month - 1]:
        return year, month, day + 1
    return (year, month + 1, 1) if month < 12 else (year + 1, 1, 1)
