"""A number, a new line, and a format. The native module must agree with CPython's `_pydecimal`."""
import _pydecimal
import decimal


def outcome(module, text):
    context = module.Context(prec=9, Emax=999, Emin=-999, traps=[])
    number = context.create_decimal(text)
    return str(number), number.to_eng_string(), sorted(flag.__name__ for flag, up in context.flags.items() if up)


def check(data):
    text, _, spec = data.decode("utf-8", "replace").partition("\n")
    try:
        number = decimal.Decimal(text)
    except decimal.InvalidOperation:
        return
    assert decimal.Decimal(str(number)).as_tuple() == number.as_tuple()
    if text.isascii() and len(text) < 200 and "_" not in text and text == text.strip():
        assert outcome(decimal, text) == outcome(_pydecimal, text)
    try:
        format(number, spec)
    except (ArithmeticError, ValueError):
        pass
