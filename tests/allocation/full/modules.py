"""The native modules of the full library."""
import _abc
import _blake2
import _hashlib
import _iconv
import _json
import _locale
import _lsprof
import _md5
import _queue
import _random
import _sha1
import _sha2
import _sha3
import _signal
import _socket
import _string
import _thread
import _weakref
import ast
import binascii
import bz2
import codecs
import contextvars
import csv
import datetime
import decimal
import gc
import grp
import io
import lzma
import marshal
import mmap
import os
import pickle
import pwd
import pyexpat
import resource
import select
import struct
import sys
import time
import unicodedata
import warnings
import zlib

from failing import survives

warnings.simplefilter("ignore")
TEXT = "a+é中 \U0001f600" * 3
DATA = TEXT.encode()
VALUE = [1.5, 10**30, TEXT, DATA, {(300, 2j): {400}}, frozenset("a")]
FILTERS = [{"id": lzma.FILTER_DELTA}, {"id": lzma.FILTER_LZMA2, "preset": 0, "dict_size": 4096}]


class Plain:
    def __eq__(self, other):
        return type(other) is Plain and vars(self) == vars(other)


def deflate_in_pieces():
    packer, unpacker = zlib.compressobj(zdict=DATA).copy(), zlib.decompressobj(zdict=DATA)
    return unpacker.decompress(packer.compress(DATA) + packer.flush(), 5) + unpacker.copy().flush()


def parse_xml():
    events, parser = [], pyexpat.ParserCreate(namespace_separator=" ")
    parser.buffer_text = True
    parser.StartElementHandler = parser.CharacterDataHandler = parser.ElementDeclHandler = lambda *e: events.append(e)
    parser.Parse("<!DOCTYPE a [<!ELEMENT a (b|c)*><!ENTITY e 'é&amp;'>]><a x='one'>&e;<b/></a>", True)
    return events


def write_and_read_csv():
    file = io.StringIO()
    csv.writer(file, delimiter=";").writerows([[TEXT, 1.5, 'a"b;']])
    return list(csv.reader([file.getvalue()], delimiter=";"))


def calculate():
    with decimal.localcontext(prec=40):
        root = decimal.Decimal("2.50").sqrt() * 10**25 / 7
        return format(root, ",.3f"), root.quantize(1), root.as_tuple(), int(root), hash(root), root < 0.5


def tell_time():
    moment = datetime.datetime.fromisoformat("2020-02-29T01:02:03.5+01:00") + datetime.timedelta(1.5) * 3
    return repr(moment.astimezone(datetime.UTC)), moment.strftime("%c %z"), moment.timetuple(), moment.__reduce__()


def use_variables():
    variable, local, queue = contextvars.ContextVar("name"), _thread._local(), _queue.SimpleQueue()
    local.value = contextvars.copy_context().run(lambda: (variable.set(300), variable.get())[1])
    queue.put(local.value)
    return queue.get(), _thread.RLock().acquire(), _weakref.proxy(local).value


def register_class():
    kind = type(os.PathLike)("Kind", (), {})
    kind.register(Plain)
    return isinstance(Plain(), kind), isinstance(1, kind), len(_abc._get_dump(kind))


def profile(profiler=_lsprof.Profiler()):
    profiler.clear()
    try:
        profiler.enable()
        (lambda: len(TEXT))()
    finally:
        profiler.disable()
    return type(profiler.getstats())


def exchange():
    near, far = _socket.socketpair()
    near.sendmsg([DATA, DATA])
    waiting = select.epoll()
    waiting.register(far)
    return len(waiting.poll(0)), len(select.select([far], [], [], 0)[0]), far.recvmsg(99), near.getsockname()


def accept():
    server, client = _socket.socket(_socket.AF_UNIX), _socket.socket(_socket.AF_UNIX)
    server.bind("")
    server.listen()
    client.connect(server.getsockname())
    os.close(server._accept()[0])


def close_both(make):
    first, second = make()
    os.close(first)
    os.close(second)


def map_memory():
    pages = mmap.mmap(-1, 100, mmap.MAP_PRIVATE)
    pages.write(DATA)
    pages.resize(5000)
    return pages[2:9], pages.find(b"+", 0)


for action in (
    lambda: zlib.decompress(zlib.compress(DATA)), deflate_in_pieces, lambda: bz2.decompress(bz2.compress(DATA, 1)),
    lambda: lzma.decompress(lzma.compress(DATA, filters=FILTERS)), parse_xml, write_and_read_csv, calculate, tell_time,
    lambda: [make(DATA).copy().hexdigest() for make in (
        _md5.md5, _sha1.sha1, _sha2.sha512, _sha3.sha3_256, _blake2.blake2b, _hashlib.openssl_sha256)],
    lambda: (_hashlib.hmac_digest(DATA * 9, DATA, "md5"), _hashlib.scrypt(DATA, salt=DATA, n=2, r=1, p=1)),
    lambda: pickle.loads(pickle.dumps([VALUE, Plain(), bytearray(3)], 5)), lambda: pickle.loads(pickle.dumps(VALUE, 0)),
    lambda: marshal.load(io.BytesIO(marshal.dumps([VALUE, calculate.__code__]))),
    lambda: list(struct.Struct("<q3se").iter_unpack(struct.pack("<q3se", 2**40, DATA, 1.5))),
    lambda: [TEXT.encode(name, "namereplace").decode(name) for name in ("utf-7", "utf-16", "unicode-escape", "cp1252")],
    lambda: (codecs.escape_decode(b"a\\x00"), DATA.decode("ascii", "backslashreplace")),
    lambda: (_iconv.Table("GBK").encode("中"), _random.Random(10**30).random()),
    lambda: (binascii.a2b_base64(binascii.b2a_base64(DATA)), binascii.a2b_qp(binascii.b2a_qp(DATA))),
    lambda: (unicodedata.normalize("NFKD", TEXT), unicodedata.lookup(unicodedata.name("é"))),
    lambda: (_json.scanstring('a\\n"', 0), list(_string.formatter_parser("a{b!r:>3}"))),
    lambda: eval(compile(compile("[x + 300 for x in (1, 2)]", "", "eval", ast.PyCF_ONLY_AST), "", "eval")),
    lambda: (warnings.warn(TEXT), len(gc.get_referents(VALUE)), sys._getframe().f_code.co_name),
    use_variables, register_class, profile, exchange, accept, map_memory,
    lambda: close_both(os.pipe), lambda: close_both(os.openpty),
    lambda: ([entry.stat().st_size for entry in os.scandir(os.path.dirname(__file__)) if entry.is_file()], os.uname()),
    lambda: (pwd.getpwuid(0), grp.getgrgid(0), resource.getrlimit(0), _locale.localeconv(), _signal.valid_signals()),
    lambda: (time.get_clock_info("time"), _socket.getaddrinfo("127.0.0.1", 80, flags=_socket.AI_NUMERICHOST)),
):
    survives(action)
