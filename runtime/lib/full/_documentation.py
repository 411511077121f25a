"""Docstrings and signatures for the built-ins, for help() and `inspect`: see objects/type/documentation.hpp.

Each line of the table is a name, perhaps its parameters, and what it does. A line that starts with `.` belongs to the
type or module above it.
"""
from __future__ import annotations

_TABLE = """
__dict__ dictionary for instance variables
__weakref__ list of weak references to the object
__new__(*args, **kwargs) Makes an instance.
__init__(*args, **kwargs) Fills in a new instance.
__del__() Runs once before the object dies.
__call__(*args, **kwargs) Serves self(...).
__getattribute__(name, /) Serves getattr(self, name).
__setattr__(name, value, /) Serves setattr(self, name, value).
__delattr__(name, /) Serves delattr(self, name).
__getitem__(key, /) Serves self[key].
__setitem__(key, value, /) Serves self[key] = value.
__delitem__(key, /) Serves del self[key].
__contains__(key, /) Serves key in self.
__get__(instance, owner=None, /) Gives the attribute of the instance, or of the class.
__set__(instance, value, /) Sets the attribute of the instance.
__delete__(instance, /) Deletes the attribute of the instance.
__neg__() Serves -self.
__pos__() Serves +self.
__invert__() Serves ~self.
__pow__(value, mod=None, /) Serves pow(self, value, mod).
__rpow__(value, mod=None, /) Serves pow(value, self, mod).
abs(x, /) The absolute value of a number.
aiter(async_iterable, /) The asynchronous iterator of an asynchronous iterable.
all(iterable, /) Whether every item is true. It is True if there are none.
anext An awaitable for the next item of an asynchronous iterator, or for the default if that has ended.
any(iterable, /) Whether some item is true. It is False if there are none.
ascii(obj, /) As repr(), but with an escape for each character that is not ASCII.
bin(number, /) An integer in binary, as in '0b101'.
breakpoint(*args, **kws) Enters the debugger, by calling sys.breakpointhook.
callable(obj, /) Whether the object can be called.
chr(i, /) The string of one character that has this code point.
compile(source, filename, mode, flags=0, dont_inherit=False, optimize=-1) Makes code for exec() or eval(), or a tree.
delattr(obj, name, /) Deletes the named attribute.
dir The sorted names of an object's attributes or, with no argument, of the variables in scope.
divmod(x, y, /) The pair (x // y, x % y).
eval(source, /, globals=None, locals=None) The value of an expression, given as text or as code.
exec(source, /, globals=None, locals=None) Runs statements, given as text or as code.
format(value, format_spec='', /) The value as text, in the form that the specification asks for.
getattr The named attribute of an object, or the default if one is given and there is no such attribute.
globals() The dict of the running module's variables.
hasattr(obj, name, /) Whether reading the named attribute succeeds.
hash(obj, /) An integer that is the same for objects that are equal.
hex(number, /) An integer in hexadecimal, as in '0xff'.
id(obj, /) An integer that no other living object has.
input(prompt='', /) Shows the prompt and reads one line, which it gives without its newline.
isinstance(obj, class_or_tuple, /) Whether the object is an instance of the class, or of one of several.
issubclass(cls, class_or_tuple, /) Whether a class is, or derives from, the class or one of several.
iter An iterator over an iterable, or one that calls a function until it gives the sentinel.
len(obj, /) The number of items in a container.
locals() The variables in scope. In a function, it is a copy.
max The largest of the arguments, or of one iterable's items. It takes the keywords key and default.
min The smallest of the arguments, or of one iterable's items. It takes the keywords key and default.
next The iterator's next item, or the default if one is given and the iterator has ended.
oct(number, /) An integer in octal, as in '0o17'.
open(file, mode='r', buffering=-1, encoding=None, errors=None, newline=None, closefd=True, opener=None) Opens a file.
ord(c, /) The code point of a string's one character.
pow(base, exp, mod=None) base ** exp, and with mod the remainder of that, found without the whole power.
print(*args, sep=' ', end='\\n', file=None, flush=False) Writes the values to a file, by default sys.stdout.
repr(obj, /) The object as text for a programmer, which is often source that would make it again.
round(number, ndigits=None) The nearest number with that many decimal places. A tie goes to the even one.
setattr(obj, name, value, /) Sets the named attribute.
sorted(iterable, /, *, key=None, reverse=False) A new list of the items in ascending order. The sort is stable.
sum(iterable, /, start=0) The total of start and the items.
vars An object's __dict__ or, with no argument, locals().
__import__(name, globals=None, locals=None, fromlist=(), level=0) What the import statement calls.
__build_class__ What the class statement calls.
bool(object=False, /) True or False, as the object would count in a condition.
classmethod(function, /) A method that is given the class in place of the instance.
staticmethod(function, /) A function in a class that is given neither the instance nor the class.
property(fget=None, fset=None, fdel=None, doc=None) An attribute that functions compute, set and delete.
enumerate(iterable, start=0) Pairs each item with its position.
filter(function, iterable, /) The items for which the function, or with None the item itself, is true.
map(function, iterable, /, *iterables) The results of the function on each item, or on one from each iterable.
zip(*iterables, strict=False) Tuples of one item from each iterable. With strict, all must be equally long.
reversed(sequence, /) The items of a sequence, last first.
range The integers from start up to, but without, stop: range(stop) or range(start, stop[, step]).
slice What `start:stop:step` means in a subscript.
super Finds attributes in the classes that follow a given one in an object's method resolution order.
type An object's class, or with a name, bases and a namespace, a new class.
object() The base of every class.
memoryview(object) A view of another object's bytes, with no copy.
complex(real=0, imag=0) A complex number, from its parts or from text.
.conjugate() The number with its imaginary part negated.
int An integer of any size, from a number, or from text in the given base.
.as_integer_ratio() The pair (self, 1).
.bit_count() How many ones the magnitude has in binary.
.bit_length() How many bits the magnitude needs.
.from_bytes(bytes, byteorder='big', *, signed=False) The integer that the bytes stand for.
.is_integer() True, as for a whole float.
.to_bytes(length=1, byteorder='big', *, signed=False) The integer as that many bytes.
float(x=0, /) A binary floating-point number of 64 bits, from a number or from text.
.as_integer_ratio() Two integers in lowest terms whose ratio is exactly this.
.fromhex(string, /) The float that hex() would write in this way.
.hex() The exact value in hexadecimal, as in '0x1.8p+1'.
.is_integer() Whether it has no fractional part.
tuple(iterable=(), /) A sequence that cannot change.
.count(value, /) How many items equal the value.
.index(value, start=0, stop=9223372036854775807, /) The position of the first item that equals the value.
list(iterable=(), /) A sequence that can change.
.append(object, /) Adds an item at the end.
.clear() Removes every item.
.copy() A new list of the same items.
.count(value, /) How many items equal the value.
.extend(iterable, /) Adds each item at the end.
.index(value, start=0, stop=9223372036854775807, /) The position of the first item that equals the value.
.insert(index, object, /) Adds an item before that position.
.pop(index=-1, /) Removes the item at that position, and gives it.
.remove(value, /) Removes the first item that equals the value.
.reverse() Reverses the list in place.
.sort(*, key=None, reverse=False) Sorts the list in place. Equal items keep their order.
dict A mapping from keys to values, in order of insertion. It is made from a mapping or pairs, and keywords.
.clear() Removes every entry.
.copy() A new dict of the same entries.
.fromkeys(iterable, value=None, /) A new dict that maps each key to the one value.
.get(key, default=None, /) The key's value, or the default.
.items() A live view of the (key, value) pairs.
.keys() A live view of the keys.
.pop Removes the key and gives its value, or the default if one is given and there is no such key.
.popitem() Removes the newest entry, and gives it as a pair.
.setdefault(key, default=None, /) The key's value, which is first set to the default if there is none.
.update Sets the entries of a mapping or of pairs, and then the keywords.
.values() A live view of the values.
frozenset(iterable=(), /) A set that cannot change, and so can be hashed.
set(iterable=(), /) A collection of distinct hashable items, in no order.
.add(object, /) Adds an item, unless it is there.
.clear() Removes every item.
.copy() A new set of the same items.
.difference(*others) The items that are in none of the others.
.difference_update(*others) Removes the items that are in any of the others.
.discard(object, /) Removes an item, if it is there.
.intersection(*others) The items that are in all the others too.
.intersection_update(*others) Keeps only the items that are in all the others too.
.isdisjoint(other, /) Whether the two have no item in common.
.issubset(other, /) Whether the other has every item.
.issuperset(other, /) Whether this has every item of the other.
.pop() Removes some item, and gives it.
.remove(object, /) Removes an item, which must be there.
.symmetric_difference(other, /) The items that are in just one of the two.
.symmetric_difference_update(other, /) Keeps the items that are in just one of the two.
.union(*others) The items that are in this or in any of the others.
.update(*others) Adds the items of the others.
bytearray A sequence of bytes that can change.
bytes A sequence of bytes that cannot change, from ints, a buffer, a length, or text and its encoding.
.decode(encoding='utf-8', errors='strict') The text that the bytes stand for.
.fromhex(string, /) The bytes that pairs of hexadecimal digits stand for.
.hex Two hexadecimal digits for each byte, perhaps with a separator.
str Text: the printable form of an object, or what bytes in an encoding stand for.
.capitalize() With the first character in title case and the rest in lower case.
.casefold() With all differences of case removed, for comparing.
.center(width, fillchar=' ', /) Padded on both sides to the width.
.count How often the part occurs, without overlaps, between optional bounds.
.encode(encoding='utf-8', errors='strict') The text as bytes.
.endswith Whether it ends with the suffix, or with one of a tuple of them.
.expandtabs(tabsize=8) With spaces in place of each tab, up to the next tab stop.
.find Where the part first occurs between optional bounds, or -1.
.format(*args, **kwargs) With each field in braces replaced by an argument.
.format_map(mapping, /) With each field in braces replaced by the mapping's value.
.index As find(), but it raises ValueError if the part does not occur.
.isalnum() Whether it is not empty and has only letters and digits.
.isalpha() Whether it is not empty and has only letters.
.isascii() Whether every character is ASCII.
.isdecimal() Whether it is not empty and has only decimal digits.
.isdigit() Whether it is not empty and has only digits.
.isidentifier() Whether it has the form of a Python name.
.islower() Whether it has letters with case, all in lower case.
.isnumeric() Whether it is not empty and has only characters that stand for numbers.
.isprintable() Whether repr() would show every character as it is.
.isspace() Whether it is not empty and has only white space.
.istitle() Whether it has words, and each starts with its only capital.
.isupper() Whether it has letters with case, all in upper case.
.join(iterable, /) The items one after another, with this between them.
.ljust(width, fillchar=' ', /) Padded on the right to the width.
.lower() In lower case.
.lstrip(chars=None, /) Without leading white space, or without leading characters from chars.
.maketrans A table for translate().
.partition(sep, /) What comes before the first separator, the separator, and what comes after.
.removeprefix(prefix, /) Without the prefix, if it starts with that.
.removesuffix(suffix, /) Without the suffix, if it ends with that.
.replace(old, new, /, count=-1) With new in place of each old, or of the first count of them.
.rfind Where the part last occurs between optional bounds, or -1.
.rindex As rfind(), but it raises ValueError if the part does not occur.
.rjust(width, fillchar=' ', /) Padded on the left to the width.
.rpartition(sep, /) What comes before the last separator, the separator, and what comes after.
.rsplit(sep=None, maxsplit=-1) As split(), but counting from the end.
.rstrip(chars=None, /) Without trailing white space, or without trailing characters from chars.
.split(sep=None, maxsplit=-1) A list of the parts between separators, by default runs of white space.
.splitlines(keepends=False) A list of the lines.
.startswith Whether it starts with the prefix, or with one of a tuple of them.
.strip(chars=None, /) Without white space, or without characters from chars, at either end.
.swapcase() With upper and lower case exchanged.
.title() With each word's first letter in title case and the rest in lower case.
.translate(table, /) With each character replaced as the table says of its code point.
.upper() In upper case.
.zfill(width, /) Padded with zeros on the left, after any sign, to the width.
math Functions of real numbers and of integers.
.ceil(x, /) The least integer that is not below x.
.comb(n, k, /) The number of ways to choose k of n things.
.cos(x, /) The cosine of an angle in radians.
.exp(x, /) e to the power x.
.factorial(n, /) The product of the integers from 1 to n.
.floor(x, /) The greatest integer that is not above x.
.fsum(seq, /) The sum of floats, rounded only once.
.gcd(*integers) The greatest common divisor.
.isclose(a, b, *, rel_tol=1e-09, abs_tol=0.0) Whether two numbers differ by no more than a tolerance.
.isqrt(n, /) The greatest integer whose square is not above n.
.lcm(*integers) The least common multiple.
.log The logarithm of x in the given base, by default e.
.perm(n, k=None, /) The number of ways to arrange k of n things.
.prod(iterable, /, *, start=1) The product of start and the items.
.sin(x, /) The sine of an angle in radians.
.sqrt(x, /) The square root.
.tan(x, /) The tangent of an angle in radians.
"""
# A method that is not listed means what it does in the other type.
_RELATIVES = {"bytearray": "bytes", "bytes": "str", "frozenset": "set", "bool": "int"}


def _read_table() -> dict[str, tuple[str | None, str]]:
    entries: dict[str, tuple[str | None, str]] = {}
    owner = ""
    for line in _TABLE.strip().split("\n"):
        name, bracket, _ = line.partition(" ")[0].partition("(")
        end = line.index(") ") + 1 if bracket else len(name)
        owner = owner if name[0] == "." else name
        parameters = line[len(name) + 1:end - 1] if bracket else None
        entries[owner + name if name[0] == "." else name] = parameters, line[end + 1:]
    return entries


_OPERATORS = {"add": "+", "sub": "-", "mul": "*", "matmul": "@", "truediv": "/", "floordiv": "//", "mod": "%",
              "pow": "**", "lshift": "<<", "rshift": ">>", "and": "&", "or": "|", "xor": "^"}
_COMPARISONS = {"lt": "<", "le": "<=", "eq": "==", "ne": "!=", "gt": ">", "ge": ">="}
_entries: dict[str, tuple[str | None, str]] = {
    **{f"__{name}__": ("", f"Serves {name}(self).") for name in "abs bool hash iter len next repr str".split()},
    **{f"__{name}__": ("value, /", f"Serves self {sign} value.") for name, sign in (_OPERATORS | _COMPARISONS).items()},
    **{f"__r{name}__": ("value, /", f"Serves value {sign} self.") for name, sign in _OPERATORS.items()},
    **{f"__i{name}__": ("value, /", f"Serves self {sign}= value.") for name, sign in _OPERATORS.items()},
    "__divmod__": ("value, /", "Serves divmod(self, value)."),
    "__rdivmod__": ("value, /", "Serves divmod(value, self)."),
    **_read_table(),
}


def docstring(key: str) -> str | None:
    owner, dot, name = key.partition(".")
    if key not in _entries and dot and owner in _RELATIVES:
        return docstring(f"{_RELATIVES[owner]}.{name}")
    return _entries[key][1] if key in _entries else None


def _derive(spelling: str, fixed: int, required: int, takes_rest: bool, takes_keywords: bool) -> str:
    """A default that the row does not know shows as `...`."""
    words = spelling.split() or [f"arg{number + 1}" for number in range(fixed)] + ["/"] * bool(fixed)
    optional = [word for word in words if word not in ("/", "*")][required:]
    parts = [f"{word}=..." if word in optional else "*args" if word == "*" and takes_rest else word for word in words]
    return ", ".join(parts + ["*args"] * (takes_rest and "*" not in words) + ["**kwargs"] * takes_keywords)


def signature(key: str, receiver: str, *row: object) -> str | None:
    if key in _entries:
        parameters = _entries[key][0]
    else:
        parameters = _derive(*row) if row else None  # type: ignore[arg-type]
    if parameters is None:
        return None
    if receiver and "/" not in parameters.split(", "):
        receiver += ", /"
    return f"({', '.join(filter(None, (receiver, parameters)))})"
