def caught(error):
    try:
        raise error
    except Exception as same:
        return same


raise ExceptionGroup("outer", [caught(ValueError(1)), ExceptionGroup("in", [KeyError("a"), caught(OSError("b\nc"))])])
