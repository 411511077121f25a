"""The classes from which CPython's `encodings` makes its East Asian codecs, over the schemes of `_multibyte`."""
from __future__ import annotations

import re
from _codecs import lookup_error
from _multibyte import scheme_for

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterable

_ascii_bytes: Any = re.compile(b"[\0-\x7f]+").match
_ascii_text: Any = re.compile("[\0-\x7f]+").match
MOST_PENDING = 8


def _recover(error: Any, errors: str | None, kinds: tuple[type, ...]) -> tuple[Any, int]:
    """The handler's replacement, and where to go on."""
    answer: Any = lookup_error(errors or "strict")(error)
    if not (isinstance(answer, tuple) and len(answer) == 2 and isinstance(answer[0], kinds)
            and isinstance(answer[1], int)):
        raise TypeError("an error handler must return (str, int) tuple")
    position = answer[1] + len(error.object) * (answer[1] < 0)
    if not 0 <= position <= len(error.object):
        raise IndexError(f"position {position} from error handler out of bounds")
    return answer[0], position


def _fault(count: int, start: int, size: int) -> tuple[int, int, str]:
    return start, start + count if count else size, f"{'illegal' if count else 'incomplete'} multibyte sequence"


class MultibyteCodec:
    def __init__(self, name: str, /) -> None:
        if not isinstance(name, str):
            raise TypeError("encoding name must be a string.")
        self._name, self._scheme = name, scheme_for(name)

    def _write(self, text: str, errors: str | None, state: list[int], final: bool) -> tuple[bytes, str]:
        """The bytes, and the text that must wait for what follows it."""
        scheme, output, index = self._scheme, bytearray(), 0
        while index < len(text):
            if scheme.keeps_ascii and text[index] < "\x80":
                run = _ascii_text(text, index)[0]
                output += run.encode()
                index += len(run)
                continue
            code, count = scheme.write(text, index, state, final)
            if code is not None:
                index += count
            elif count == 0:
                break
            else:
                error = UnicodeEncodeError(self._name, text, *_fault(count, index, len(text)))
                put, index = _recover(error, errors, (str, bytes))
                code = self._write(put, "strict", state, True)[0] if isinstance(put, str) else put
            output += code
        return bytes(output), text[index:]

    def _read(self, data: bytes, errors: str | None, state: list[int], final: bool) -> tuple[str, bytes]:
        scheme, pieces, position = self._scheme, [], 0
        while position < len(data):
            if scheme.keeps_ascii and data[position] < 0x80:
                text = _ascii_bytes(data, position)[0].decode()
                count = len(text)
            else:
                text, count = scheme.read(data, position, state)
            if text is not None:
                position += count
            elif count == 0 and not final:
                break
            else:
                error = UnicodeDecodeError(self._name, data, *_fault(count, position, len(data)))
                text, position = _recover(error, errors, (str,))
            pieces.append(text)
        if len(data) - position > MOST_PENDING:
            raise UnicodeDecodeError(self._name, data, 0, len(data), "pending buffer overflow")
        return "".join(pieces), data[position:]

    def encode(self, input: object, errors: str | None = None) -> tuple[bytes, int]:
        text, state = input if isinstance(input, str) else str(input), list(self._scheme.first_state)
        return self._write(text, errors, state, True)[0] + self._scheme.finish(state), len(text)

    def decode(self, input: Any, errors: str | None = None) -> tuple[str, int]:
        data = bytes(memoryview(input))
        return self._read(data, errors, list(self._scheme.first_state), True)[0], len(data)


class _Coder:
    codec: MultibyteCodec
    _pending: Any

    def __init__(self, errors: str = "strict") -> None:
        self.errors = errors
        self._state = list(self.codec._scheme.first_state)

    @property
    def errors(self) -> str:
        return self._errors

    @errors.setter
    def errors(self, name: str) -> None:
        if not isinstance(name, str):
            raise TypeError("errors must be a string")
        self._errors = name

    # The first state is 0, as `io` expects.
    def _state_number(self) -> int:
        return int.from_bytes(bytes(map(int.__xor__, self._state, self.codec._scheme.first_state)), "little")

    def _restore(self, number: int) -> None:
        first = self.codec._scheme.first_state
        self._state = list(map(int.__xor__, number.to_bytes(8, "little"), first))


class _Encoder(_Coder):
    _pending = ""

    def _encode(self, input: object, final: bool) -> bytes:
        text = self._pending + (input if isinstance(input, str) else str(input))
        data, self._pending = self.codec._write(text, self._errors, self._state, final)
        return data + self.codec._scheme.finish(self._state) if final else data


class _Decoder(_Coder):
    _pending = b""

    def _decode(self, data: Any, final: bool) -> str:
        text, self._pending = self.codec._read(self._pending + data, self._errors, self._state, final)
        return text

    def reset(self) -> None:
        self._pending = b""
        self._restore(0)


class MultibyteIncrementalEncoder(_Encoder):
    def encode(self, input: object, final: bool = False) -> bytes:
        return self._encode(input, final)

    def reset(self) -> None:
        self._pending = ""
        self.codec._scheme.finish(self._state)

    def getstate(self) -> int:
        pending = self._pending.encode()
        return int.from_bytes(bytes([len(pending)]) + pending + self._state_number().to_bytes(8, "little"), "little")

    def setstate(self, state: int) -> None:
        data = int.to_bytes(state, 1 + MOST_PENDING + 8, "little")
        if data[0] > MOST_PENDING:
            raise UnicodeEncodeError(self.codec._name, data.decode("latin-1"), 0, len(data), "pending buffer too large")
        self._pending = data[1:1 + data[0]].decode()
        self._restore(int.from_bytes(data[1 + data[0]:][:8], "little"))


class MultibyteIncrementalDecoder(_Decoder):
    def decode(self, input: Any, final: bool = False) -> str:
        return self._decode(input, final)

    def getstate(self) -> tuple[bytes, int]:
        return self._pending, self._state_number()

    def setstate(self, state: tuple[bytes, int]) -> None:
        if not isinstance(state, tuple) or [*map(type, state)] != [bytes, int]:
            raise TypeError("setstate(): illegal state argument")
        if len(state[0]) > MOST_PENDING:
            raise UnicodeDecodeError(self.codec._name, state[0], 0, len(state[0]), "pending buffer too large")
        self._restore(state[1])
        self._pending = state[0]


class MultibyteStreamReader(_Decoder):
    def __init__(self, stream: Any, errors: str = "strict") -> None:
        super().__init__(errors)
        self.stream = stream

    def _take(self, read: Any, size: int | None) -> str:
        if size is not None and not isinstance(size, int):
            raise TypeError("arg 1 must be an integer")
        if size is None or size < 0:
            return self._decode(read(), True)
        while size:
            data = read(size)
            if (text := self._decode(data, not data)) or not data:
                return text
            size = 1
        return ""

    def read(self, size: int | None = None, /) -> str:
        return self._take(self.stream.read, size)

    def readline(self, size: int | None = None, /) -> str:
        return self._take(self.stream.readline, size)

    def readlines(self, size: int | None = None, /) -> list[str]:
        return self._take(self.stream.read, size).splitlines(True)


class MultibyteStreamWriter(_Encoder):
    def __init__(self, stream: Any, errors: str = "strict") -> None:
        super().__init__(errors)
        self.stream = stream

    def write(self, text: object, /) -> None:
        self.stream.write(self._encode(text, False))

    def writelines(self, lines: Iterable[object], /) -> None:
        for line in lines:
            self.write(line)

    def reset(self) -> None:
        if self._pending:
            self.stream.write(self._encode("", True))
