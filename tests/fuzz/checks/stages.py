"""The readers behind --from: JSON to tokens or a tree, and on to running it."""
import _course


def check(data):
    try:
        text = data.decode()
        code = _course.run(text, "<fuzz>", "tokens" if '"tokens"' in text else "ast", "", "", False)
    except (SystemExit, SyntaxError, UnicodeError):
        return
    try:
        exec(code, {})
    except BaseException as error:
        assert type(error) is not SystemError or "SystemError" in text
