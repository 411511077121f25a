from transcript import run

run(r"""
import re
found = re.search(r"(?P<word>\w+) (\d+)?(x)?", "é: naïve 42!"); found, found.groups(), found.groupdict(), found.span(2)
found.lastindex, found.lastgroup, found[0], found.group(1, "word"), found.expand(r"\2-\g<word>\n"), found.start(3)
found.group(9)
re.findall(r"(a)|b", "ab"), re.findall(r"(a)(b)?", "aba"), re.findall(r"\b|\w+", "a bc"), re.split(r"(,)|\s*", "a,b c")
re.sub("x*", "-", "abxd"), re.subn(r"(a)|b", r"[\1]", "abc"), re.sub(r"\d", lambda m: str(int(m[0]) * 2), "1 7", count=1)
re.match("b", "ab"), re.fullmatch("a|ab", "ab"), re.compile("^b|c$").search("abcd", 1, 3), re.match("", "")
re.compile("a", re.I | re.M), re.I | re.S, re.compile("(?x) a # b\n c").match("ac"), re.compile(b"\xff\\w").match(b"\xffa")
re.findall(r"(?m)^.*$", "a\nb\n"), re.findall(r"a\Z|b$", "a\nb\n"), re.findall(r"(?s).", "\n"), re.findall(r"\s", "\x1c\x85")
re.findall(r"(?a)\w+\b", "aé"), re.findall("(?ai)[k-s]", "Kſ"), re.findall("(?i)É", "é"), re.findall(r"[^\S ]|[]a-]", "\t ]-")
re.match(r"(a)?(?(1)b|c)(?<=c)(?!d)(?>e+)f*+(?P<q>g)(?P=q)\2", "ceefggg"), re.match(r"a{,2}b{x}\x41\101\u00e9", "aab{x}AAé")
re.match(r"[[:a]+\N{BULLET}", ":a•"), re.escape("a.b c_é-"), re.search("\ud800", "a\ud800").span(), re.match("(?i:a)b", "Ab")
[m.span() for m in re.finditer("é", "é" * 100 + "aé")][-2:], len(re.match("(a|b)*", "ab" * 100000)[0])
for pattern in r"( a** *a [a (?P<1>a) (?<=a+) \q a) [z-a] \1 (a\1) (?z) a(?i) a{2,1} (?P=x) \x1 (?P<a>)(?P<a>)".split():
    try: re.compile(pattern)
    except re.error as error: print(error)
re.sub("a", r"\2", "a")
re.sub("a", r"\q", "a")
re.match("a", b"a")
re.match("a", 1)
import string
string.punctuation, string.capwords(" a  bC"), string.Template("$a ${b}c $$").substitute({"a": 1}, b=2)
string.Template("$a $ $b").safe_substitute(a=1), string.Formatter().format("{0[a]!r:>{1}} {{{x.real}}}", {"a": ""}, 4, x=1)
string.Template("a\n $").substitute()
""")
