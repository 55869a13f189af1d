def tally(ballots: list[list[str]], out: set[str]) -> dict[str, int]:
    """How many ballots have each name as their first choice among those who are not out."""
    counts: dict[str, int] = {}
    for ballot in ballots:
        for name in ballot:
            if name not in out:
                counts[name] = counts.get(name, 0) + 1
                break
    return counts


def winner(ballots: list[list[str]]) -> str | None:
    """By instant run-off. Of the names with fewest votes, the first in the alphabet goes out."""
    out: set[str] = set()
    while counts := tally(ballots, out):
        leader = max(counts, key=counts.get)
        if 2 * counts[leader] > sum(counts.values()):
            return leader
        out.add(min(sorted(counts), key=counts.get))
    return None


def seats(votes: dict[str, int], places: int) -> dict[str, int]:
    """By d'Hondt's rule, with ties going to the first in the alphabet."""
    assert votes and places >= 0 and all(count > 0 for count in votes.values())
    won = dict.fromkeys(votes, 0)
    for _ in range(places):
        won[max(sorted(votes), key=lambda party: votes[party] / (won[party] + 1))] += 1
    return won


def order_of(needs: dict[str, list[str]]) -> list[str] | None:
    """Each key after those that it needs, and otherwise by name. None if there is no such order."""
    done: list[str] = []
    while len(done) < len(needs):
        ready = [name for name in needs if name not in done and all(n in done for n in needs[name])]
        if not ready:
            return None
        done.append(min(ready))
    return done
