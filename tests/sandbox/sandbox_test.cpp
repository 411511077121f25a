// With the full library, an embedded script still has no power that its host has not granted.
#include <csignal>
#include <filesystem>
#include <fstream>

#include "../runtime/support.hpp"

using namespace std::chrono_literals;

namespace {

longhand::Options full() {
    longhand::Options options;
    options.library = longhand::full_library();
    return options;
}

std::string refusal(const char* noun) {
    return std::string("PermissionError: [Errno 1] the host has not allowed the use of ") + noun;
}

// Gives the functions of the system's modules that a call with no arguments does not find guarded.
constexpr const char* survey = R"(
import sys
found = []
for title in set(sys.builtin_module_names) & set(subjects.split()):
    for name, function in vars(__import__(title)).items():
        if type(function) is type(len):
            try:
                function(no_such_argument=None)
            except PermissionError:
                continue
            except (TypeError, NotImplementedError):
                pass
            found.append(f"{title}.{name}")
)";

// Each of these has been read, and reaches nothing outside, or checks for itself where it would.
constexpr const char* harmless = R"(
    _io.text_encoding  _locale.getencoding _locale.localeconv _locale.nl_langinfo _locale.setlocale _locale.strcoll
    _locale.strxfrm  _os.cpu_count _os.environment _os.fspath _os.strerror _os.urandom  _signal.default_int_handler
    _signal.getsignal _signal.strsignal _signal.valid_signals  _socket.CMSG_LEN _socket.CMSG_SPACE
    _socket.getdefaulttimeout _socket.gethostname _socket.htonl _socket.htons _socket.inet_aton _socket.inet_ntoa
    _socket.inet_ntop _socket.inet_pton _socket.ntohl _socket.ntohs _socket.setdefaulttimeout
    faulthandler.cancel_dump_traceback_later faulthandler.dump_traceback_later faulthandler.is_enabled
    faulthandler.register faulthandler.unregister  posix.WCOREDUMP posix.WEXITSTATUS posix.WIFCONTINUED posix.WIFEXITED
    posix.WIFSIGNALED posix.WIFSTOPPED posix.WSTOPSIG posix.WTERMSIG posix.confstr posix.cpu_count posix.ctermid
    posix.fspath posix.getpid posix.getrandom posix.getuid pwd.getpwuid
    posix.major posix.makedev posix.minor posix.putenv posix.register_at_fork
    posix.sched_getaffinity posix.sched_yield posix.strerror posix.sysconf posix.times posix.uname posix.unsetenv
    posix.urandom posix.waitstatus_to_exitcode  resource.getpagesize  syslog.LOG_MASK syslog.LOG_UPTO  time.asctime
    time.clock_getres time.clock_gettime time.clock_gettime_ns time.ctime time.get_clock_info time.gmtime
    time.localtime time.mktime time.monotonic time.monotonic_ns time.perf_counter time.perf_counter_ns
    time.process_time time.process_time_ns time.sleep time.strftime time.strptime time.thread_time time.thread_time_ns
    time.time time.time_ns time.tzset
)";

constexpr const char* subjects =
    "_io _locale _os _posixshmem _posixsubprocess _signal _socket errno faulthandler fcntl grp mmap posix pwd resource "
    "select "
    "syslog termios time";

}  // namespace

TEST(Sandbox, EveryFunctionOfTheSystemIsGuardedOrKnownToBeHarmless) {
    longhand::Interpreter py(full());
    py.set("subjects", subjects);
    py.set("harmless", harmless);
    py.exec(survey);
    EXPECT_EQ(py.eval("sorted(set(found) ^ set(harmless.split()))").repr(), "[]");
    // A new module in that folder must join the survey.
    std::ifstream rows(std::filesystem::path(__FILE__).parent_path() / "../../runtime/modules/system/modules.def");
    const auto row_count = std::count(std::istreambuf_iterator<char>(rows), {}, '\n');
    EXPECT_EQ(py.eval("len(subjects.split())").as<int>() + 1, row_count);  // `time` has two.
}

// A type's methods need no guard if nobody can have an instance without one.
TEST(Sandbox, EveryTypeOfTheSystemIsGuardedOrKnownToBeHarmless) {
    longhand::Interpreter py(full());
    py.set("subjects", subjects);
    py.exec(R"(
needing_arguments = {"FileIO": ["name"], "mmap": [-1, 1]}
found = set()
for title in subjects.split():
    for kind in vars(__import__(title)).values():
        if isinstance(kind, type) and not issubclass(kind, (BaseException, tuple)):
            try:
                kind(*needing_arguments.get(kind.__name__, []))
            except PermissionError:
                continue
            except TypeError:
                pass
            found.add(kind.__name__)
)");
    EXPECT_EQ(py.eval("' '.join(sorted(found - {'BuiltinImporter'}))").str(),
              "BufferedRWPair BufferedRandom BufferedReader BufferedWriter BytesIO DirEntry IncrementalNewlineDecoder "
              "StringIO TextIOWrapper _BufferedIOBase _IOBase _RawIOBase _TextIOBase sched_param");
}

TEST(Sandbox, ImportsReadNoFileAndNoVariable) {
    const std::filesystem::path folder = std::filesystem::current_path() / "sandbox_imports";
    std::filesystem::create_directories(folder / "portion");
    std::ofstream(folder / "secret.py") << "word = 'secret'";
    for (const bool allows_files : {false, true}) {
        longhand::Options options = full();
        options.allow_files = allows_files;
        longhand::Interpreter py(options);
        EXPECT_EQ(py.eval("__import__('sys').path").repr(), "['/<library>']");
        py.set("folder", folder.string());
        py.exec(
            "import importlib.machinery, linecache, runpy, sys; sys.path.append(folder); path = folder + '/secret.py'");
        for (const char* source :
             {"import secret", "import portion", "runpy.run_path(path)", "linecache.getlines(path)[0]",
              "importlib.machinery.SourceFileLoader('secret', path).get_data(path)"})
            EXPECT_EQ(error_of(py, source) == "nothing was thrown", allows_files) << source;
        EXPECT_FALSE(std::filesystem::exists(folder / "__pycache__"));
    }
    std::filesystem::remove_all(folder);
}

TEST(Sandbox, NearlyAllOfTheLibraryImportsWithNoPower) {
    longhand::Interpreter py(full());
    py.exec(R"(
import sys, warnings
warnings.simplefilter("ignore")
refused = []
for title in sorted(sys.stdlib_module_names - {"antigravity", "this"}):
    try:
        title.startswith("_") or __import__(title)
    except ImportError:
        pass
    except PermissionError:
        refused.append(title)
)");
    EXPECT_EQ(py.eval("' '.join(refused)").str(), "pydoc sysconfig trace venv zoneinfo");
    EXPECT_GT(py.eval("len(sys.stdlib_module_names & set(sys.modules))").as<int>(), 180);
}

TEST(Sandbox, EachPowerIsEnoughForItsOwnWork) {
    const auto run = [](std::initializer_list<bool longhand::Options::*> powers, const char* source) {
        longhand::Options options = full();
        options.error_output = [](std::string_view) {};
        for (const auto power : powers) options.*power = true;
        longhand::Interpreter py(options);
        EXPECT_EQ(error_of(py, source), "nothing was thrown") << source;
    };
    using longhand::Options;
    run({},
        "import argparse, logging, random, uuid; argparse.ArgumentParser().format_help(); logging.error(uuid.uuid4())");
    run({&Options::allow_sockets}, "import asyncio; assert asyncio.run(asyncio.sleep(0.001, 7)) == 7");
    run({&Options::allow_files},
        "import pathlib, tempfile\nwith tempfile.TemporaryDirectory() as folder:\n"
        "    assert pathlib.Path(folder, 'name').write_text('text') == 4");
    run({&Options::allow_files, &Options::allow_processes},
        "import subprocess; assert subprocess.check_output(['echo', 'word']) == b'word\\n'");
}

TEST(Sandbox, AnInterpreterWithTheCoreLibraryPaysNothingForTheFullOne) {
    longhand::Options options;
    options.max_memory = 512 << 10;
    options.max_steps = 200;
    options.output = [](std::string_view) {};
    longhand::Interpreter py(options);
    EXPECT_LE(py.memory_used(), 136U << 10);  // What version 0.1.0 took.
    py.exec("import math, sys; print(math.factorial(20), sys.argv)");
    EXPECT_RAISES(py.exec("import argparse"), "ModuleNotFoundError");
}

TEST(Sandbox, ConstructorsAndIndirectWaysAreGuardedToo) {
    longhand::Interpreter py(full());
    py.exec("import _io, _socket, _thread, faulthandler, locale, mmap, os, select, signal, sys, time");
    for (const char* source : {"open('x')", "_io.FileIO(1, 'w', False)", "sys.stdout.buffer.raw.__init__('x', 'w')",
                               "type(sys.stdin.buffer.raw)('x')", "mmap.mmap(-1, 1)", "select.epoll.fromfd(1)",
                               "locale.setlocale(locale.LC_ALL, '/x')"})
        EXPECT_EQ(error_of(py, source), refusal("files")) << source;
    EXPECT_EQ(error_of(py, "_socket.socket()"), refusal("sockets"));
    EXPECT_EQ(error_of(py, "_socket.gethostname()"), refusal("sockets"));
    EXPECT_EQ(error_of(py, "select.epoll()"), refusal("files or sockets"));
    EXPECT_EQ(error_of(py, "_thread.start_new_thread(print, ())"), refusal("threads"));
    EXPECT_EQ(error_of(py, "_thread.start_joinable_thread(print)"), refusal("threads"));
    EXPECT_EQ(error_of(py, "time.clock_gettime(-6)"), refusal("processes"));
    EXPECT_EQ(error_of(py, "os.sched_getaffinity(os.getpid())"), refusal("processes"));
    EXPECT_RAISES(py.exec("import pwd; pwd.getpwuid(0)"), "KeyError");
    py.exec("os.environ['LONGHAND_SANDBOX_TEST'] = 'set'");
    EXPECT_EQ(std::getenv("LONGHAND_SANDBOX_TEST"), nullptr);
    EXPECT_EQ(py.eval("len(os.environ), os.uname().nodename, signal.getsignal(2), sys.stdout.seekable()").repr(),
              "(1, '', None, False)");
}

TEST(Sandbox, SocketsGiveNoPowerOverFiles) {
    longhand::Options options = full();
    options.allow_sockets = true;
    longhand::Interpreter py(options);
    py.exec("import socket; near, far = socket.socketpair(); near.sendall(b'hello')");
    EXPECT_EQ(py.eval("far.recv(9)").repr(), "b'hello'");
    EXPECT_EQ(error_of(py, "socket.socket(socket.AF_UNIX).bind('name')"), refusal("files"));
    EXPECT_EQ(error_of(py, "socket.send_fds(near, [b'x'], [0])"), refusal("files"));
    std::FILE* file = std::tmpfile();
    py.set("descriptor", fileno(file));
    for (const char* source :
         {"socket.close(descriptor)", "socket.dup(descriptor)", "socket.socket(fileno=descriptor)"})
        EXPECT_RAISES(py.exec(source), "OSError: [Errno 88]");
    EXPECT_EQ(std::fclose(file), 0);
}

TEST(Sandbox, WaitsObeyTheTimeLimit) {
    longhand::Options options = full();
    options.allow_files = options.allow_sockets = options.allow_processes = options.allow_signals = true;
    longhand::Interpreter py(options);
    py.exec(R"(
import fcntl, os, select, signal, socket, time
reader, writer = os.pipe()
near, far = socket.socketpair()
server = socket.create_server(("127.0.0.1", 0))
child = os.posix_spawnp("sleep", ["sleep", "600"], {})
first = os.memfd_create("locked")
second = os.open(f"/proc/self/fd/{first}", os.O_RDWR)
fcntl.flock(first, fcntl.LOCK_EX)
)");
    py.set_timeout(20ms);
    for (const char* source :
         {"time.sleep(600)", "os.read(reader, 1)", "open(reader, closefd=False).readline()",
          "os.write(writer, bytes(10**6))", "far.recv(1)", "near.sendall(bytes(10**7))", "server.accept()",
          "select.select([near], [], [])", "select.poll().poll()", "select.epoll().poll()", "os.waitpid(child, 0)",
          "signal.pause()", "signal.sigwait([signal.SIGUSR1])", "fcntl.flock(second, fcntl.LOCK_EX)"})
        EXPECT_THROW(py.exec(source), longhand::LimitError) << source;
    py.set_timeout(0ms);
    py.exec("os.kill(child, 9); os.waitpid(child, 0)");
}

TEST(Sandbox, WatchedWaitsGiveTheSameResults) {
    longhand::Options options = full();
    options.allow_sockets = options.allow_threads = true;
    longhand::Interpreter py(options);
    py.exec(R"(
import socket, threading
near, far = socket.socketpair()
near.send(b"ab")
threading.Timer(0.02, near.send, [b"cd"]).start()
server = socket.socket(socket.AF_UNIX)
server.bind("")
server.listen(0)
clients = [socket.socket(socket.AF_UNIX) for _ in range(2)]
clients[0].connect(server.getsockname())
)");
    EXPECT_EQ(py.eval("far.recv(4, socket.MSG_WAITALL)").repr(), "b'abcd'");
    py.exec("threading.Timer(0.02, server.accept).start(); clients[1].connect(server.getsockname())");
}

TEST(Sandbox, LimitsAndInterruptsStopEveryThread) {
    longhand::Options options = full();
    options.allow_files = options.allow_sockets = options.allow_threads = true;
    longhand::Interpreter py(options);
    py.exec(R"(
import os, queue, select, socket, threading, time
reader, writer = os.pipe()
near, far = socket.socketpair()
held = threading.Lock()
held.acquire()
def spin():
    while True: pass
waits = [spin, held.acquire, queue.Queue().get, threading.Event().wait, lambda: time.sleep(600), lambda: far.recv(1),
         lambda: os.read(reader, 1), lambda: select.select([near], [], [])]
def start_all():
    global threads
    threads = [threading.Thread(target=wait) for wait in waits]
    for thread in threads: thread.start()
def count_survivors():
    for thread in threads: thread.join(60)
    return sum(thread.is_alive() for thread in threads)
)");
    for (const char* source : {"held.acquire()", "threads[0].join()", "spin()"}) {
        py.exec("start_all()");
        py.set_timeout(20ms);
        EXPECT_THROW(py.exec(source), longhand::LimitError) << source;
        py.set_timeout(0ms);
        EXPECT_EQ(py.eval("count_survivors()").as<int>(), 0) << source;
        EXPECT_EQ(py.eval("threading.active_count()").as<int>(), 1) << source;
    }
    py.def("interrupt", [&] { py.interrupt(); });
    EXPECT_THROW(py.exec("start_all(); threading.Timer(0.01, interrupt).start(); time.sleep(600)"),
                 longhand::LimitError);
    EXPECT_EQ(py.eval("count_survivors()").as<int>(), 0);
    py.exec("start_all()");  // Destroying the interpreter ends these.
}

TEST(Sandbox, BuffersAndMappingsCountAsMemory) {
    longhand::Options options = full();
    options.allow_files = true;
    options.max_memory = 16 << 20;
    longhand::Interpreter py(options);
    py.exec("import io, mmap");
    for (const char* source :
         {"mmap.mmap(-1, 1 << 26)", "open('/dev/zero', 'rb').read()", "open('/dev/zero').readline()",
          "file = io.BytesIO(); file.seek(1 << 26); file.write(b'x')"})
        EXPECT_RAISES(py.exec(source), "MemoryError");
    py.exec("for _ in range(20): mmap.mmap(-1, 1 << 22)");
}

TEST(Sandbox, TheHostGetsItsSignalsBack) {
    longhand::Options options = full();
    options.allow_signals = true;
    std::optional<longhand::Interpreter> py(options);
    py->exec("import signal; seen = []; signal.signal(signal.SIGUSR1, lambda number, frame: seen.append(number))");
    py->exec("signal.raise_signal(signal.SIGUSR1); assert seen == [signal.SIGUSR1]");
    EXPECT_RAISES(longhand::Interpreter(options).exec("import signal; signal.signal(10, print)"), "ValueError");
    py.reset();
    EXPECT_EQ(std::signal(SIGUSR1, SIG_DFL), SIG_DFL);
}

TEST(FullLibrary, TimesAndPathsAreItsOwnTypesAndAsyncioAwaitsPromises) {
    longhand::Options options = full();
    options.allow_sockets = true;
    longhand::Interpreter py(options);
    const auto moment = std::chrono::system_clock::time_point(86400s + 500ms);
    EXPECT_EQ(py.convert(moment).str(), "1970-01-02 00:00:00.500000+00:00");
    EXPECT_EQ(py.convert(moment).as<std::chrono::system_clock::time_point>(), moment);
    EXPECT_EQ(py.convert(-1500ms).str(), "-1 day, 23:59:58.500000");
    EXPECT_EQ(py.convert(-1500ms).as<std::chrono::milliseconds>(), -1500ms);
    EXPECT_EQ(py.convert(std::filesystem::path("a/b")).attr("parent").as<std::filesystem::path>(), "a");

    std::vector<longhand::Promise> asked;
    py.def("fetch", [&] { return asked.emplace_back(py.promise()); });
    py.exec("import asyncio\nasync def both(): return await asyncio.gather(fetch(), fetch())");
    longhand::Task first = py.spawn(py.compile_expression("asyncio.run(both())"));
    longhand::Task second = py.spawn(py.compile_expression("asyncio.run(both())"));
    while (asked.size() < 4) ASSERT_FALSE(first.run(1000) || second.run(1000));
    for (const longhand::Promise& promise : asked) promise.resolve(7);
    while (!first.run(1000) || !second.run(1000)) {
    }
    EXPECT_EQ(first.result().str() + second.result().str(), "[7, 7][7, 7]");
}
