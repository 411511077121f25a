"""The expected output holds CPython's pickles. Writing the same bytes, and reading them back, proves both ways."""
import array
import collections
import copy
import datetime
import decimal
import fractions
import itertools
import pickle
import re
import warnings

warnings.simplefilter("ignore", DeprecationWarning)


class Plain:
    def __init__(self):
        self.first, self.second = 1, [self]

    def __repr__(self):
        return f"Plain({self.first}, {self.second[0] is self})"


def started(iterator):
    next(iterator)
    return iterator


def shown(value):
    return list(itertools.islice(value, 5)) if hasattr(value, "__next__") else value


loop = ([],)
loop[0].append(loop)
for value in (
        [None, True, 255, -2**31, 2**64, 0.1, "é\ud800", b"\xff", (1, 2), {3: 4}, {5}, frozenset([6])], loop, Plain(),
        [1j, range(3), slice(1, 2), bytearray(b"a"), ..., int, len, ValueError("a")],
        [collections.deque([1], 2), collections.OrderedDict(a=1), collections.Counter("a"), re.compile("a", re.I)],
        [datetime.datetime(2020, 1, 2, 3, tzinfo=datetime.UTC), datetime.date.max, datetime.time(1)],
        [decimal.Decimal("1.10"), fractions.Fraction(1, 3)],
        *map(started, (iter([1, 2]), iter((1, 2)), reversed([1, 2]), iter(b"ab"), iter({1: 2, 3: 4}),
                       itertools.cycle([1, 2]), itertools.islice([1, 2, 3], 2)))):
    for protocol in range(6):
        assert repr(shown(pickle.loads(pickle.dumps(value, protocol)))) == repr(shown(copy.deepcopy(value))), protocol
    print(shown(copy.deepcopy(value)), pickle.dumps(value, 2), pickle.dumps(value, 3), sep="\n    ")
# From protocol 4 the bytes also depend on which names of modules are the same object, so these have one each.
for value in loop, Plain(), {"é": {1}, 2: frozenset(), 3: bytearray(b"a")}, 1j, decimal.Decimal(1):
    print(pickle.dumps(value, 5))

# CPython writes these in other forms than Longhand does.
for pickled in (
        b'\x80\x03carray\n_array_reconstructor\nq\x00(carra'
        b'y\narray\nq\x01X\x01\x00\x00\x00hq\x02K\x04C\x04\x01\x00\xfe\xffq\x03tq\x04Rq\x05.',
        b'\x80\x03cbuiltins\niter\nq\x00X\x04\x00\x00\x00\xc3\xa9abq\x01\x85q\x02Rq\x03K\x01'
        b'b.',
        b'\x80\x03ccollections\n_deque_iterator\nq\x00ccoll'
        b'ections\ndeque\nq\x01)Rq\x02(K\x01K\x02eK\x01\x86q\x03Rq\x04.',
        b'\x80\x03citertools\ncount\nq\x00K\x06\x85q\x01Rq\x02.'):
    print(shown(pickle.loads(pickled)))
print(pickle.loads(pickle.dumps(array.array("d", [0.5]))), list(copy.copy(started(iter("éa")))))
