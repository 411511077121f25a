"""Sets of characters, and two ways to fill in templates."""
from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterator

__all__ = ["Formatter", "Template", "ascii_letters", "ascii_lowercase", "ascii_uppercase", "capwords", "digits",
           "hexdigits", "octdigits", "printable", "punctuation", "whitespace"]

ascii_lowercase = "abcdefghijklmnopqrstuvwxyz"
ascii_uppercase = ascii_lowercase.upper()
ascii_letters = ascii_lowercase + ascii_uppercase
digits = "0123456789"
hexdigits = digits + "abcdefABCDEF"
octdigits = digits[:8]
punctuation = "".join([symbol for symbol in map(chr, range(33, 127)) if not symbol.isalnum()])
whitespace = " \t\n\r\v\f"
printable = digits + ascii_letters + punctuation + whitespace


def capwords(s: str, sep: str | None = None) -> str:
    return (sep or " ").join([word.capitalize() for word in s.split(sep)])


class Template:
    """A text with $name or ${name} placeholders. A subclass may change the class attributes."""

    delimiter = "$"
    idpattern = "(?a:[_a-z][_a-z0-9]*)"
    braceidpattern: str | None = None
    flags = 2  # re.IGNORECASE
    pattern: Any = None

    def __init__(self, template: str) -> None:
        self.template = template

    def _placeholders(self) -> Any:
        import re
        if self.pattern is not None:
            return re.compile(self.pattern, self.flags | re.X) if isinstance(self.pattern, str) else self.pattern
        mark = re.escape(self.delimiter)
        return re.compile(f"{mark}(?:(?P<escaped>{mark})|(?P<named>{self.idpattern})|"
                          f"{{(?P<braced>{self.braceidpattern or self.idpattern})}}|(?P<invalid>))", self.flags)

    def _fill(self, mapping: Any, named: dict[str, Any], lenient: bool) -> str:
        def replacement(found: Any) -> str:
            name = found["named"] or found["braced"]
            if name is not None:
                try:
                    return str(named[name] if name in named or mapping is None else mapping[name])
                except KeyError:
                    if not lenient:
                        raise
            elif found["escaped"] is not None:
                return self.delimiter
            elif not lenient:
                lines = self.template[:found.start("invalid")].splitlines() or [" "]
                raise ValueError(f"Invalid placeholder in string: line {len(lines)}, col {len(lines[-1])}")
            return found[0]

        return self._placeholders().sub(replacement, self.template)

    def substitute(self, mapping: Any = None, /, **named: Any) -> str:
        return self._fill(mapping, named, lenient=False)

    def safe_substitute(self, mapping: Any = None, /, **named: Any) -> str:
        return self._fill(mapping, named, lenient=True)

    def is_valid(self) -> bool:
        return all(found["invalid"] is None for found in self._placeholders().finditer(self.template))

    def get_identifiers(self) -> list[str]:
        names = (found["named"] or found["braced"] for found in self._placeholders().finditer(self.template))
        return list(dict.fromkeys(filter(None, names)))


class Formatter:
    """str.format in steps that a subclass can override."""

    def format(self, format_string: str, /, *args: Any, **kwargs: Any) -> str:
        return self.vformat(format_string, args, kwargs)

    def vformat(self, format_string: str, args: Any, kwargs: Any) -> str:
        used = set()
        numbers = iter(range(1 << 62))

        def fill(template: str) -> str:
            result = ""
            for literal, name, specification, conversion in self.parse(template):
                result += literal
                if name is not None:
                    value, key = self.get_field(f"{next(numbers)}{name}" if name[:1] in ".[" else name, args, kwargs)
                    used.add(key)
                    result += self.format_field(self.convert_field(value, conversion), fill(specification))
            return result

        result = fill(format_string)
        self.check_unused_args(used, args, kwargs)
        return result

    def parse(self, format_string: str) -> Iterator[tuple[str, Any, Any, Any]]:
        import re
        field = r"\{((?:\[[^]]*]|[^{}!:])*)(?:!(.))?(?::((?:[^{}]|\{[^{}]*})*))?}"
        for found in re.finditer(r"([^{}]*)(?:(\{\{|}})|" + field + "|([{}])|\\Z)", format_string):
            literal, doubled, name, conversion, specification, stray = found.groups()
            if stray:
                raise ValueError(f"Single '{stray}' encountered in format string")
            if found[0]:
                yield literal + (doubled or "")[:1], name, None if name is None else specification or "", conversion

    def get_field(self, field_name: str, args: Any, kwargs: Any) -> tuple[Any, Any]:
        import re
        first, *steps = re.findall(r"^[^.[]*|\.[^.[]*|\[[^]]*", field_name)
        key = int(first) if first.isdecimal() else first
        value = self.get_value(key, args, kwargs)
        for step in steps:
            name = step[1:]
            value = getattr(value, name) if step[0] == "." else value[int(name) if name.isdecimal() else name]
        return value, key

    def get_value(self, key: Any, args: Any, kwargs: Any) -> Any:
        return (args if isinstance(key, int) else kwargs)[key]

    def check_unused_args(self, used_args: Any, args: Any, kwargs: Any) -> None:
        """Lets a subclass object to arguments that no field used."""

    def format_field(self, value: Any, format_spec: str) -> str:
        return format(value, format_spec)

    def convert_field(self, value: Any, conversion: str | None) -> Any:
        if conversion not in (None, "s", "r", "a"):
            raise ValueError(f"Unknown conversion specifier {conversion}")
        return value if conversion is None else f"{{!{conversion}}}".format(value)
