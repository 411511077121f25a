# Numeric kernels as libraries write them: a grid class with __getitem__, a Fourier transform, a power method.
import math
from array import array


class Grid:
    def __init__(self, width, height):
        self.width = width
        self.height = height
        self.cells = array("d", [0]) * (width * height)

    def offset(self, x, y):
        if 0 <= x < self.width and 0 <= y < self.height:
            return y * self.width + x
        raise IndexError((x, y))

    def __getitem__(self, place):
        x, y = place
        return self.cells[self.offset(x, y)]

    def __setitem__(self, place, value):
        x, y = place
        self.cells[self.offset(x, y)] = value


def smooth(grid, weight, rounds):
    for _ in range(rounds):
        for y in range(1, grid.height - 1):
            for x in range(1, grid.width - 1):
                around = grid[x, y - 1] + grid[x, y + 1] + grid[x - 1, y] + grid[x + 1, y]
                grid[x, y] = weight * 0.25 * around + (1.0 - weight) * grid[x, y]
    return grid[2, 2]


def butterflies(data):
    count, span = len(data) // 2, 1
    while span < count:
        for step in range(span):
            cosine, sine = math.cos(math.pi * step / span), math.sin(math.pi * step / span)
            for start in range(step, count, 2 * span):
                low, high = 2 * start, 2 * (start + span)
                real = cosine * data[high] - sine * data[high + 1]
                imaginary = cosine * data[high + 1] + sine * data[high]
                data[high], data[high + 1] = data[low] - real, data[low + 1] - imaginary
                data[low] += real
                data[low + 1] += imaginary
        span *= 2
    return data[3]


def weight_of(row, column):
    return 1.0 / ((row + column) * (row + column + 1) // 2 + row + 1)


def row_product(job):
    row, vector = job
    total = 0
    for column, value in enumerate(vector):
        total += weight_of(row, column) * value
    return total


def largest_eigenvalue(size):
    vector = [1] * size
    for _ in range(10):
        previous, vector = vector, [row_product((row, vector)) for row in range(size)]
    return (sum(x ** 2 for x in vector) / sum(x * x for x in previous)) ** 0.5


grid = Grid(60, 60)
grid[0, 2] = 100.0
signal = array("d", (index % 5 for index in range(1 << 15)))
print(round(smooth(grid, 1.25, 25), 6), round(butterflies(signal), 3), round(largest_eigenvalue(200), 6))
