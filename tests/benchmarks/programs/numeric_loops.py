# Matrix products, relaxation over an array, and permutation flips.
from array import array


def multiply(left, right):
    columns = list(zip(*right))
    return [[sum(a * b for a, b in zip(row, column)) for column in columns] for row in left]


def relax(size, rounds):
    grid = array("d", [float(index % 7) for index in range(size * size)])
    for _ in range(rounds):
        for y in range(1, size - 1):
            for at in range(y * size + 1, y * size + size - 1):
                grid[at] = (grid[at - 1] + grid[at + 1] + grid[at - size] + grid[at + size]) * 0.25
    return sum(grid)


def most_flips(size):
    order, counts, best = list(range(size)), list(range(1, size + 1)), 0
    while True:
        copy, flips = order[:], 0
        while first := copy[0]:
            copy[:first + 1] = copy[first::-1]
            flips += 1
        best = max(best, flips)
        for position in range(1, size):
            order.insert(position, order.pop(0))
            counts[position] -= 1
            if counts[position]:
                break
            counts[position] = position + 1
        else:
            return best


matrix = [[(row * column + 1) % 17 for column in range(120)] for row in range(120)]
print(multiply(matrix, matrix)[5][7], round(relax(100, 100), 3), most_flips(9))
