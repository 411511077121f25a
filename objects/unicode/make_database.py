"""Make the tables of database.cpp, which explains their layout.

Usage: make_database.py DATABASE_FOLDER OUTPUT_FOLDER.
"""
import sys
from fractions import Fraction
from pathlib import Path

from make_tables import CODE_POINTS, Database, array, codes  # type: ignore[import]


def column(database: Database, name: str, default: str, field: int = 1) -> list[str]:
    values = [default] * CODE_POINTS
    for row in database.rows(name):
        first, _, last = row[0].partition("..")
        start, end = int(first, 16), int(last or first, 16) + 1
        values[start:end] = [row[field]] * (end - start)
    return values


def characters(database: Database) -> str:
    columns = zip(column(database, "extracted/DerivedGeneralCategory.txt", "Cn"),
                  column(database, "extracted/DerivedBidiClass.txt", "L"),
                  column(database, "EastAsianWidth.txt", "N"),
                  column(database, "extracted/DerivedBinaryProperties.txt", ""),
                  column(database, "DerivedAge.txt", "99"),
                  column(database, "extracted/DerivedNumericValues.txt", "", field=3))
    descriptions: dict[str, int] = {}
    runs: list[tuple[int, int]] = []
    previous = None
    for code, values in enumerate(columns):
        if values == previous:
            continue
        category, direction, width, mirrored, age, number = previous = values
        text = (f'{{"{category}","{direction if category != "Cn" else ""}","{width}",{int(bool(mirrored))},'
                f'{int(float(age) <= 3.2)},{float(Fraction(number)) if number else "no_number"}}}')
        index = descriptions.setdefault(text, len(descriptions))
        if not runs or runs[-1][1] != index:
            runs.append((code, index))
    return array("Description", "descriptions", descriptions) + array("Run", "runs", runs)


def decompositions(database: Database) -> str:
    tags = {"": 0}
    pool: list[int] = []
    entries = []
    for code, row in database.characters.items():
        if row[5]:
            tag, bracket, parts = row[5].rpartition(">")
            entries.append((code, len(pool), len(codes(parts)), tags.setdefault(tag + bracket, len(tags))))
            pool += codes(parts)
    corrections = [(int(row[0], 16), int(row[1], 16)) for row in database.rows("NormalizationCorrections.txt")
                   if row[3] > "3.2.0"]
    return "".join([array("Entry", "entries", entries), array("char32_t", "parts", pool),
                    array("std::string_view", "tags", (f'"{tag}"' for tag in tags)),
                    array("Correction", "corrections", corrections)])


def main() -> None:
    database = Database(Path(sys.argv[1]))
    with open(database.folder / "DerivedAge.txt", encoding="utf-8") as file:
        version = file.readline().strip().removeprefix("# DerivedAge-").removesuffix(".txt")
    sequences = (f'{{"{name}",{{{",".join(map(str, codes(members)))}}}}}'
                 for name, members in database.rows("NamedSequences.txt"))
    Path(sys.argv[2], "database.inc").write_text(
        f'constexpr std::string_view version = "{version}";\n' + characters(database) + decompositions(database)
        + array("Sequence", "sequences", sequences), encoding="ascii")


if __name__ == "__main__":
    main()
