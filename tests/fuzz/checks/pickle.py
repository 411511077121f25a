"""What the unpickler reads, the pickler must write, or refuse, in every protocol."""
import collections
import copyreg
import datetime
import decimal
import io
import pickle
import warnings
from array import _array_reconstructor, array
from codecs import encode
from functools import partial

warnings.simplefilter("ignore")


class Plain:
    pass


class Slotted(list):
    __slots__ = "first", "second"


# A pickle may call what it names, so it may name only these.
NAMED = {each.__name__: each for each in (
    Plain, Slotted, array, _array_reconstructor, bytearray, bytes, collections.OrderedDict, collections.defaultdict,
    collections.deque, complex, copyreg._reconstructor, datetime.date, datetime.datetime, datetime.time,
    datetime.timedelta, datetime.timezone, decimal.Decimal, dict, encode, frozenset, int, io.BytesIO, io.StringIO,
    iter, list, object, partial, range, reversed, set, slice, str, tuple, ValueError)}


class Unpickler(pickle.Unpickler):
    def find_class(self, module, name):
        return NAMED[name]

    def persistent_load(self, key):
        return key


def check(data):
    try:
        value = Unpickler(io.BytesIO(data), buffers=[b"out", bytearray(b"of band")]).load()
        repr(value)
        pickle.loads(pickle.dumps(value, len(data) % 6))
    except Exception as error:
        assert type(error) is not SystemError
