"""A small neural network, k-means and Gaussian elimination, on lists of lists."""
import math
import random
from collections import namedtuple

Point = namedtuple("Point", "x y")


def matrix(rows, columns):
    return [[random.uniform(-1, 1) for _ in range(columns)] for _ in range(rows)]


def dot(left, right):
    return sum(a * b for a, b in zip(left, right))


class Network:
    def __init__(self, *sizes):
        self.layers = [matrix(rows, columns + 1) for columns, rows in zip(sizes, sizes[1:])]

    def run(self, inputs):
        self.levels = []
        for layer in self.layers:
            self.levels.append(inputs + [1.0])
            inputs = [1.0 / (1.0 + math.exp(-dot(row, self.levels[-1]))) for row in layer]
        return inputs

    def train(self, inputs, targets, rate=0.5):
        errors = [(t - o) * o * (1 - o) for t, o in zip(targets, self.run(inputs))]
        for layer, level in zip(reversed(self.layers), reversed(self.levels)):
            earlier = [dot(errors, column) * v * (1 - v) for v, column in zip(level[:-1], zip(*layer))]
            for j, row in enumerate(layer):
                for i in range(len(row)):
                    row[i] += rate * errors[j] * level[i]
            errors = earlier


def cluster(points, count):
    centres = points[:count]
    for _ in range(12):
        groups = {}
        for p in points:
            nearest = min(centres, key=lambda c: (c.x - p.x) ** 2 + pow(c.y - p.y, 2))
            groups.setdefault(nearest, []).append(p)
        centres = [Point(*map(lambda v: math.fsum(v) / float(len(v)), zip(*group))) for group in groups.values()]
    return sorted(centres)[0]


def solve(rows):
    for k in range(len(rows)):
        pivot = max(range(k, len(rows)), key=lambda i: abs(rows[i][k]))
        rows[k], rows[pivot] = rows[pivot], rows[k]
        for i, row in enumerate(rows):
            if i != k:
                factor = row[k] / rows[k][k]
                rows[i] = [a - factor * b for a, b in zip(row, rows[k])]
    return rows[0][-1] / rows[0][0]


random.seed(2)
network = Network(4, 8, 2)
for n in range(7000):
    bits = [float(n >> k & 1) for k in range(4)]
    network.train(bits, [sum(bits) % 2, bits[0]])
print([round(v, 3) for v in network.run([1.0, 0.0, 0.0, 0.0])])
print("%.5f %.5f" % cluster([Point(random.random(), random.random()) for _ in range(4000)], 12))
print(round(solve(matrix(130, 131)), 5))
