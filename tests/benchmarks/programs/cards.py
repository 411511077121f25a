"""Poker hands, a code-breaking game and exact cover, with enums, dataclasses, sets and counters."""
import enum
import itertools
import random
from collections import Counter
from dataclasses import dataclass


class Suit(enum.Enum):
    CLUBS, DIAMONDS, HEARTS, SPADES = range(4)


class Kind(enum.IntEnum):
    HIGH, PAIR, TWO_PAIRS, THREE, STRAIGHT, FLUSH, HOUSE, FOUR = range(8)


@dataclass(frozen=True)
class Card:
    rank: int
    suit: Suit

    @property
    def is_red(self):
        return self.suit in (Suit.DIAMONDS, Suit.HEARTS)


SHAPES = {(2, 1, 1, 1): Kind.PAIR, (2, 2, 1): Kind.TWO_PAIRS, (3, 1, 1): Kind.THREE, (3, 2): Kind.HOUSE,
          (4, 1): Kind.FOUR}


def judge(hand):
    ranks = sorted((card.rank for card in hand), reverse=True)
    shape = tuple(sorted([ranks.count(rank) for rank in set(ranks)], reverse=True))
    if len({card.suit for card in hand}) == 1:
        return Kind.FLUSH, ranks
    return SHAPES.get(shape, Kind.STRAIGHT if ranks[0] - ranks[-1] == 4 else Kind.HIGH), ranks


def poker(rounds):
    deck, tally = [Card(rank, suit) for rank in range(2, 15) for suit in Suit], Counter()
    for _ in range(rounds):
        random.shuffle(deck)
        tally[max(map(judge, itertools.combinations(deck[:7], 5)))[0].name] += 1
        tally["red"] += sum(card.is_red for card in deck) + (Card(14, Suit.SPADES) in deck[:20])
    return sorted(tally.items())


def score(guess, secret):
    black = len([1 for a, b in zip(guess, secret) if a == b])
    return black, sum(min(guess.count(c), secret.count(c)) for c in set(guess)) - black


def break_code(secret):
    pool, turns = list(itertools.product(range(6), repeat=4)), 0
    while len(pool) > 1:
        guess = min(pool[:12], key=lambda g: max(Counter(score(g, s) for s in pool).values()))
        pool, turns = [s for s in pool if score(guess, s) == score(guess, secret)], turns + 1
    return turns


def cover(columns, rows, chosen):
    if not columns:
        yield list(chosen)
        return
    for row in sorted(columns[min(columns, key=lambda c: len(columns[c]))]):
        clash = set().union(*(columns[c] for c in rows[row]))
        yield from cover({c: left - clash for c, left in columns.items() if c not in rows[row]}, rows, chosen + [row])


def dominoes(size):
    squares = list(itertools.product(range(size), repeat=2))
    rows = [((x, y), (x + a, y + b)) for x, y in squares for a, b in ((0, 1), (1, 0)) if max(x + a, y + b) < size]
    return sum(1 for _ in cover({s: {n for n, r in enumerate(rows) if s in r} for s in squares}, rows, []))


random.seed(9)
print(poker(1500), [break_code((n, 2, 5, 1)) for n in range(4)], dominoes(6))
