words = ("été " * 6 + "b a c").upper().replace("A", "aa").split()
table = {word: [index] * 3 for index, word in enumerate(words)}
table.update(zip(range(1000, 1012), map(str, range(12))))
ordered = sorted(table.items(), key=repr, reverse=True)
ordered[1:3] = reversed(ordered)
members = set(words) | frozenset(table) - {1000}
text = "%s %5.2f %r" % (len(members), 1 / 3, ordered[:2]) + "{0[0]}{x:,}".format(words, x=10**30)
for word in words:
    text += word
data = bytearray(text.encode("utf-16"))
data[2:4] = memoryview(data.hex().encode())[:6]
large = 7**900
results = divmod(large * large, large - 1), int(str(large)), pow(3, large, 10**50 + 1), large.to_bytes(400), -large >> 9
