from transcript import run

run(r"""
text = "héllo wörld \U0001f600"; len(text), text[1], text[-1], text[::-2], text.find("w"), text.rindex("l", 0, 5)
text.upper(), text.title(), "ßǆ".capitalize(), "ΑΣ Σ".lower(), "Straße".casefold(), "aB".swapcase()
" a  b ".split(), " a  b ".rsplit(None, 1), "a,,b".split(","), "a\r\nb\x85c".splitlines(True), "a=b=c".rpartition("=")
[[len(word) for word in ("x" * n + blank + "!~" * n).split()] for n in (7, 8, 9, 15, 16, 17) for blank in " \x85"]
("abcdefgé" * 3 + "\x1cabcdefghi\x00j\u3000klmnopqrs").split(), b"abcdefgh\x1cijk\x85lmnop qrstuvwxyz".split()
"é".center(4, "·"), "-1".zfill(4), "a\tb".expandtabs(4), "xéx".strip("x"), "aaa".replace("", "-", 2), "ab".count("")
[(c.isdigit(), c.isdecimal(), c.isnumeric(), c.isalpha(), c.isidentifier(), c.isprintable()) for c in "1²½é\x00"]
"abc".translate(str.maketrans("a", "é", "b")), "abc".startswith(("x", "b"), 1), "abc".removesuffix("c")
repr("'\"\x7f\xa0\ud800é"), ascii(text), "é" < "\ud800" < "\U00010000", ("é" * 100 + "z")[100]
"%5s|%-5d|%05.1f|%#x|%c|%r|%%|%e|%.2s" % ("é", 1, 2.55, 255, 233, "a", 1e10, "éèa"), "%(a)s" % {"a": 1}
"{:*^7}|{!r:.3}|{x[0]:{w}}|{{}}".format("é", "abc", x=[1], w=3), "{0.real:+,}".format(10**6)
"%d" % "a"
"%s %s" % (1,)
"{} {0}".format(1)
"a".split("")
", ".join([1])
"a" + 1
"abc"[3]
"abc".index("z")
""")
