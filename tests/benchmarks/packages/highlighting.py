# Pygments, over its own source.
import zlib
from pathlib import Path

import pygments
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

for path in sorted(Path(pygments.__file__).parent.glob("formatters/*.py")) * 3:
    page = pygments.highlight(path.read_text(encoding="utf-8"), PythonLexer(), HtmlFormatter(linenos=True))
    print(path.name, zlib.crc32(page.encode()))
