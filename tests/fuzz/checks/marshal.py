"""What marshal reads, from bytes or from a file, it must write and read again."""
import io
import marshal


def outcome(action, source):
    try:
        return action(source)
    except (EOFError, TypeError, ValueError) as error:
        return type(error)


def check(data):
    value = outcome(marshal.loads, data)
    assert type(outcome(marshal.load, io.BytesIO(data))) is type(value)
    written = outcome(marshal.dumps, value)
    if written is not ValueError:
        assert type(marshal.loads(written)) is type(value)
