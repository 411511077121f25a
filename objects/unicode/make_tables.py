"""Turn the Unicode Character Database into the C++ tables of this folder.

Usage: make_tables.py DATABASE_FOLDER OUTPUT_FOLDER. The file that includes a table explains its layout.
"""
import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

CODE_POINTS = 0x110000
BLOCK_BITS = 7
EXPANSION_BASE = 0x200000
WORD_BYTE_LIMIT = 176


class Database:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.characters = {int(row[0], 16): row for row in self.rows("UnicodeData.txt")}

    def rows(self, name: str) -> Iterator[list[str]]:
        for line in (self.folder / name).read_text(encoding="utf-8").splitlines():
            content = line.partition("#")[0]
            if content.strip():
                yield [field.strip() for field in content.split(";")]

    def sets(self, name: str) -> dict[str, set[int]]:
        """Map each value in a file of `first..last ; value` lines to its code points."""
        result: dict[str, set[int]] = defaultdict(set)
        for row in self.rows(name):
            first, _, last = row[0].partition("..")
            result[row[1]].update(range(int(first, 16), int(last or first, 16) + 1))
        return result


def codes(text: str) -> list[int]:
    return [int(word, 16) for word in text.split()]


def array(element: str, name: str, items: Iterable[object]) -> str:
    texts = [str(item).replace("(", "{").replace(")", "}") for item in items]
    lines = (",".join(texts[start:start + 20]) for start in range(0, len(texts), 20))
    return f"constexpr {element} {name}[] = {{\n" + ",\n".join(lines) + "};\n"


def flag_sets(database: Database) -> dict[str, set[int]]:
    """The members of each Property, by Python's definitions of the str predicates."""
    core = database.sets("DerivedCoreProperties.txt")
    category = database.sets("extracted/DerivedGeneralCategory.txt")
    numeric = database.sets("extracted/DerivedNumericType.txt")
    separators = {code for code, row in database.characters.items() if row[4] in ("WS", "B", "S")}
    return {
        "alpha": set().union(*(members for name, members in category.items() if name[0] == "L")),
        "decimal": numeric["Decimal"],
        "digit": numeric["Decimal"] | numeric["Digit"],
        "numeric": numeric["Decimal"] | numeric["Digit"] | numeric["Numeric"],
        "lower": core["Lowercase"],
        "upper": core["Uppercase"],
        "title": category["Lt"],
        "cased": core["Cased"],
        "case_ignorable": core["Case_Ignorable"],
        "space": category["Zs"] | separators,
        "printable": {ord(" ")}.union(*(members for name, members in category.items() if name[0] not in "CZ")),
        "identifier_start": core["XID_Start"] | {ord("_")},
        "identifier_continue": core["XID_Continue"],
    }


def case_mappings(database: Database) -> dict[int, list[list[int]]]:
    """The lower, upper, title and folded forms of each character that has any."""
    result: dict[int, list[list[int]]] = {}
    for code, row in database.characters.items():
        if row[12] or row[13] or row[14]:
            result[code] = [codes(text) or [code] for text in (row[13], row[12], row[14] or row[12], "")]
    for row in database.rows("SpecialCasing.txt"):
        if not row[4]:
            result[int(row[0], 16)] = [codes(text) for text in (row[1], row[3], row[2], row[0])]
    for row in database.rows("CaseFolding.txt"):
        if row[1] in "CF":
            result[int(row[0], 16)][3] = codes(row[2])
    return result


def lower_case_variants(mappings: dict[int, list[list[int]]]) -> list[tuple[int, int]]:
    by_upper: dict[tuple[int, ...], set[int]] = defaultdict(set)
    for lower, upper, *_ in mappings.values():
        by_upper[tuple(upper)].add(lower[0])
    return sorted((code, other) for group in by_upper.values() for code in group for other in group - {code})


def properties(database: Database) -> str:
    sets = flag_sets(database)
    flags = [0] * CODE_POINTS
    for bit, members in enumerate(sets.values()):
        for code in members:
            flags[code] |= 1 << bit
    mappings = case_mappings(database)
    expansions: dict[tuple[int, ...], int] = {}

    def encode(code: int, form: list[int]) -> int:
        if len(form) == 1:
            return form[0] - code
        return EXPANSION_BASE + expansions.setdefault(tuple(form), len(expansions))

    unchanged = (0, 0, 0, 0)
    records: dict[tuple[int, int, tuple[int, ...]], int] = {}
    indexes = [0] * CODE_POINTS
    for code, bits in enumerate(flags):
        if bits or not code:
            value = int(database.characters[code][6]) if code in sets["decimal"] else -1
            cases = tuple(encode(code, form) for form in mappings[code]) if code in mappings else unchanged
            indexes[code] = records.setdefault((bits, value, cases), len(records))
    blocks: dict[tuple[int, ...], int] = {}
    size = 1 << BLOCK_BITS
    numbers = [blocks.setdefault(tuple(indexes[at:at + size]), len(blocks)) for at in range(0, CODE_POINTS, size)]
    return "".join([
        *(f"static_assert(Property::{name} == Property{{{1 << bit}}});\n" for bit, name in enumerate(sets)),
        f"constexpr int block_bits = {BLOCK_BITS};\nconstexpr int expansion_base = {EXPANSION_BASE};\n",
        array("Record", "records", records),
        array("char16_t", "expansions", (code for form in expansions for code in (*form, 0)[:3])),
        array("char32_t", "cased", sorted(mappings)),
        array("CaseVariant", "variants", lower_case_variants(mappings)),
        array("std::uint16_t", "block_numbers", numbers),
        array("std::uint16_t", "blocks", (index for block in blocks for index in block)),
    ])


def normalization(database: Database) -> str:
    excluded = database.sets("DerivedNormalizationProps.txt")["Full_Composition_Exclusion"]
    in_names = database.sets("DerivedCoreProperties.txt")["XID_Continue"]
    parts = {code: codes(row[5].rpartition(">")[2]) for code, row in database.characters.items() if row[5]}

    def expand(code: int) -> list[int]:
        return [leaf for part in parts[code] for leaf in expand(part)] if code in parts else [code]

    pool: list[int] = []
    starts = []
    for code in sorted(in_names & parts.keys()):
        starts.append((code, len(pool), len(expand(code))))
        pool += expand(code)
    pairs = [(*parts[code], code) for code in parts.keys() - excluded if "<" not in database.characters[code][5]]
    classes = [(code, int(row[3])) for code, row in database.characters.items() if row[3] != "0"]
    return "".join([
        array("Decomposition", "decompositions", starts),
        array("char32_t", "decomposed", pool),
        array("Composition", "compositions", sorted(pairs)),
        array("Mark", "marks", classes),
    ])


def names(database: Database) -> str:
    entries = [(code, row[1].split(" ")) for code, row in database.characters.items() if row[1][0] != "<"]
    entries += [(int(row[0], 16), row[1].split(" ")) for row in database.rows("NameAliases.txt")]
    counts = Counter(word for _, name in entries for word in name)
    numbers = {word: number for number, (word, _) in enumerate(counts.most_common())}
    stream = bytearray()
    previous_code = -1
    previous: list[str] = []
    for code, name in entries:
        shared = 0
        while shared < min(len(name) - 1, len(previous)) and name[shared] == previous[shared]:
            shared += 1
        if code != previous_code + 1:
            stream += b"\0" + code.to_bytes(3, "big")
        stream.append(shared << 4 | len(name) - shared)
        for word in name[shared:]:
            number = numbers[word]
            stream += bytes([number] if number < WORD_BYTE_LIMIT else [WORD_BYTE_LIMIT + number // 256, number % 256])
        previous_code, previous = code, name
    ideographs = [code for code, row in database.characters.items() if row[1].startswith("<CJK Ideograph")]
    jamo = [f'"{row[1]}"' for row in database.rows("Jamo.txt")]
    return "".join([
        f"constexpr unsigned word_byte_limit = {WORD_BYTE_LIMIT};\n",
        array("char", "words", " ".join(["", *numbers, ""]).encode()),
        array("std::uint8_t", "entries", stream),
        array("char32_t", "ideograph_bounds", ideographs),
        array("Jamo", "jamo", jamo),
    ])


def main() -> None:
    database = Database(Path(sys.argv[1]))
    for table in (properties, normalization, names):
        Path(sys.argv[2], table.__name__ + ".inc").write_text(table(database), encoding="ascii")


if __name__ == "__main__":
    main()
