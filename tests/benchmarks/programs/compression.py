"""Huffman's code, LZW, a rolling checksum and a tiny virtual machine, on strings and bytes."""
import heapq
import struct
from collections import Counter


class Node:
    def __init__(self, count, symbol=None, children=()):
        self.count, self.symbol, self.children = count, symbol, children

    def __lt__(self, other):
        return (self.count, self.symbol or "") < (other.count, other.symbol or "")

    def codes(self, prefix=""):
        if not self.children:
            yield self.symbol, prefix
        for bit, child in enumerate(self.children):
            yield from child.codes(prefix + str(bit))


class Bits:
    def __init__(self, data):
        self.data, self.position = data, 0

    def __iter__(self):
        return self

    def __next__(self):
        index, shift = divmod(self.position, 8)
        if index >= len(self.data):
            raise StopIteration
        self.position += 1
        return self.data[index] >> (7 - shift) & 1


def huffman(text):
    heap = [Node(count, symbol) for symbol, count in Counter(text).items()]
    heapq.heapify(heap)
    while len(heap) > 1:
        pair = heapq.heappop(heap), heapq.heappop(heap)
        heapq.heappush(heap, Node(pair[0].count + pair[1].count, children=pair))
    codes = dict(heap[0].codes())
    bits = "".join(codes[c] for c in text)
    data = bytes(int(bits[i:i + 8].ljust(8, "0"), 2) for i in range(0, len(bits), 8))
    node, out = heap[0], []
    for bit in Bits(data):
        node = node.children[bit]
        if node.symbol is not None:
            out.append(node.symbol)
            node = heap[0]
    return len(data), "".join(out).startswith(text)


def lzw(text):
    table, word, out = {chr(i): i for i in range(256)}, "", bytearray()
    for c in text:
        if word + c in table:
            word += c
        else:
            out += struct.pack(">H", table[word] & 0xFFFF)
            table[word + c], word = len(table), c
    a = b = 0
    for i, byte in enumerate(out):
        a = (a + byte - (out[i - 64] if i >= 64 else 0)) % 65521
        b = (b * 0x01000193 ^ a) & 0xFFFFFFFFFFFFFFFF
    return len(out), b


def machine(code):
    jumps, stack, tape, at, cell = {}, [], [0] * 50, 0, 0
    for i, op in enumerate(code):
        if op == "[":
            stack.append(i)
        elif op == "]":
            jumps[i] = stack.pop()
            jumps[jumps[i]] = i
    while at < len(code):
        op = code[at]
        if op in "+-":
            tape[cell] = (tape[cell] + (1 if op == "+" else -1)) % 256
        elif op in ("<", ">"):
            cell += {"<": -1, ">": 1}[op]
        elif (op == "[") == (tape[cell] == 0):
            at = jumps[at]
        at += 1
    return tape[:4]


sample = " ".join("%s%d" % ("etaoinshr"[n * n % 9:][:n % 5 + 1], n * 7919 % 1013) for n in range(40000))
print(huffman(sample), lzw(sample * 2), machine("++[>-[>-[>+<-]<-]<-]"))
