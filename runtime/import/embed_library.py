"""usage: embed_library.py LIBRARY OUTPUT

Writes a C++ file that holds the Python files of the core library, packed as library.hpp describes.
"""
import pathlib
import sys

SHORTEST_COPY, LONGEST_COPY, FARTHEST_COPY = 3, 129, 1 << 15


def pack(text: bytes) -> bytes:
    def longest_copy(position: int) -> tuple[int, int]:
        best = 0, 0
        for length in range(SHORTEST_COPY, min(LONGEST_COPY, len(text) - position) + 1):
            end = position + length
            start = text.rfind(text[position:end], max(position - FARTHEST_COPY, 0), end - 1)
            if start < 0:
                break
            best = length, position - start - 1
        return best

    output, position = bytearray(), 0
    while position < len(text):
        length, distance = longest_copy(position)
        if length < SHORTEST_COPY + (distance >= 0x80) or longest_copy(position + 1)[0] > length + 1:
            output += bytes([text[position]] if text[position] < 0x80 else [0xFF, text[position]])
            position += 1
        else:
            output += bytes([0x80 + length - SHORTEST_COPY])
            output += bytes([distance] if distance < 0x80 else [0x80 | distance >> 8, distance & 0xFF])
            position += length
    return bytes(output)


def main(library: pathlib.Path, output: pathlib.Path) -> None:
    rows = []
    for path in sorted(set(library.rglob("*.py")) - set(library.glob("full/**/*.py"))):
        literal = "".join(f"\\{byte:o}" for byte in pack(path.read_bytes()))
        rows.append(f'{{"{path.relative_to(library).as_posix()}"sv, "{literal}"sv}},\n')
    output.write_text(f"""#include "runtime/import/library.hpp"
using namespace std::literals;
namespace longhand::importing {{
constexpr CoreFile files[] = {{
{"".join(rows)}}};
std::span<const CoreFile> core_files() {{ return files; }}
}}
""")


main(*map(pathlib.Path, sys.argv[1:]))
