"""Makes one program of the C++ in some pages, so that the tests compile and run it.

usage: extract_snippets.py OUTPUT PAGE...

A paragraph that declares a type or includes a header goes to the top of the file. The rest of each block becomes a
function, in which `py` is a new interpreter.
"""
import re
import sys
from pathlib import Path

DECLARATION = re.compile(r"(//.*\n)*(#include|struct|enum|template|using) ")

output, *pages = map(Path, sys.argv[1:])
declarations, functions = [f"#include <{name}>" for name in ("algorithm", "map", "longhand/longhand.hpp")], []
for page in pages:
    text = page.read_text()
    for block in re.finditer(r"^```cpp\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        line = text.count("\n", 0, block.start(1)) + 1
        statements = ""
        for paragraph in block[1].split("\n\n"):
            marked = f'#line {line} "{page}"\n{paragraph}\n'
            if DECLARATION.match(paragraph):
                declarations.append(marked)
            else:
                statements += marked
            line += paragraph.count("\n") + 2
        functions.append(f"void snippet_{len(functions)}() {{\nlonghand::Interpreter py;\n{{\n{statements}}}\n}}")
assert functions, "the pages have no C++"
calls = "".join(f"snippet_{number}();\n" for number in range(len(functions)))
output.write_text("\n".join([*declarations, *functions, f"int main() {{\n{calls}}}\n"]))
