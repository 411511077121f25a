"""Helpers for the `with` statement."""
from __future__ import annotations

import sys
from collections.abc import _interface, _requires  # type: ignore
from functools import wraps

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__all__ = ["AbstractAsyncContextManager", "AbstractContextManager", "AsyncContextDecorator", "AsyncExitStack",
           "ContextDecorator", "ExitStack", "aclosing", "asynccontextmanager", "chdir", "closing", "contextmanager",
           "nullcontext", "redirect_stderr", "redirect_stdout", "suppress"]


async def _itself(self: Any) -> Any:
    return self


AbstractContextManager: Any = _interface("AbstractContextManager", (), _requires("__exit__"),
                                         __enter__=lambda self: self)
AbstractAsyncContextManager: Any = _interface("AbstractAsyncContextManager", (), _requires("__aexit__"),
                                              __aenter__=_itself)
AbstractContextManager.__module__ = AbstractAsyncContextManager.__module__ = __name__


class ContextDecorator:
    """Lets a context manager decorate a function, and so enclose each call."""

    def _recreate_cm(self) -> Any:
        return self

    def __call__(self, func: Any) -> Any:
        @wraps(func)
        def enclosed(*arguments: Any, **keywords: Any) -> Any:
            with self._recreate_cm():
                return func(*arguments, **keywords)

        return enclosed


class AsyncContextDecorator(ContextDecorator):
    def __call__(self, func: Any) -> Any:
        @wraps(func)
        async def enclosed(*arguments: Any, **keywords: Any) -> Any:
            async with self._recreate_cm():
                return await func(*arguments, **keywords)

        return enclosed


class _FromGenerator(ContextDecorator):
    def __init__(self, function: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> None:
        self._recipe = function, arguments, keywords
        self.gen = function(*arguments, **keywords)

    def _recreate_cm(self) -> Any:
        return type(self)(*self._recipe)

    @staticmethod
    def _is_handled(raised: BaseException, thrown: Any, trace: Any, end: type[Exception]) -> bool:
        """Judges what came out of the generator when the block had ended with `thrown`, which may be None."""
        was_wrapped = isinstance(thrown, (StopIteration, StopAsyncIteration)) and raised.__cause__ is thrown
        if raised is thrown or was_wrapped:
            thrown.__traceback__ = trace
            return False
        if not isinstance(raised, end):
            raise
        return thrown is not None


class _GeneratorContextManager(_FromGenerator):
    def __enter__(self) -> Any:
        del self._recipe  # It would keep the arguments alive.
        for value in self.gen:
            return value
        raise RuntimeError("generator didn't yield")

    def __exit__(self, kind: Any, error: Any, trace: Any) -> bool:
        try:
            next(self.gen) if kind is None else self.gen.throw(error := kind() if error is None else error)
        except BaseException as raised:
            return self._is_handled(raised, error, trace, StopIteration)
        self.gen.close()
        raise RuntimeError("generator didn't stop" + ("" if kind is None else " after throw()"))


class _AsyncGeneratorContextManager(AsyncContextDecorator, _FromGenerator):
    async def __aenter__(self) -> Any:
        async for value in self.gen:
            return value
        raise RuntimeError("generator didn't yield")

    async def __aexit__(self, kind: Any, error: Any, trace: Any) -> bool:
        try:
            await (self.gen.__anext__() if kind is None else self.gen.athrow(error))
        except BaseException as raised:
            return self._is_handled(raised, error, trace, StopAsyncIteration)
        await self.gen.aclose()
        raise RuntimeError("generator didn't stop" + ("" if kind is None else " after athrow()"))


def contextmanager(func: Any) -> Any:
    """Makes a context manager from a generator function. The block runs at its one `yield`."""
    return wraps(func)(lambda *arguments, **keywords: _GeneratorContextManager(func, arguments, keywords))


def asynccontextmanager(func: Any) -> Any:
    return wraps(func)(lambda *arguments, **keywords: _AsyncGeneratorContextManager(func, arguments, keywords))


class nullcontext(AbstractContextManager):
    def __init__(self, enter_result: Any = None) -> None:
        self.enter_result = enter_result

    def __enter__(self) -> Any:
        return self.enter_result

    async def __aenter__(self) -> Any:
        return self.enter_result

    def __exit__(self, *exception: Any) -> None:
        pass

    async def __aexit__(self, *exception: Any) -> None:
        pass


class closing(nullcontext):
    def __exit__(self, *exception: Any) -> None:
        self.enter_result.close()


class aclosing(nullcontext):
    async def __aexit__(self, *exception: Any) -> None:
        await self.enter_result.aclose()


class suppress(nullcontext):
    def __init__(self, *exceptions: type[BaseException]) -> None:
        super().__init__()
        self._exceptions = exceptions

    def __exit__(self, kind: Any, error: Any, trace: Any) -> Any:  # type: ignore[override]
        if kind is None or issubclass(kind, self._exceptions):
            return kind is not None
        if not isinstance(error, BaseExceptionGroup):
            return False
        rest = error.split(self._exceptions)[1]
        if rest is not None:
            raise rest
        return True


class _Swap(AbstractContextManager):
    """Puts a value in place for the length of a block. It may be entered again while it is active."""

    _exchange: Callable[[Any], Any]

    def __init__(self, new_target: Any) -> None:
        self._target = new_target
        self._saved: list[Any] = []

    def __enter__(self) -> Any:
        self._saved.append(self._exchange(self._target))
        return self._target

    def __exit__(self, *exception: Any) -> None:
        self._exchange(self._saved.pop())


class redirect_stdout(_Swap):
    _stream = "stdout"

    def _exchange(self, new: Any) -> Any:
        old = getattr(sys, self._stream)
        setattr(sys, self._stream, new)
        return old


class redirect_stderr(redirect_stdout):
    _stream = "stderr"


class chdir(_Swap):
    def _exchange(self, new: Any) -> Any:
        import os
        old = os.getcwd()
        os.chdir(new)
        return old


def _protocol_of(manager: Any, enter: str, exit: str) -> tuple[Any, Any]:
    kind = type(manager)
    if not hasattr(kind, enter) or not hasattr(kind, exit):
        raise TypeError(f"'{kind.__module__}.{kind.__qualname__}' object does not support the "
                        f"{'asynchronous ' * (enter == '__aenter__')}context manager protocol")
    return getattr(kind, enter).__get__(manager), getattr(kind, exit).__get__(manager)


def _describe(error: Any) -> tuple[Any, Any, Any]:
    return (None, None, None) if error is None else (type(error), error, error.__traceback__)


class _Stack:
    def __init__(self) -> None:
        self._exits: list[tuple[Any, bool]] = []  # Each with whether its result is awaited.

    def push(self, exit: Any) -> Any:
        self._exits.append((exit.__exit__ if hasattr(type(exit), "__exit__") else exit, False))
        return exit

    def callback(self, callback: Any, /, *arguments: Any, **keywords: Any) -> Any:
        def run(*exception: Any) -> None:
            callback(*arguments, **keywords)

        self.push(run)
        return callback

    def enter_context(self, cm: Any) -> Any:
        enter, leave = _protocol_of(cm, "__enter__", "__exit__")
        result = enter()
        self.push(leave)
        return result

    def pop_all(self) -> Any:
        heir = type(self)()
        heir._exits, self._exits = self._exits, []
        return heir

    async def _unwind(self, original: Any) -> Any:
        """Runs the exits, and gives the exception that is left at the end, if any."""
        error = original
        while self._exits:
            leave, is_awaited = self._exits.pop()
            try:
                verdict = leave(*_describe(error))
                if await verdict if is_awaited else verdict:
                    error = None
            except BaseException as raised:
                link: Any = raised
                while link is not error and link.__context__ not in (None, original):
                    link = link.__context__
                if link is not error and link.__context__ is original:
                    link.__context__ = error
                error = raised
        return [error]

    @staticmethod
    def _conclude(error: Any, original: Any) -> bool:
        if error is None or error is original:
            return error is not original
        context = error.__context__
        try:
            raise error
        finally:
            error.__context__ = context


class ExitStack(_Stack, AbstractContextManager):
    """Any number of context managers and callbacks, which are left in reverse order."""

    def __exit__(self, kind: Any, error: Any, trace: Any) -> bool:
        try:
            self._unwind(error).send(None)
        except StopIteration as finished:
            [remaining] = finished.value
        return self._conclude(remaining, error)

    def close(self) -> None:
        self.__exit__(None, None, None)


class AsyncExitStack(_Stack, AbstractAsyncContextManager):
    def push_async_exit(self, exit: Any) -> Any:
        self._exits.append((exit.__aexit__ if hasattr(type(exit), "__aexit__") else exit, True))
        return exit

    def push_async_callback(self, callback: Any, /, *arguments: Any, **keywords: Any) -> Any:
        async def run(*exception: Any) -> None:
            await callback(*arguments, **keywords)

        self.push_async_exit(run)
        return callback

    async def enter_async_context(self, cm: Any) -> Any:
        enter, leave = _protocol_of(cm, "__aenter__", "__aexit__")
        result = await enter()
        self.push_async_exit(leave)
        return result

    async def __aexit__(self, kind: Any, error: Any, trace: Any) -> bool:
        [remaining] = await self._unwind(error)
        return self._conclude(remaining, error)

    async def aclose(self) -> None:
        await self.__aexit__(None, None, None)
