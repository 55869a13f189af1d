from dataclasses import dataclass


@dataclass(frozen=True)
class Booking:
    room: str
    start: int
    end: int

    def __post_init__(self) -> None:
        if not 0 <= self.start < self.end <= 24:
            raise ValueError("a booking lies within a day")


def clash(one: Booking, other: Booking) -> bool:
    """Whether they want one room at one time."""
    return one.room == other.room and one.start < other.end and other.start < one.end


def free_hours(bookings: list[Booking], room: str) -> list[int]:
    """The hours from 9 to 16 at which the room is free."""
    taken = [each for each in bookings if each.room == room]
    return [hour for hour in range(9, 17) if not any(each.start <= hour < each.end for each in taken)]


def fine(days_late: int, is_child: bool) -> int:
    """10 a day for the first week, and then 25 a day, up to 500. A child pays half, rounded down."""
    if days_late <= 0:
        return 0
    amount = 10 * min(days_late, 7) + 25 * max(days_late - 7, 0)
    amount = min(amount, 500)
    return amount // 2 if is_child else amount


def ordinal(number: int) -> str:
    """As in 1st, 2nd, 11th and 23rd."""
    assert number > 0
    if 11 <= number % 100 <= 13:
        return str(number) + "th"
    return str(number) + {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
