"""A genetic algorithm and a colony of ants, which spend their time in `random`, sorting and slices."""
import random
from operator import attrgetter


class Individual:
    def __init__(self, genes):
        self.genes = genes
        self.fitness = sum(1 for a, b in zip(genes, genes[1:]) if a != b) + genes.count(3) * 0.5

    def __lt__(self, other):
        return self.fitness > other.fitness

    def mate(self, other):
        cut = random.randint(1, len(self.genes) - 1)
        genes = self.genes[:cut] + other.genes[cut:]
        for i in range(len(genes)):
            if random.random() < 0.02:
                genes[i] = random.choice((0, 1, 2, 3))
        return Individual(genes)


def evolve():
    crowd = [Individual([random.randrange(4) for _ in range(40)]) for _ in range(200)]
    for _ in range(120):
        crowd.sort()
        crowd[100:] = [max(random.sample(crowd, 3), key=attrgetter("fitness")).mate(random.choice(crowd[:50]))
                       for _ in range(100)]
    return min(crowd).fitness


def walk(gaps, scent):
    here = random.randint(0, len(gaps) - 1)
    path, used = [here], {here: True}
    while len(used) < len(gaps):
        weights = [(town, (1 + scent[here][town]) / gaps[here][town]) for town in range(len(gaps)) if town not in used]
        mark = random.uniform(0, sum([weight for _, weight in weights]))
        for here, weight in weights:
            mark -= weight
            if mark <= 0:
                break
        path.append(here)
        used[here] = True
    return path


def colony():
    gaps = [[random.randint(1, 99) for _ in range(40)] for _ in range(40)]
    scent, best = [[0.0] * 40 for _ in gaps], (10**9, [])
    for _ in range(900):
        path = walk(gaps, scent)
        pairs = list(zip(path, path[1:] + path[0:1]))
        length = sum(gaps[a][b] for a, b in pairs)
        best = min(best, (length, path))
        for a, b in pairs:
            scent[a][b] += 100.0 / length
        scent = [[max(level - 0.01, 0) for level in row] for row in scent]
    return best[0]


random.seed(5)
print(evolve(), colony())
