"""A pattern, and a subject on each further line. Its translation for PCRE2 must find what the matcher finds."""
import re
import warnings

from __main__ import allow_pcre2

warnings.simplefilter("ignore")
SEARCHES_BEFORE_PCRE2 = 101


def findings(pattern, subjects):
    return [match and (match.regs, match.lastindex) for subject in subjects
            for match in (pattern.match(subject), pattern.fullmatch(subject), *pattern.finditer(subject))]


def check(data):
    source, *subjects = data.decode("utf-8", "replace").split("\n")
    subjects = [subject.replace("\r", "\n") for subject in subjects]
    allow_pcre2(False)
    re.purge()
    try:
        pattern = re.compile(source)
    except (re.error, OverflowError, ValueError):
        return
    expected = findings(pattern, subjects)
    allow_pcre2(True)
    for warming in {"" if subject.isascii() else "é" for subject in subjects}:
        for action in pattern.match, pattern.fullmatch, pattern.search:
            list(map(action, [warming] * SEARCHES_BEFORE_PCRE2))
    assert findings(pattern, subjects) == expected
