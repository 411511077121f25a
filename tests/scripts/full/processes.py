"""Child processes, signals, and the calls on files that only the full library has."""
import os
import pathlib
import pwd
import resource
import select
import shutil
import signal
import subprocess
import threading
import time

done = subprocess.run(["sh", "-c", 'read line; echo "$line $WORD $0"; echo no >&2; exit 3', "a b;c"], input="in\n",
                      env={"WORD": "set"}, capture_output=True, text=True)
print(done.returncode, repr(done.stdout), repr(done.stderr))
print(len(subprocess.run("cat", input=bytes(10**6), stdout=subprocess.PIPE).stdout), os.system("exit 2"))
for arguments, options in (["./absent"], {}), (["true"], {"cwd": "nowhere"}):
    try:
        subprocess.run(arguments, **options)
    except FileNotFoundError as error:
        print(error)
with subprocess.Popen("cat", stdin=subprocess.PIPE) as child:
    try:
        child.wait(0.01)
    except subprocess.TimeoutExpired:
        child.terminate()
    print(child.wait())

reader, writer = os.pipe()
os.register_at_fork(after_in_child=lambda: os.write(writer, b"hook "))
if (number := os.fork()) == 0:
    os.write(writer, b"child")
    os._exit(7)
print(os.waitstatus_to_exitcode(os.waitpid(number, 0)[1]), os.read(reader, 99))


def ring(number, frame):
    raise TimeoutError(signal.Signals(number).name)


signal.signal(signal.SIGALRM, ring)
full_pipe = os.pipe()[1]
for wait in [(lambda: time.sleep(600)), (lambda: os.read(reader, 1)), (lambda: select.select([reader], [], [])),
             (lambda: os.write(full_pipe, bytes(10**6)))]:
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.01)
        wait()
    except TimeoutError as error:
        print(error)
# A handler that returns lets the call go on.
signal.signal(signal.SIGALRM, lambda *_: os.write(writer, b"late"))
signal.setitimer(signal.ITIMER_REAL, 0.01)
print(os.read(reader, 9))
signal.signal(signal.SIGALRM, signal.SIG_DFL)

timer = os.timerfd_create(time.CLOCK_MONOTONIC)
print(os.timerfd_settime_ns(timer, initial=1000), os.read(timer, 8), os.timerfd_gettime(timer))

tree = pathlib.Path("tree")
(tree / "inner").mkdir(parents=True)
(tree / "inner" / "caf\udce9").write_text("text")
(tree / "link").symlink_to("inner")
os.utime(tree / "inner", ns=(1, 2_000_000_003))
os.chown(tree, -1, os.getgid())
shutil.copytree(tree, "copy", symlinks=True)
print(sorted(map(os.fsencode, pathlib.Path("copy").rglob("*"))), os.stat("copy/inner").st_mtime,
      os.readlink("copy/link"))
shutil.rmtree("copy")
print(os.listdir(), pwd.getpwuid(0).pw_uid, os.major(os.makedev(8, 1)))

# A program that a thread starts hears the signals that any other does.
children = []
starter = threading.Thread(target=lambda: children.append(subprocess.Popen(["sleep", "60"])))
starter.start()
starter.join()
children[0].send_signal(signal.SIGALRM)
print(children[0].wait())

# Together, the lists are longer than the limit on descriptors.
resource.setrlimit(resource.RLIMIT_NOFILE, (100, resource.getrlimit(resource.RLIMIT_NOFILE)[1]))
print([len(ready) for ready in select.select([writer] * 60, [writer] * 60, [writer] * 60, 0)])
