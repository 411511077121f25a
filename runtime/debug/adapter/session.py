"""One editor's session: its requests, and when the script stops. A method request_NAME answers each request."""
from __future__ import annotations

import os
import sys
from types import FrameType
from typing import Any

from .breakpoints import Breakpoint
from .sources import Sources, is_library, lines_with_code
from .variables import Scope, Variables, evaluate, summary
from .wire import Closed, Message, Refusal, Wire, field

# All of a script's threads stop together, and the editor sees the one that caused it.
THREAD = 1

CAPABILITIES = {
    "supportsConfigurationDoneRequest": True,
    "supportsConditionalBreakpoints": True,
    "supportsHitConditionalBreakpoints": True,
    "supportsLogPoints": True,
    "supportsEvaluateForHovers": True,
    "supportsSetVariable": True,
    "supportsExceptionInfoRequest": True,
    "supportsTerminateRequest": True,
    "exceptionBreakpointFilters": [{"filter": "raised", "label": "Raised exceptions", "default": False},
                                   {"filter": "uncaught", "label": "Uncaught exceptions", "default": True}],
}


def calls_from(frame: FrameType | None) -> list[tuple[FrameType, int]]:
    calls = []
    while frame:
        calls.append((frame, frame.f_lineno))
        frame = frame.f_back
    return calls


def calls_in_traceback(error: BaseException) -> list[tuple[FrameType, int]]:
    calls = []
    entry = error.__traceback__
    while entry:
        calls.append((entry.tb_frame, entry.tb_lineno))
        entry = entry.tb_next
    return calls[::-1]


class Session:
    def __init__(self, link: Any, launches: bool) -> None:
        self.link = link
        self.launches = launches
        self.wire = Wire(link)
        self.sources = Sources(link)
        self.variables = Variables()
        self.breakpoints: dict[str, dict[int, list[Breakpoint]]] = {}  # By file and line.
        self.breakpoint_count = 0
        self.filters = ["uncaught"]
        self.first_line = self.first_column = 1
        self.command: list[bytes] | None = None
        self.traces = self.skips_library = True
        self.is_configured = self.is_closed = self.has_ended = self.must_stop_script = False

        # While the script runs: why it will stop next, and in which frame if not in any.
        self.reason = ""
        self.step_frame: FrameType | None = None
        self.steps_out = False

        # While it is stopped: its calls, innermost first.
        self.calls: list[tuple[FrameType, int]] = []
        self.error: BaseException | None = None
        self.is_uncaught = False

    # ---- What the native half calls ----

    def start(self) -> list[bytes]:
        while not self.is_closed and (self.command is None or not self.is_configured):
            self.answer_next(wait=True)
        if self.is_closed:
            return []
        self.link.begin(self.traces)
        return self.command or []

    def serve(self) -> None:
        while not self.is_closed and self.answer_next(wait=False):
            pass

    def linger(self) -> None:
        self.has_ended = True
        while not self.is_closed:
            self.answer_next(wait=True)

    def report_uncaught(self, error: BaseException) -> None:
        if self.traces and "uncaught" in self.filters and error.__traceback__ and not isinstance(error, SystemExit):
            self.error, self.is_uncaught = error, True
            self.stop("exception", calls_in_traceback(error), text=summary(error))

    def on_event(self, frame: FrameType, event: str, argument: Any, is_stepping: bool) -> None:
        if event == "return":
            if frame is self.step_frame:
                self.step_to_caller(frame)
        elif event == "exception":
            self.on_exception(frame, argument[1])
        elif event == "line" and (numbers := self.breakpoints_hit(frame)):
            self.stop("breakpoint", calls_from(frame), hitBreakpointIds=numbers)
        elif is_stepping and not self.steps_out and self.step_frame in (None, frame):
            # A script may spend all its time in the library, and must still heed a request to pause.
            if self.reason == "pause" or self.is_shown(frame):
                self.stop(self.reason, calls_from(frame))

    # ---- Stopping ----

    def is_shown(self, frame: FrameType) -> bool:
        return not (self.skips_library and is_library(frame.f_code))

    def breakpoints_hit(self, frame: FrameType) -> list[int]:
        in_file = self.breakpoints.get(self.sources.key_of(frame.f_code.co_filename), {})
        return [point.number for point in in_file.get(frame.f_lineno, []) if point.stops(frame, self.wire.say)]

    def on_exception(self, frame: FrameType, error: BaseException) -> None:
        # Only the first frame that is shown stops, and not each that the exception then passes.
        inner_calls = [call for call, _ in calls_in_traceback(error) if call is not frame]
        if self.is_shown(frame) and not isinstance(error, GeneratorExit) and not any(map(self.is_shown, inner_calls)):
            self.error, self.is_uncaught = error, False
            self.stop("exception", calls_from(frame), text=summary(error))

    def step_to_caller(self, frame: FrameType) -> None:
        caller = frame.f_back
        self.plan("step", caller if caller and self.is_shown(caller) else None)
        if self.step_frame:
            # It is in the middle of a line.
            self.step_frame.f_trace_opcodes = True

    def plan(self, reason: str = "", frame: FrameType | None = None, steps_out: bool = False) -> None:
        if self.step_frame:
            self.step_frame.f_trace_opcodes = False
        self.reason, self.step_frame, self.steps_out = reason, frame, steps_out
        self.link.expect_stop(reason)

    def update_watch(self) -> None:
        lines = [line for in_file in self.breakpoints.values() for line in in_file]
        self.link.watch(lines, "raised" in self.filters)

    def stop(self, reason: str, calls: list[tuple[FrameType, int]], **details: Any) -> None:
        self.plan()
        self.calls = calls
        self.wire.event("stopped", reason=reason, threadId=THREAD, allThreadsStopped=True, **details)
        try:
            while self.calls and not self.is_closed:
                self.answer_next(wait=True)
        finally:
            self.calls, self.error, self.variables = [], None, Variables()

    # ---- Requests ----

    def answer_next(self, wait: bool) -> bool:
        try:
            request = self.wire.next_request(wait)
        except Closed:
            request = None
            self.request_disconnect({})
        if request is not None:
            self.answer(request)
        if self.is_closed:
            self.link.close()
        if self.must_stop_script:
            self.must_stop_script = False
            self.link.stop_script()
        return request is not None

    def answer(self, request: Message) -> None:
        command = request.get("command")
        try:
            handler = getattr(self, f"request_{command}", None)
            if handler is None:
                raise Refusal(f"the request {command!r} is not supported")
            body = handler(field(request, "arguments", dict, {}))
        except BaseException as error:  # The script's own code runs in here, and may even raise SystemExit.
            message = str(error) if isinstance(error, Refusal) else summary(error)
            self.wire.respond(request, success=False, message=message)
            return
        self.wire.respond(request, success=True, body=body or {})
        if command == "initialize":
            self.wire.event("initialized")

    def request_initialize(self, arguments: Message) -> Message:
        self.first_line = int(field(arguments, "linesStartAt1", bool, True))
        self.first_column = int(field(arguments, "columnsStartAt1", bool, True))
        return CAPABILITIES

    def request_launch(self, arguments: Message) -> None:
        if not self.launches:
            return self.request_attach(arguments)
        words = [field(arguments, "program", str), *field(arguments, "args", list, [])]
        folder = field(arguments, "cwd", str, "")
        if not all(isinstance(word, str) and "\0" not in word for word in words):
            raise Refusal("the program and its arguments must be strings")
        if not os.path.exists(os.path.join(folder, words[0])):
            raise Refusal(f"there is no program at {words[0]}")
        self.configure(arguments)
        if folder:
            os.chdir(folder)
        for name, value in field(arguments, "env", dict, {}).items():
            if value is None:
                os.environ.pop(name, None)
            else:
                os.environ[name] = value
        self.command = [word.encode("utf-8", "surrogateescape") for word in words]

    def request_attach(self, arguments: Message) -> None:
        if self.launches:
            raise Refusal("the command launches programs; only a host can be attached to")
        self.configure(arguments)
        self.sources.folder = field(arguments, "cwd", str, "")
        self.sources.keys.clear()
        self.command = []

    def configure(self, arguments: Message) -> None:
        if self.command is not None:
            raise Refusal("the session has begun already")
        self.traces = not field(arguments, "noDebug", bool, False)
        self.skips_library = field(arguments, "justMyCode", bool, True)
        self.plan("entry" if field(arguments, "stopOnEntry", bool, False) else "")

    def request_configurationDone(self, arguments: Message) -> None:
        self.is_configured = True

    def request_disconnect(self, arguments: Message) -> None:
        if field(arguments, "terminateDebuggee", bool, self.launches):
            self.request_terminate(arguments)
        self.is_closed = True

    def request_terminate(self, arguments: Message) -> None:
        self.must_stop_script = self.command is not None and self.is_configured and not self.has_ended

    def request_setBreakpoints(self, arguments: Message) -> Message:
        key = self.sources.key_from_editor(field(arguments, "source", dict))
        wanted = field(arguments, "breakpoints", list, None)
        if wanted is None:
            wanted = [{"line": line} for line in field(arguments, "lines", list, [])]
        possible = lines_with_code(key)
        in_file: dict[int, list[Breakpoint]] = {}
        answers = []
        for given in wanted:
            self.breakpoint_count += 1
            line = field(given, "line", int) + 1 - self.first_line
            try:
                if possible is not None:
                    line = min((number for number in possible if number >= line), default=0)
                if line <= 0:
                    raise Refusal("there is no code on or after this line")
                in_file.setdefault(line, []).append(Breakpoint(self.breakpoint_count, given))
                answers.append({"id": self.breakpoint_count, "verified": True, "line": line - 1 + self.first_line})
            except Refusal as refusal:
                answers.append({"verified": False, "line": given["line"], "message": str(refusal)})
        self.breakpoints[key] = in_file
        self.update_watch()
        return {"breakpoints": answers}

    def request_setExceptionBreakpoints(self, arguments: Message) -> None:
        self.filters = field(arguments, "filters", list)
        self.update_watch()

    def request_threads(self, arguments: Message) -> Message:
        return {"threads": [{"id": THREAD, "name": "Script"}]}

    def request_pause(self, arguments: Message) -> None:
        if not self.calls:
            self.plan("pause")

    def go_on(self, reason: str, stays_in_frame: bool = False, steps_out: bool = False) -> None:
        frame = self.frame_for(1)
        # After an uncaught exception, the frames have all ended.
        self.plan(reason, frame if stays_in_frame and not (self.error and self.is_uncaught) else None,
                  steps_out and not (self.error and self.is_uncaught))
        self.calls = []

    def request_continue(self, arguments: Message) -> Message:
        self.go_on("")
        return {"allThreadsContinued": True}

    def request_next(self, arguments: Message) -> None:
        self.go_on("step", stays_in_frame=True)

    def request_stepIn(self, arguments: Message) -> None:
        self.go_on("step")

    def request_stepOut(self, arguments: Message) -> None:
        self.go_on("step", stays_in_frame=True, steps_out=True)

    def frame_for(self, number: int) -> FrameType:
        if not 0 < number <= len(self.calls):
            raise Refusal("there is no such frame" if self.calls else "the script is not stopped")
        return self.calls[number - 1][0]

    def request_stackTrace(self, arguments: Message) -> Message:
        self.frame_for(1)
        start = field(arguments, "startFrame", int, 0)
        calls = list(enumerate(self.calls, 1))[start:][:field(arguments, "levels", int, 0) or None]
        frames = [{"id": number, "name": frame.f_code.co_name, "source": self.sources.describe(frame.f_code),
                   "line": line - 1 + self.first_line, "column": self.first_column} for number, (frame, line) in calls]
        return {"stackFrames": frames, "totalFrames": len(self.calls)}

    def request_source(self, arguments: Message) -> Message:
        return {"content": self.sources.text_for(arguments.get("sourceReference"))[1], "mimeType": "text/x-python"}

    def request_scopes(self, arguments: Message) -> Message:
        frame = self.frame_for(field(arguments, "frameId", int))
        return {"scopes": [{"name": name, "expensive": False,
                            "variablesReference": self.variables.remember(Scope(frame, names), frame)}
                           for name, names in (("Locals", frame.f_locals), ("Globals", frame.f_globals))]}

    def request_variables(self, arguments: Message) -> Message:
        return {"variables": self.variables.children(
            field(arguments, "variablesReference", int), field(arguments, "filter", str, ""),
            field(arguments, "start", int, 0), field(arguments, "count", int, 0))}

    def request_setVariable(self, arguments: Message) -> Message:
        return self.variables.assign(field(arguments, "variablesReference", int), field(arguments, "name", str),
                                     field(arguments, "value", str))

    def request_evaluate(self, arguments: Message) -> Message:
        text = field(arguments, "expression", str).strip()
        number = field(arguments, "frameId", int, 1 if self.calls else 0)
        frame = self.frame_for(number) if number else None
        main = vars(sys.modules["__main__"])
        try:
            expression = compile(text, "<evaluated>", "eval")
        except SyntaxError:
            if arguments.get("context") in ("hover", "watch"):
                raise
            exec(compile(text, "<evaluated>", "exec"), frame.f_globals if frame else main,
                 frame.f_locals if frame else main)
            return {"result": "", "variablesReference": 0}
        described = self.variables.describe(evaluate(expression, frame) if frame else eval(expression, main), frame)
        return {"result": described.pop("value"), **described}

    def request_exceptionInfo(self, arguments: Message) -> Message:
        if self.error is None:
            raise Refusal("the script is not stopped at an exception")
        return {"exceptionId": type(self.error).__name__, "description": summary(self.error).partition(": ")[2],
                "breakMode": "unhandled" if self.is_uncaught else "always"}
