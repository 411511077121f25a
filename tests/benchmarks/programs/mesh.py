"""Loops in a flow graph, a balanced tree and a word ladder: many small objects in sets, dicts and lists."""
import string
import sys
from collections import defaultdict


class Block(object):
    count = 0

    def __init__(self):
        self.name = Block.count
        Block.count += 1
        self.ins, self.outs = [], []

    def __hash__(self):
        return self.name

    def __eq__(self, other):
        return self.name == other.name

    def lead(self, other=None):
        other = other or Block()
        self.outs.append(other)
        other.ins.append(self)
        return other


def build(start, depth):
    if depth == 0:
        return start.lead().lead(start.lead().lead())
    head = start.lead()
    end = build(build(head, depth - 1), depth - 1)
    end.lead(head)
    return end.lead()


def loops(entry):
    order, seen, found = [], set(), 0

    def visit(block):
        seen.add(block)
        for following in block.outs:
            if following not in seen:
                visit(following)
        order.append(block)

    visit(entry)
    above = dict((block, set(order)) for block in order)
    above[entry] = set([entry])
    for block in reversed(order[:-1]):
        above[block] = set.intersection(*[above[p] for p in block.ins]) | {block}
        found += sum(target in above[block] for target in block.outs)
    return found


class Tree:
    def __init__(self, key):
        self.key, self.left, self.right, self.height = key, None, None, 1

    @staticmethod
    def measure(node):
        return node.height if node else 0

    @property
    def tilt(self):
        return self.measure(self.left) - self.measure(self.right)

    def mend(self):
        self.height = 1 + max(map(self.measure, (self.left, self.right)))
        return self

    def turn(self, up, down):
        top = getattr(self, up)
        setattr(self, up, getattr(top, down))
        setattr(top, down, self.mend())
        return top.mend()

    @classmethod
    def insert(cls, node, key):
        if not node:
            return cls(key)
        if key < node.key:
            node.left = cls.insert(node.left, key)
        else:
            node.right = cls.insert(node.right, key)
        if abs(node.tilt) < 2:
            return node.mend()
        return node.turn("left", "right") if node.tilt > 0 else node.turn("right", "left")

    def __iter__(self):
        if self.left:
            for key in self.left:
                yield key
        yield self.key
        if self.right:
            yield from self.right


def ladder(words, start):
    groups, steps, edge = defaultdict(list), {start: 0}, [start]
    for word in words:
        for i in range(len(word)):
            groups["{}_{}".format(word[:i], word[i + 1:])].append(word)
    while edge:
        word = edge.pop(0)
        for i, _ in enumerate(word):
            for other in groups[f"{word[:i]}_{word[i + 1:]}"]:
                if other not in steps.keys():
                    steps[other] = steps[word] + 1
                    edge += [other]
    return len(steps), max(steps.values())


sys.setrecursionlimit(10000)
entry, tree = Block(), None
build(entry, 7)
for n in range(25000):
    tree = Tree.insert(tree, (n * 7919 % 10007, str(n)))
words = sorted({"".join(string.ascii_lowercase[n * k * k % 1009 % 11] if k else "abcdefghijk"[n % 11] for k in
                        (0, n % 97, n % 89, n % 83, n % 79)) for n in range(25000)})
print(loops(entry), sum(len(key[1]) for key in tree), ladder(words, words[0]))
