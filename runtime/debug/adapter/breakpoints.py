"""Breakpoints on lines, with their conditions, counts and messages."""
from __future__ import annotations

from types import FrameType
from typing import Callable

from .variables import evaluate, summary
from .wire import Message, Refusal, field

HIT_TESTS: dict[str, Callable[[int, int], bool]] = {
    ">=": lambda hits, number: hits >= number,
    ">": lambda hits, number: hits > number,
    "%": lambda hits, number: hits % number == 0,
    "==": lambda hits, number: hits == number,
    "": lambda hits, number: hits == number,
}


class Breakpoint:
    def __init__(self, number: int, given: Message) -> None:
        self.number = number
        self.hits = 0
        self.message = field(given, "logMessage", str, "")
        condition = field(given, "condition", str, "").strip()
        try:
            self.condition = compile(condition, "<condition>", "eval") if condition else None
        except (SyntaxError, ValueError) as error:
            raise Refusal(summary(error)) from None
        rule = field(given, "hitCondition", str, "").strip() or ">= 1"
        self.sign = next(sign for sign in HIT_TESTS if rule.startswith(sign))
        count = rule[len(self.sign):].strip()
        if not count.isdecimal() or int(count) == 0:
            raise Refusal("a hit count is a positive number, alone or after >=, >, == or %")
        self.count = int(count)

    def stops(self, frame: FrameType, say: Callable[[str], None]) -> bool:
        try:
            if self.condition and not evaluate(self.condition, frame):
                return False
        except BaseException as error:
            say(f"The breakpoint's condition failed: {summary(error)}")
            return True
        self.hits += 1
        if not HIT_TESTS[self.sign](self.hits, self.count):
            return False
        if self.message:
            say(self._fill_message(frame))
        return not self.message

    def _fill_message(self, frame: FrameType) -> str:
        text, *pieces = self.message.split("{")
        for piece in pieces:
            expression, _, rest = piece.partition("}")
            try:
                text += str(evaluate(expression.strip(), frame)) + rest
            except BaseException as error:
                text += f"<{summary(error)}>{rest}"
        return str(text)
