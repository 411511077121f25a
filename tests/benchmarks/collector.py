"""The collector's longest pause and its cost, with a large heap alive.

usage: longhand collector.py [MEGABYTES [WORKLOAD...]]

Each workload notes the processor's time every five rounds. Its longest gap is the longest pause.
"""
import gc
import sys
import time


class Node:
    def __init__(self, parent=None):
        self.parent = parent
        self.children = []


def pairs(count):
    return [[index, (index,)] for index in range(count)]


def tree(count):
    nodes = [Node()]
    for index in range(1, count):
        node = Node(nodes[index * 7919 % 1000003 % index])
        node.parent.children.append(node)
        nodes.append(node)
    return nodes


def make_cycles(kept, index):
    node = Node()
    node.children.append(Node(node))


def replace_items(kept, index):
    make_cycles(kept, index)
    first, second = index * 7919 % len(kept), index * 104729 % len(kept)
    kept[first], kept[second] = kept[second], kept[first]


def drop_trees(kept, index, nodes=[]):
    if index % 20000 == 0:
        nodes[:] = [Node()]
    node = Node(nodes[index * 7919 % len(nodes)])
    node.parent.children.append(node)
    nodes.append(node)


# Each has what is kept alive, the bytes of one of its items, and what is done meanwhile.
WORKLOADS = {
    "pairs": (pairs, 128, make_cycles),
    "tree": (tree, 112, make_cycles),
    "shuffled": (tree, 112, replace_items),
    "dead_trees": (pairs, 128, drop_trees),
}


def measure(name, megabytes):
    build, item_bytes, work = WORKLOADS[name]
    start = time.process_time()
    kept = build(megabytes * 2**20 // item_bytes)
    built = last = time.process_time()
    longest = 0.0
    for first in range(0, max(megabytes, 32) * 40_000, 5):
        for index in range(first, first + 5):
            work(kept, index)
        now = time.process_time()
        longest, last = max(longest, now - last), now
    print(f"| {name} | {built - start:.2f} s | {last - built:.2f} s | {longest * 1000:.1f} ms |", flush=True)


print("| Workload | Building | Running | Longest pause |\n|---|--:|--:|--:|")
for name in sys.argv[2:] or WORKLOADS:
    measure(name, int(sys.argv[1]) if len(sys.argv) > 1 else 256)
    gc.collect()
