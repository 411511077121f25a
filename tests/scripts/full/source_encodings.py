"""Source files in encodings that only the codec registry has."""
import importlib
import inspect
import sys

sys.path.insert(0, ".")
sys.dont_write_bytecode = True
for encoding, word in ("koi8-r", "число"), ("iso-8859-7", "αριθμός"), ("shift_jis", "表示"), ("euc-kr", "숫자"):
    source = f"# coding: {encoding}\ndef {word}():\n    return '{word}'\n".encode(encoding)
    name = "in_" + encoding.replace("-", "_")
    with open(name + ".py", "wb") as file:
        file.write(source)
    importlib.invalidate_caches()
    function = getattr(__import__(name), word)
    scope = {}
    exec(source, scope)
    print(ascii((function(), scope[word](), inspect.getsource(function))))

for source in b"# coding: no-such\n", b"# coding: iso-8859-7\n'\xff'":
    try:
        compile(source, "wrong.py", "exec")
    except SyntaxError as error:
        print(type(error).__name__)
