// What a script might try, with the full library, in order to outlast a limit or to end its host.
#include <csignal>

#include "../runtime/support.hpp"

using namespace std::chrono_literals;

namespace {

longhand::Interpreter granted(std::initializer_list<bool longhand::Options::*> powers = {}) {
    longhand::Options options;
    options.library = longhand::full_library();
    options.max_memory = 128 << 20;
    for (const auto power : powers) options.*power = true;
    return longhand::Interpreter(options);
}

void expect_stopped(longhand::Interpreter& py, std::initializer_list<const char*> sources) {
    py.set_timeout(20ms);
    for (const char* source : sources) EXPECT_THROW(py.exec(source), longhand::LimitError) << source;
    py.set_timeout(0ms);
}

}  // namespace

TEST(Escapes, CodeCannotBeForged) {
    longhand::Interpreter py = granted(), other = granted(),
                          caching = granted({&longhand::Options::allow_files, &longhand::Options::cache_bytecode});
    for (longhand::Interpreter* each : {&py, &other, &caching})
        each->exec("import marshal; code = compile('6 * 7', '', 'eval'); sealed = marshal.dumps(code)");
    py.set("foreign", other.get("sealed").as<longhand::Bytes>());
    py.set("signed", caching.get("sealed").as<longhand::Bytes>());
    EXPECT_EQ(py.eval("eval(marshal.loads(sealed))").as<int>(), 42);
    for (const char* source : {"marshal.loads(foreign)", "marshal.loads(signed)", "marshal.loads(sealed[13:])",
                               "marshal.loads(sealed[:-1] + b'?')", "code.replace(co_code=bytes(2))",
                               "code.replace(co_flags=0x20)", "code.replace(co_consts=())"})
        EXPECT_RAISES(py.exec(source), "ValueError") << source;
}

TEST(Escapes, SharedPartsAndTraceFunctionsObeyTheTimeLimit) {
    longhand::Interpreter py = granted();
    py.exec(R"(
import _imp, lzma, random, sys
alias, plain = list[int], (lambda x: (x + 1.5, x + 2.5)).__code__
code = plain
for _ in range(60):
    alias = dict[alias, alias]
    code = plain.replace(co_consts=tuple(code if type(each) is float else each for each in plain.co_consts))
noise = random.randbytes(2**18).translate(b"ab" * 128)
deep_search = [dict(id=lzma.FILTER_LZMA2, dict_size=2**20, depth=2**31, nice_len=273, mf=lzma.MF_HC3)]
def spin_at(wanted):
    def trace(frame, event, argument):
        while event == wanted: pass
        return trace
    sys.settrace(trace)
    (lambda: 1 / 0)()
)");
    expect_stopped(py, {"alias.__parameters__", "_imp._fix_co_filename(code, '')",
                        "lzma.compress(noise, filters=deep_search)", "spin_at('exception')", "spin_at('return')"});
    EXPECT_EQ(py.eval("sys.settrace(None), 1 + 1").repr(), "(None, 2)");
}

TEST(Escapes, WorkThatOutgrowsItsInputCountsAsSteps) {
    longhand::Interpreter py = granted();
    py.exec(R"(
import io, unicodedata
marks, stream = "\u0301\u0316" * 100_000, io.BytesIO(b"text")
for _ in range(100): stream = io.BufferedReader(stream)
)");
    py.set_max_steps(202'000);
    EXPECT_THROW(py.exec("unicodedata.normalize('NFC', marks)"), longhand::LimitError);
    py.set_max_steps(2000);
    EXPECT_THROW(py.exec("stream.read(1)"), longhand::LimitError);
}

// Before version 2.7, Expat would overflow the stack.
TEST(Escapes, AChainOfEntitiesIsRefusedOrRead) {
    longhand::Interpreter py = granted();
    py.exec(R"(
import pyexpat
def chain(length):
    return "<!DOCTYPE a [<!ENTITY e0 'x'>" + "".join([f"<!ENTITY e{n + 1} '&e{n};'>" for n in range(length)]) + "]>"
def read(start, element, handler):
    seen, parser = [], pyexpat.ParserCreate()
    setattr(parser, handler, lambda *parts: seen.append(parts))
    try:
        parser.Parse(start + element, True)
    except RecursionError:
        return "refused"
    return seen[-1]
long = chain(100_000)
)");
    EXPECT_EQ(py.eval("read(chain(500), '<a>&e500;</a>', 'CharacterDataHandler')").repr(), "('x',)");
    py.exec("seen = []; parser = pyexpat.ParserCreate(); parser.DefaultHandler = seen.append; parser.Parse(chain(2))");
    EXPECT_EQ(py.eval("''.join(seen)").str(), py.eval("chain(2)").str());
    for (const char* handler : {"StartElementHandler", "DefaultHandlerExpand"}) {
        const longhand::Value outcome = py.get("read")(py.get("long"), "<a b='&e100000;'>&e100000;</a>", handler);
        EXPECT_EQ(outcome.str() == "refused", py.eval("pyexpat.version_info < (2, 7)").truth()) << handler;
    }
}

TEST(Escapes, NoTransferOutlastsTheTimeLimit) {
    longhand::Interpreter py = granted({&longhand::Options::allow_files, &longhand::Options::allow_sockets});
    py.exec(R"(
import mmap, os, socket, struct
reader, writer = os.pipe()
file = os.memfd_create("large")
os.ftruncate(file, 2**20)
server = socket.create_server(("127.0.0.1", 0))
near = socket.create_connection(server.getsockname())
far, _ = server.accept()
near.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 6000))
)");
    expect_stopped(py, {"while True: os.writev(writer, [bytes(2**20)])",
                        "while True: os.sendfile(near.fileno(), file, 0, 2**20)"});
    py.exec("near.close(); os.close(reader); os.close(writer); os.close(file)");
    EXPECT_EQ(py.eval("mmap.mmap(-1, 2**23).find(bytes(2**22) + b'x')").as<int>(), -1);
}

TEST(Escapes, AWatchedSocketWaitsNoLongerThanTheSystemWould) {
    longhand::Interpreter py = granted({&longhand::Options::allow_sockets});
    py.set_timeout(100s);
    py.exec(R"(
import select, socket, struct
server = socket.create_server(("127.0.0.1", 0))
near = socket.create_connection(server.getsockname())
far, _ = server.accept()
near.send(b"!", socket.MSG_OOB)
select.select([], [], [far])
)");
    EXPECT_EQ(py.eval("far.recv(1, socket.MSG_OOB)").repr(), "b'!'");
    EXPECT_RAISES(py.exec("far.recv(1, socket.MSG_ERRQUEUE)"), "BlockingIOError");
    py.exec("near.setsockopt(socket.SOL_SOCKET, socket.SO_RCVTIMEO, struct.pack('ll', 0, 10_000))");
    EXPECT_RAISES(py.exec("near.recv(1)"), "BlockingIOError");
}

TEST(Escapes, AMappingThatCannotBeResizedStaysWholeAndCounted) {
    longhand::Interpreter py = granted({&longhand::Options::allow_files});
    py.exec("import mmap, os; file = open(os.memfd_create('kept'), 'r+b', 0); file.write(b'kept')");
    py.exec("of_file, fresh = mmap.mmap(file.fileno(), 0), mmap.mmap(-1, 2**26, mmap.MAP_PRIVATE)");
    for (const char* source : {"of_file.resize(0)", "fresh.resize(0)"}) EXPECT_RAISES(py.exec(source), "OSError");
    EXPECT_EQ(py.eval("of_file.size(), of_file[:]").repr(), "(4, b'kept')");
    EXPECT_GT(py.memory_used(), 1U << 26);
}

TEST(Escapes, SocketOptionsReachNoMemory) {
    longhand::Interpreter py = granted({&longhand::Options::allow_sockets});
    py.exec("from socket import *; own = socket(); own.setsockopt(IPPROTO_TCP, TCP_NODELAY, 1)");
    EXPECT_EQ(py.eval("own.getsockopt(SOL_SOCKET, SO_TYPE) == SOCK_STREAM").repr(), "True");
    // SO_ATTACH_FILTER, SO_GET_FILTER and TCP_ZEROCOPY_RECEIVE.
    for (const char* source : {"own.setsockopt(SOL_SOCKET, 26, bytes(16))", "own.getsockopt(SOL_SOCKET, 26, 1024)",
                               "own.getsockopt(IPPROTO_TCP, 35, 64)"})
        EXPECT_RAISES(py.exec(source), "PermissionError") << source;
}

TEST(Escapes, TheHostGetsItsCrashHandlersBack) {
    const auto handler = [] {
        struct sigaction action = {};
        sigaction(SIGABRT, nullptr, &action);
        return action.sa_handler;
    };
    const auto before = handler();
    {
        longhand::Interpreter py = granted({&longhand::Options::allow_files, &longhand::Options::allow_signals});
        py.exec("import faulthandler; faulthandler.enable(2)");
        EXPECT_NE(handler(), before);
    }
    EXPECT_EQ(handler(), before);
}

TEST(Escapes, AWatchedWriteKeepsADatagramWhole) {
    longhand::Interpreter py = granted({&longhand::Options::allow_files, &longhand::Options::allow_sockets});
    py.set_timeout(100s);
    py.exec("import os, socket; one, other = socket.socketpair(type=socket.SOCK_DGRAM)");
    EXPECT_EQ(py.eval("os.write(one.fileno(), bytes(10000)), len(other.recv(20000))").repr(), "(10000, 10000)");
}

TEST(Escapes, AHostMayHaveClearedItsEnvironment) {
    char** const settings = std::exchange(environ, nullptr);  // As clearenv() leaves it.
    const std::size_t count = granted({&longhand::Options::allow_environment}).eval("__import__('os').environ").size();
    environ = settings;
    EXPECT_EQ(count, 0U);
}
