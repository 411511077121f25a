"""Life on a dict of pairs, a maze, and a warehouse puzzle whose states are strings."""
from collections import defaultdict, deque
from itertools import product

LEVEL = ["########", "#      #", "# $ #  #", "#. $ $ #", "#.. @  #", "########"]


def neighbours(board, place):
    row, column = place
    return sum(board[row + i, column + j] for i, j in product((-1, 0, 1), repeat=2) if i or j)


def life(rounds):
    board = defaultdict(int, {(i, j): (i * j + i) % 3 == 0 for i in range(24) for j in range(24)})
    seen = set()
    for _ in range(rounds):
        new = board.copy()
        for place in product(range(24), range(24)):
            near = neighbours(board, place)
            new[place] = 1 if near == 3 else board[place] if near == 2 else 0
        board = new
        seen.add(frozenset(place for place, alive in board.items() if alive))
    return len(seen)


class Warehouse:
    def __init__(self, lines):
        self.width = len(lines[0])
        text = "".join(lines)
        self.fixed = "".join(c if c in "#." else " " for c in text)
        self.start = "".join(c if c in "$@" else " " for c in text), text.index("@")

    def moves(self, state, at):
        for step, name in ((-1, "l"), (1, "r"), (-self.width, "u"), (self.width, "d")):
            cells = list(state)
            if self.fixed[at + step] == "#":
                continue
            if state[at + step] == "$":
                if self.fixed[at + 2 * step] == "#" or state[at + 2 * step] != " ":
                    continue
                cells[at + 2 * step], name = "$", name.upper()
            cells[at], cells[at + step] = " ", "@"
            yield "".join(cells), at + step, name

    def explore(self):
        queue, visited, solved = deque([(*self.start, "")]), set(), []
        while queue:
            state, at, path = queue.popleft()
            for following, to, name in self.moves(state, at):
                if following not in visited:
                    visited.add(following)
                    queue.append((following, to, path + name))
                    if all((a == ".") == (b == "$") for a, b in zip(self.fixed, following)):
                        solved.append(path + name)
        return len(visited), solved[:1]


print(life(70), [Warehouse(LEVEL).explore() for _ in range(3)][0])
