"""
>>> print("a\\n\\nb")
a
<BLANKLINE>
b
>>> list(range(9))  # doctest: +ELLIPSIS, +NORMALIZE_WHITESPACE
[0,   1, ..., 8]
>>> 1 / 0  # doctest: +SKIP
"""
import contextlib
import doctest
import functools
import io
import traceback


@functools.cache
def half(number):
    """
    >>> for number in 2, 4:
    ...     half(number)
    1
    2
    >>> half(3)
    Traceback (most recent call last):
        ...
    ValueError: 3 is odd
    """
    if number % 2:
        raise ValueError(f"{number} is odd")
    return number // 2


class Box:
    @property
    def size(self):
        """
        >>> Box().sise
        Traceback (most recent call last):
        AttributeError: 'Box' object has no attribute 'sise'. Did you mean: 'size'?
        >>> Box().size
        1
        """

    @staticmethod
    def make():
        """
        >>> half(1)  # doctest: +IGNORE_EXCEPTION_DETAIL
        Traceback (most recent call last):
        some.ValueError: other words
        """


with contextlib.redirect_stdout(io.StringIO()) as report:
    print(doctest.testmod())
    doctest.testmod(verbose=True)
    try:
        try:
            print(1 + half(5))
        except ValueError as error:
            raise KeyError("outer") from error
    except KeyError as error:
        print(traceback.format_exc(), traceback.format_exception_only(error))
        print([frame[1:] for frame in traceback.extract_tb(error.__cause__.__traceback__)])
print(report.getvalue().replace(__file__, "FILE"))
