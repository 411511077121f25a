# Random games of stones on a small board: flags on objects, union-find, default arguments and `random`.
import math
import random

SIDE = 9
EMPTY, BLACK, WHITE = 0, 1, 2
PASS = -1
captures = 0


class Point:
    def __init__(self, board, index):
        self.board = board
        self.index = index
        self.keys = [random.randrange(1 << 62) for _ in range(3)]

    def connect(self):
        y, x = divmod(self.index, SIDE)
        self.neighbours = [self.board.points[(y + down) * SIDE + x + right]
                           for right, down in [(-1, 0), (1, 0), (0, -1), (0, 1)]
                           if 0 <= x + right < SIDE and 0 <= y + down < SIDE]

    def leader(self, shorten=False):
        found = self.parent
        if found.index != self.index:
            found = found.leader(shorten)
            if shorten:
                self.parent = found
        return found

    def put(self, colour):
        self.board.key ^= self.keys[colour]
        self.colour = colour
        self.parent = self
        self.breaths = 0
        for other in self.neighbours:
            if other.colour == EMPTY:
                self.breaths += 1
                continue
            group = other.leader(shorten=True)
            if other.colour == colour:
                if group.index != self.index:
                    self.breaths += group.breaths
                    group.parent = self
                self.breaths -= 1
            else:
                group.breaths -= 1
                if group.breaths == 0:
                    other.lift(other.colour)

    def lift(self, colour):
        global captures
        captures += 1
        self.board.key ^= self.keys[colour]
        self.colour = EMPTY
        self.board.free.append(self.index)
        for other in self.neighbours:
            if other.colour == colour:
                other.lift(colour)
            elif other.colour != EMPTY:
                other.leader(shorten=True).breaths += 1

    def is_sensible(self, colour):
        empty = own = 0
        for other in self.neighbours:
            if other.colour == EMPTY:
                empty += 1
            elif other.colour == colour:
                own += 1
        return bool(empty) and own < len(self.neighbours) - 1


class Board:
    def __init__(self):
        self.points = [Point(self, index) for index in range(SIDE * SIDE)]
        for point in self.points:
            point.connect()

    def choose(self, colour):
        remaining = len(self.free)
        while remaining:
            place = int(random.random() * remaining)
            index = self.free[place]
            remaining -= 1
            if self.points[index].is_sensible(colour):
                self.free[place] = self.free[-1]
                self.free.pop()
                return index
            self.free[place], self.free[remaining] = self.free[remaining], index
        return PASS

    def play(self):
        for point in self.points:
            point.colour = EMPTY
        self.free, self.key, seen = list(range(SIDE * SIDE)), 0, set()
        colour = BLACK
        while (index := self.choose(colour)) != PASS and self.key not in seen:
            seen.add(self.key)
            self.points[index].put(colour)
            colour = WHITE if colour == BLACK else BLACK
        return len([point for point in self.points if point.colour == BLACK])


random.seed(5)
board = Board()
print(round(sum(math.sqrt(math.log(board.play() + 1)) for _ in range(2500)), 6), captures)
