# Python-Markdown, with two of its extensions.
import zlib

import markdown

SECTION = """
## Part {0}

Some *emphasis*, **strength**, `code` and [a link](part{0}.html "Its title") & more.

- An item
- Another, with a list inside:
    1. first
    2. second

Key  | Value
---- | -----
size | {0}

> A quotation, with _style_.
"""
page = markdown.markdown("".join(SECTION.format(n) for n in range(700)), extensions=["tables", "toc"])
print(len(page), zlib.crc32(page.encode()))
