"""Source as people save it runs like the clean file, by every way in."""
import os

from support import CommandTest

CLEAN = 'def café():\n    return """é\n€"""\n\n\nprint(ascii(café()))\n'
FORMS = {
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "big-endian": ("\ufeff" + CLEAN).replace("\n", "\r\n").encode("utf-16-be"),
    "crlf": CLEAN.replace("\n", "\r\n").encode(),
    "cr": CLEAN.replace("\n", "\r").encode(),
    "cp1252": ("#!/bin/x\n# -*- coding: cp1252 -*-\n" + CLEAN).encode("cp1252"),
    "latin-1": ("# coding=latin-1\n" + CLEAN.replace("€", "\\u20ac")).encode("latin-1"),
    "tabs": CLEAN.replace("    ", "\t").encode(),
    "form feed": CLEAN.replace("\n\n\n", "\n\f\n\f").encode(),
    "blanks": (CLEAN.replace(":\n", ":  \t\n") + "   ").encode(),
    "no newline": CLEAN.rstrip().encode(),
}
UNCLEAR = {
    b"x = 1\ny = '\xe9'\n": "UTF-8",
    b"if 1:\n\tx = 1\n        y = 2\n": "tabs",
    b"x = 1\ny = \0\n": "null",
    "x = 1\ny =\u00a02\n".encode(): "U+00A0",
}


class SourceFiles(CommandTest):
    def each_way_in(self, content):
        self.write("módulo.py", content)
        for locale in "C", "tr_TR.ISO-8859-9":
            yield self.run_command("módulo.py", env={**os.environ, "LC_ALL": locale})
        yield self.run_command("-c", "import módulo")
        yield self.run_command("-c", "exec(open('módulo.py', 'rb').read())")
        yield self.run_command(given=content)

    def test_saved_forms(self):
        for name, content in FORMS.items():
            for status, output, errors in self.each_way_in(content):
                self.assertEqual((status, output.splitlines(), errors), (0, ["'\\xe9\\n\\u20ac'"], ""), name)

    def test_unclear_files_name_the_cause_and_the_line(self):
        for content, cause in UNCLEAR.items():
            for status, _, errors in self.each_way_in(content):
                self.assertEqual(status, 1)
                self.assertIn(cause, errors)
                self.assertIn(f"line {len(content.splitlines())}", errors)
