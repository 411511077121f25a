"""Seeded random patterns. Each line is a pattern and a digest of its matches, to be compared with CPython's.

Run it with FIRST_SEED COUNT for other patterns, and add --show to print each match. Every pattern is tried cold and
again after heavy use, when machine code may have taken over.
"""
import random
import re
import sys
import warnings

LETTERS = "aaabbbcAB1 _\n\xe9\xc9\u017f\u03c3\u03c2\u212a\U00010400"
NARROW = {ord(letter): "x" for letter in LETTERS if letter > "\xff"}
SETS = [".", r"\w", r"\W", r"\d", r"\s", r"\S", "[ab]", "[^a]", "[a-k]", r"[^\w ]", r"[\Wa]", "[R-Z]", "[\xe0-\u03ff]"]
ANCHORS = ["^", "$", r"\b", r"\B", r"\A", r"\Z"]
COUNTS = ["*", "+", "?", "*", "+", "?", "{2}", "{0,2}", "{1,3}", "{2,}"]


class Writer:
    def __init__(self, chance):
        self.chance, self.opened, self.closed = chance, 0, []

    def alternatives(self, depth):
        return "|".join(self.sequence(depth) for _ in range(self.chance.choice([1, 1, 1, 2, 3])))

    def sequence(self, depth):
        return "".join(self.piece(depth) for _ in range(self.chance.choice([0, 1, 1, 2, 2, 3])))

    def piece(self, depth):
        pick = self.chance.choice
        if self.chance.random() < 0.08:
            return pick(ANCHORS)
        groups = self.opened
        atom = self.atom(depth)
        # CPython 3.13.0 loses track of the groups inside a possessive repeat.
        endings = ["", "", "", "?"] + ["+"] * (groups == self.opened)
        return atom + (pick(COUNTS) + pick(endings) if self.chance.random() < 0.45 else "")

    def atom(self, depth):
        pick, kind = self.chance.choice, self.chance.randrange(20 if depth else 11)
        if kind < 7:
            return pick(LETTERS)
        if kind < 10 or kind in (10, 11) and not self.closed:
            return pick(SETS)
        if kind == 10:
            return f"(?:\\{pick(self.closed)})"
        if kind == 11:
            return f"(?({pick(self.closed)}){self.sequence(depth - 1)}|{self.sequence(depth - 1)})"
        if kind == 12:
            return f"(?<{pick('=!')}{pick(SETS)}{pick(['', 'a'])})"
        if kind < 16:
            return f"(?{pick([':', ':', ':', '=', '!', '>', 'i:', 's:'])}{self.alternatives(depth - 1)})"
        number = self.opened = self.opened + 1
        inside = self.alternatives(depth - 1)
        self.closed.append(number)
        return f"({inside})"


def describe(match):
    return match and (match.regs, match.lastindex)


def outcomes(pattern, subjects):
    return [(subject, describe(pattern.match(subject)), describe(pattern.fullmatch(subject)),
             describe(pattern.search(subject, 1, 7)), [describe(match) for match in pattern.finditer(subject)])
            for subject in subjects]


warnings.simplefilter("ignore")
first, count = map(int, sys.argv[1:3] or (0, 400))
for seed in range(first, first + count):
    chance = random.Random(seed)
    source = chance.choice(["", "", "", "(?i)", "(?m)", "(?a)", "(?ai)"]) + Writer(chance).alternatives(2)
    subjects = ["".join(chance.choices(LETTERS[:chance.choice([6, 13, 99])], k=length)) for length in range(9)] * 2
    if seed % 5 == 0:
        source = source.replace("\xe0-\u03ff", "\x80-\xff").translate(NARROW).encode("latin-1")
        subjects = [subject.translate(NARROW).encode("latin-1") for subject in subjects]
    pattern = re.compile(source)
    cold = outcomes(pattern, subjects)
    for _ in range(16):
        for subject in subjects:
            pattern.match(subject), pattern.fullmatch(subject), pattern.search(subject)
    print(seed, ascii(source), int.from_bytes(ascii(cold).encode()) % 999983, outcomes(pattern, subjects) == cold)
    if "--show" in sys.argv:
        print(*map(ascii, cold[:9]), sep="\n")
