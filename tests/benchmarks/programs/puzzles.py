# Queens by permutation, and a Latin square by elimination: generators, sets, `in`, and many small built-in calls.
def arrangements(items):
    if len(items) <= 1:
        yield items
        return
    for index, item in enumerate(items):
        for rest in arrangements(items[:index] + items[index + 1:]):
            yield (item,) + rest


def queens(size):
    columns = range(size)
    for rows in arrangements(tuple(columns)):
        if size == len(set(rows[i] + i for i in columns)) == len(set(rows[i] - i for i in columns)):
            yield rows


class Square:
    def __init__(self, size, empty=False):
        self.size = size
        self.cells = None if empty else [list(range(size)) for _ in range(size * size)]

    def __getitem__(self, index):
        return self.cells[index]

    def clone(self):
        other = Square(self.size, True)
        other.cells = [self.cells[index][:] for index in range(len(self.cells))]
        return other

    def is_set(self, index):
        return len(self.cells[index]) == 1

    def strike(self, index, value):
        if value in self.cells[index]:
            self.cells[index].remove(value)
            return self.cells[index] != [] and (not self.is_set(index) or self.spread(index))
        return True

    def spread(self, index):
        row, column = index // self.size, index % self.size
        value = self[index][0]
        for other in range(self.size):
            if other != column and not self.strike(row * self.size + other, value):
                return False
            if other != row and not self.strike(other * self.size + column, value):
                return False
        return True


def count(square):
    undecided = [index for index in range(len(square.cells)) if not square.is_set(index)]
    if not undecided:
        return 1
    index, total = min(undecided, key=lambda index: len(square[index])), 0
    for value in square[index]:
        attempt = square.clone()
        attempt.cells[index] = [value]
        if attempt.spread(index):
            total += count(attempt)
    return total


start = Square(5)
for column in range(3):
    start.cells[column] = [column]
    start.spread(column)
print(len(list(queens(8))), sum(count(start) for _ in range(4)))
