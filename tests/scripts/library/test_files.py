from transcript import run

run(r"""
import errno, io, os, sys, traceback
with open("a.txt", "w", encoding="utf-8") as file: print("é", 1, file=file); file.writelines(["b\r\n", "c\rd"])
open("a.txt").readlines(), list(open("a.txt", newline="")), open("a.txt", "rb").readlines(), file.closed, file
file.write("x")
with open("a.txt", "r+") as file:
    file.readline(), file.tell(), file.read(2), file.seek(0), file.write("XY"), file.read()
with open("a.txt", "ab+") as file: file.write(b"!"), file.seek(-2, 2), file.read(), file.truncate(3), file.tell()
open("a.txt", "x")
open("missing")
try: open("missing")
except OSError as error: [frame.name for frame in traceback.extract_tb(error.__traceback__)]
open(".")
open("a.txt", "rw")
open("a.txt").write("x")
open("a.txt", "w").read()
for encoding in "utf-16", "utf-8-sig", "cp1252":
    for mode in "wa":
        with open("b", mode, encoding=encoding) as file: _ = file.write("€\n")
    print(open("b", "rb").read(), open("b", encoding=encoding).readlines())
open("b", encoding="utf-8").read()
_ = open("c", "w", newline="\r\n").write("é\n" * 50000); set(open("c")), sum(1 for _ in open("c")), os.path.getsize("c")
text = io.StringIO("ab\ncd"); text.readline(), text.write("XYZ"), text.seek(8), text.write("!"), text.getvalue()
data = io.BytesIO(b"ab\ncd"); list(data), data.seek(1), data.write(b"_"), data.truncate(4), data.getvalue()
text = io.StringIO(); [text.write(piece) for piece in ("é\n", "\ud800\n", "b\n", "c" * 9000, "d")], text.tell()
text.seek(0), next(text), text.write("x"), next(text), text.tell(), text.truncate(), text.readline(), text.getvalue()
text.close(); text.write("a")
with open("d", "w+") as file:
    file.write("a\n"), file.write("é\nb\n"), file.tell(), file.seek(0), next(file), file.read()
with open("d", "w") as file: file.write("a"), file.write("\ud800")
io.TextIOWrapper(io.BytesIO(b"a\r\nb")).read(), isinstance(sys.stdout, io.TextIOBase)
os.makedirs("x/y"); os.rename("b", "x/y/b"); os.symlink("x/y", "link"); sorted(os.listdir()), list(os.walk("x"))
os.path.isdir("link"), os.path.islink("link"), os.path.relpath(os.path.realpath("link/b")), os.stat("x/y/b").st_size
try: os.rmdir("x")
except OSError as error: error.errno == errno.ENOTEMPTY, errno.errorcode[error.errno], error.filename
os.remove("x/y/b"); os.removedirs("x/y"); sorted((entry.name, entry.is_file()) for entry in os.scandir())
from os.path import *
for path in "", "/", "//a", "a/b/", "a//../.b.c", "/../a.", "../..x":
    print(split(path), splitext(path), normpath(path), join(path, "z"), join("z", path))
join(b"a", b"b"), commonpath(["/a/b", "/a/bc"]), commonprefix(["ab", "ac"]), relpath("/a/b", "/a/c/d")
os.environ["GREETING"] = "hi"; os.getenv("GREETING"), expandvars("${GREETING}$NO_SUCH_NAME")
""")
