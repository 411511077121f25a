from transcript import run

run(r"""
data = b"ab\x00\xff"; data, data[1], data[::-1], data.hex(":"), bytes.fromhex("61 62"), 97 in data, b"%d %b" % (1, b"x")
b" a b ".split(), b"aB".swapcase(), b"-".join([b"a", bytearray(b"b")]), b"abc".translate(None, b"b"), bytes(2)
bytes([1])
array = bytearray(b"abc"); array[1:2] = b"XYZ"; array.append(33); del array[0]; array += b"?"; array.pop(0), array
view = memoryview(array); view[0] = 65; view[::2].tobytes(), view.cast("H").tolist(), view == b"AZc!?", len(view)
array.clear()
view.release(); view[0]
bytes([256])
bytes("a")
for encoding in "utf-8", "utf-16", "utf-16-be", "utf-32", "cp1252":
    print("é€".encode(encoding), "é€".encode(encoding).decode(encoding))
for errors in "ignore", "replace", "backslashreplace", "xmlcharrefreplace", "namereplace":
    print("aé€".encode("ascii", errors))
[b"a\xff\xe2\x82".decode("utf-8", errors) for errors in ("ignore", "replace", "backslashreplace", "surrogateescape")]
"€".encode("latin-1")
"\ud800".encode()
b"\xe2\x82".decode()
b"\x81".decode("cp1252")
b"a".decode("utf-16")
"a".encode("klingon")
""")
