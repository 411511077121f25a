#include "runtime/modules/registry.hpp"

#include <string>

#ifdef LONGHAND_REGEX
#define LONGHAND_REGEX_MODULE(X) X(re)
#else
#define LONGHAND_REGEX_MODULE(X)
#endif

// X(name) stands for the ModuleSpec called name_module.
// clang-format off
#define LONGHAND_NATIVE_MODULES(X) \
    X(array) \
    X(bisect) \
    X(builtins) \
    X(cmath) \
    X(collections) \
    X(errno) \
    X(functools) \
    X(gc) \
    X(heapq) \
    X(internals) \
    X(itertools) \
    X(json) \
    X(longint) \
    X(math) \
    X(operator) \
    X(os) \
    X(random) \
    LONGHAND_REGEX_MODULE(X) \
    X(stages) \
    X(struct) \
    X(sys) \
    X(text_stream) \
    X(time)
// clang-format on

namespace longhand::modules {

#define LONGHAND_MODULE(name) extern constinit const objects::ModuleSpec name##_module;
LONGHAND_NATIVE_MODULES(LONGHAND_MODULE)
#undef LONGHAND_MODULE

namespace {

constexpr const objects::ModuleSpec* specs[] = {
#define LONGHAND_MODULE(name) &name##_module,
    LONGHAND_NATIVE_MODULES(LONGHAND_MODULE)
#undef LONGHAND_MODULE
};

// The public names in CPython 3.13's sys.stdlib_module_names.
constexpr std::string_view standard_names =
    " abc argparse array ast asyncio atexit base64 bdb binascii bisect builtins bz2 cProfile calendar cmath cmd code "
    "codecs codeop collections colorsys compileall concurrent configparser contextlib contextvars copy copyreg csv "
    "ctypes curses dataclasses datetime dbm decimal difflib dis doctest email encodings ensurepip enum errno "
    "faulthandler fcntl filecmp fileinput fnmatch fractions ftplib functools gc genericpath getopt getpass gettext "
    "glob graphlib grp gzip hashlib heapq hmac html http idlelib imaplib importlib inspect io ipaddress itertools "
    "json keyword linecache locale logging lzma mailbox marshal math mimetypes mmap modulefinder msvcrt "
    "multiprocessing netrc nt ntpath nturl2path numbers opcode operator optparse os pathlib pdb pickle pickletools "
    "pkgutil platform plistlib poplib posix posixpath pprint profile pstats pty pwd py_compile pyclbr pydoc "
    "pydoc_data pyexpat queue quopri random re readline reprlib resource rlcompleter runpy sched secrets select "
    "selectors shelve shlex shutil signal site smtplib socket socketserver sqlite3 sre_compile sre_constants "
    "sre_parse ssl stat statistics string stringprep struct subprocess symtable sys sysconfig syslog tabnanny "
    "tarfile tempfile termios textwrap threading time timeit tkinter token tokenize tomllib trace traceback "
    "tracemalloc tty turtle turtledemo types typing unicodedata unittest urllib uuid venv warnings wave weakref "
    "webbrowser winreg winsound wsgiref xml xmlrpc zipapp zipfile zipimport zlib zoneinfo ";

}  // namespace

std::span<const objects::ModuleSpec* const> native_modules() { return specs; }

const objects::ModuleSpec* find_native_module(std::string_view name) {
    for (const objects::ModuleSpec* spec : specs) {
        if (spec->name == name) return spec;
    }
    return nullptr;
}

std::string LibraryFile::text() const {
    std::string output;
    std::size_t position = 0;
    const auto next_byte = [&]() -> std::size_t { return static_cast<unsigned char>(packed[position++]); };
    while (position < packed.size()) {
        const std::size_t code = next_byte();
        if (code < 0x80 || code == 0xFF) {
            output += static_cast<char>(code < 0x80 ? code : next_byte());
            continue;
        }
        std::size_t distance = next_byte();
        if (distance >= 0x80) distance = (distance - 0x80) << 8 | next_byte();
        for (std::size_t count = code - 0x80 + 3; count > 0; --count) output += output[output.size() - distance - 1];
    }
    return output;
}

const LibraryFile* find_library_file(std::string_view path) {
    for (const LibraryFile& file : library_files()) {
        if (file.path == path) return &file;
    }
    return nullptr;
}

bool is_standard_module(std::string_view name) {
    return name.find(' ') == std::string_view::npos &&
           standard_names.find(" " + std::string(name) + " ") != std::string_view::npos;
}

}  // namespace longhand::modules
