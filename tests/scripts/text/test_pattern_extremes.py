"""Patterns that are huge, or on which other engines disagree with Python."""
from transcript import run

run(r'''
import _sre, re
re.search(r"(?=a)b?a", "a"), re.search(r"a*(?:b)?+a", "aa"), re.match(r"(?ai)(.)\1", "\xe9\xc9")
re.match(r"(|a){0,3}b", "aab").groups(), re.match(r"(?:a|ab){2}+c", "abac"), re.match(r"(?>(?:a|ab){2})c", "abac")
re.match("(?i)\ufb05", "\ufb06"), re.match(r"\B", ""), re.match(r"(?=(ab))(a)", "ab").lastindex
re.match(r"(?:()a|(b))*", "ba").lastindex, re.findall("(?i)[i-k]", "\u0130\u0131\u212aI")
text = "".join(map(chr, range(0x1E000, 0x1F000)))
[re.findall(r"\w", text) == [letter for letter in text if letter.isalnum()] for _ in range(2)]
re.fullmatch("a{70000}", "a" * 70000).end(), re.fullmatch("(?:ab){70000,}", "ab" * 69999)
re.compile("a{4294967295}")
re.fullmatch("|".join(f"word{n:05}x" for n in range(3000)), "word02999x")
re.fullmatch(r'"(?:[^"\\]|\\.)*"', '"' + "x" * 300_000 + '"').end()
[len(re.findall(edged, "ab éab abé ab_ aab b." * 400)) for edged in (r"\bab", r"ab\b", r"a*\bb", r"(\bé)?ab\b")]
re.match("(a)" * 300, "a" * 300).lastindex
re.compile(r"(a)(?<=(b)\2)")
data = bytearray(b"abab"); found = re.search(b"b.b", data); del data[2:]; found.group()
for found in re.finditer(b"a", data):
    data.clear()
for code in [], [99], [16], [17, 5, 1], [7, 9, 1], [24, 6, 2, 1, 2, 1, 1], [4, 0, 1], [13, 3, 10, 0, 1], [11, 5, 1]:
    try:
        _sre.compile("", 0, code, 0, {}, ())
    except RuntimeError as error:
        print(code, error)
''')
