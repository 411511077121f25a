import hashlib
import importlib

from transcript import run

run(r"""
import array, base64, binascii, bz2, csv, gzip, hashlib, heapq, hmac, io, lzma, queue, unicodedata, zlib
data = bytes(range(256)) * 300
[module.decompress(module.compress(data)) == data for module in (zlib, gzip, bz2, lzma)], zlib.crc32(data)
packer = zlib.compressobj(zdict=b"word"); packed = packer.compress(b"word word") + packer.flush()
zlib.decompressobj(zdict=b"word").decompress(packed)
zlib.decompress(b"nonsense")
reader = bz2.BZ2Decompressor(); reader.decompress(bz2.compress(b"abc") + b"!", 2), reader.decompress(b""), reader.eof
lzma.decompress(lzma.compress(data)[:-9])
hmac.digest(b"key", b"text", "sha1").hex(), hashlib.pbkdf2_hmac("sha256", b"a", b"b", 3, 5)
hashlib.scrypt(b"a", salt=b"b", n=64, r=3, p=2, dklen=40).hex()
hashlib.blake2b(b"a", digest_size=8, key=b"k", node_offset=2**64 - 1).hexdigest()
base64.b85encode(b"hello"), binascii.a2b_base64("aGk=\n"), binascii.crc_hqx(b"a", 0), binascii.b2a_qp(b"\xe9 ")
list(csv.reader(['a,"b ""c"" d"', '"d', 'e",'])), csv.Sniffer().sniff("a;b\n1;2\n").delimiter
file = io.StringIO(); csv.writer(file).writerows([[1, None, 'a"b', "c\nd"], [""]]); file.getvalue()
unicodedata.name("é"), unicodedata.lookup("HANGUL SYLLABLE GAGG"), unicodedata.normalize("NFKD", "ﬁé").encode()
unicodedata.name("\U000e01ef"), unicodedata.name("\U000f0000", None), unicodedata.name(" "), unicodedata.numeric("½")
grid = memoryview(bytes(range(12))).cast("H", (2, 3)); grid.tolist(), grid[1, -1], grid.strides, len(grid), grid.ndim
memoryview(b"ab") == array.array("B", b"ab"), bytes(b"ab".__buffer__(0)), heapq.nsmallest(2, [5, 1, 4, 2, 3])
waiting = queue.SimpleQueue(); waiting.put(1); waiting.put(2); waiting.get(), waiting.qsize(), waiting.get_nowait()
waiting.get(timeout=0.001)

import pyexpat, xml.dom.minidom, xml.etree.ElementTree as tree
root = tree.fromstring('<!DOCTYPE a [<!ENTITY e "é">]><a xmlns="u" k="&lt;">&e;<b/>x</a>'); tree.tostring(root)
xml.dom.minidom.parseString(b'<?xml version="1.0" encoding="koi8-r"?><a><!--c--><![CDATA[\xc1]]></a>').toxml()
tree.fromstring("<a>\n<b></a>")
parser = pyexpat.ParserCreate(); parser.StartElementHandler = lambda *_: 1 // 0; parser.Parse("<a><b/></a>", True)
parser = pyexpat.ParserCreate(); parser.ElementDeclHandler = print; parser.Parse("<!DOCTYPE a [<!ELEMENT a (b|c)*>]>")

import codecs
["日本語 a".encode(name) for name in ("shift_jis", "euc_jp", "iso2022_jp", "gbk", "big5", "euc_kr", "iso2022_kr")]
"中~".encode("hz"), "\U0001f600€".encode("gb18030"), "똠쀄쌰".encode("euc_kr"), "か゚か".encode("euc_jis_2004")
b"\\~\x81\x5f".decode("shift_jis"), b"\x80\xfa\x40".decode("cp932"), "ⅰ".encode("cp932"), b"\xc6\xa5".decode("big5")
"aé€".encode("shift_jis")
b"a\x93\xfa\x93".decode("shift_jis")
b"\xff\xffa".decode("gbk", "replace"), "é€".encode("iso2022_jp", "xmlcharrefreplace")
list(codecs.iterdecode([bytes([byte]) for byte in "日a本".encode("iso2022_jp")], "iso2022_jp"))
file = io.TextIOWrapper(io.BytesIO("日本\n".encode("iso2022_jp")), "iso2022_jp"); file.read(1); place = file.tell()
file.read(), file.seek(place) == place, file.read()
""")

# What stands in for OpenSSL must agree with it, around the end of each size of block.
for module, names in {"_md5": "md5", "_sha1": "sha1", "_sha2": "sha224 sha256 sha384 sha512",
                      "_sha3": "sha3_224 sha3_256 sha3_384 sha3_512 shake_128 shake_256"}.items():
    for name in names.split():
        length = [200] * name.startswith("shake")
        for size in range(260):
            message = bytes(index * 7 % 256 for index in range(size))
            digest = getattr(importlib.import_module(module), name)(message).hexdigest(*length)
            assert digest == hashlib.new(name, message).hexdigest(*length), (name, size)
        print(name, digest[:32])
