// What a host has set for itself never changes a script's answer, and is as it was when the call returns.
#include <sys/wait.h>
#include <unistd.h>

#include <longhand/pylong.h>
#include <cfenv>
#include <clocale>
#include <filesystem>
#include <fstream>

#include "support.hpp"

#ifdef __x86_64__
#include <xmmintrin.h>

TEST(HostState, RoundingAndTrapsAreTheHostsOwn) {
    longhand::Interpreter py;
    unsigned seen = 0;
    py.def("look", [&] { seen = _MM_GET_ROUNDING_MODE(); });
    py.def("meddle", [] { _MM_SET_ROUNDING_MODE(_MM_ROUND_DOWN); });
    py.exec("def answers(a=1.0, big=1e308, n=3**40000): return a / 3, a / 10, big * 10, 5e-324 * a, hash(n * (n + 1))");
    const std::string expected = py.eval("answers()").repr();
    const unsigned before = _mm_getcsr();
    _mm_setcsr((before & ~_MM_MASK_OVERFLOW & ~_MM_EXCEPT_MASK) | _MM_ROUND_UP | _MM_FLUSH_ZERO_ON);
    const std::string first = py.eval("look() or answers()").repr();
    const unsigned after = _MM_GET_ROUNDING_MODE();
    _mm_setcsr(before);
    const std::string second = py.eval("meddle() or answers()").repr();
    _mm_setcsr(before);
    EXPECT_EQ(first, expected);
    EXPECT_EQ(second, expected);
    EXPECT_EQ(seen, _MM_ROUND_UP);
    EXPECT_EQ(after, _MM_ROUND_UP);
}
#endif

namespace {

// Few machines have a locale with names in Latin-1 and a decimal comma, so this makes one.
void make_foreign_locale(const std::string& folder) {
    std::filesystem::create_directories(folder);
    std::ofstream characters(folder + "/characters");
    characters << "<code_set_name> ISO-8859-1\n<escape_char> /\nCHARMAP\n" << std::hex << std::setfill('0');
    for (int code = 0; code < 256; ++code)
        characters << "<U" << std::uppercase << std::setw(4) << code << "> /x" << std::setw(2) << code << '\n';
    characters << "END CHARMAP" << std::endl;
    const auto names = [](const char* keyword, int count) {
        std::string line = keyword;
        for (int index = 0; index < count; ++index) line += index == 0 ? " \"d<U00E9>c\"" : ";\"d<U00E9>c\"";
        return line + '\n';
    };
    std::ofstream(folder + "/source")
        << "LC_TIME\n"
        << names("abday", 7) << names("day", 7) << names("abmon", 12) << names("mon", 12) << names("am_pm", 2)
        << names("d_t_fmt", 1) << names("d_fmt", 1) << names("t_fmt", 1)
        << "END LC_TIME\nLC_NUMERIC\ndecimal_point \",\"\nthousands_sep \".\"\ngrouping 3\nEND LC_NUMERIC\n";
    // It complains of the categories that are missing, and still writes the others.
    const std::string command = "cd " + folder + " && localedef -c -f ./characters -i ./source ./foreign 2>/dev/null";
    EXPECT_NE(std::system(command.c_str()), -1);
}

}  // namespace

TEST(HostState, TheLocaleIsTheHostsOwn) {
    make_foreign_locale("host_locales");
    setenv("LOCPATH", std::filesystem::absolute("host_locales").c_str(), 1);
    const bool is_set =
        std::setlocale(LC_TIME, "foreign") != nullptr && std::setlocale(LC_NUMERIC, "foreign") != nullptr;
    unsetenv("LOCPATH");
    ASSERT_TRUE(is_set);
    longhand::Interpreter py;
    py.exec("from time import *; day = gmtime(86400 * 350)");
    const std::string answers =
        py.eval("asctime(day), ctime(mktime(day))[:7], strftime('%B %c', day), float('1.5'), f'{1234.5:n} {0.5:.2f}'")
            .repr();
    std::setlocale(LC_ALL, "C");
    EXPECT_EQ(answers,
              "('Thu Dec 17 00:00:00 1970', 'Thu Dec', 'December Thu Dec 17 00:00:00 1970', 1.5, '1234.5 0.50')");
}

TEST(HostState, EachSideOfAForkHasItsOwnRandomNumbers) {
    longhand::Interpreter py;
    py.exec("import random");
    int ends[2];
    ASSERT_EQ(pipe(ends), 0);
    const pid_t child = fork();
    const auto own = py.eval("random.getrandbits(60)").as<std::int64_t>();
    if (child == 0) _exit(write(ends[1], &own, sizeof own) < 0);
    std::int64_t other = own;
    EXPECT_EQ(read(ends[0], &other, sizeof other), std::int64_t{sizeof other});
    waitpid(child, nullptr, 0);
    EXPECT_NE(own, other);
}

TEST(HostState, TheCStreamsAreFlushedAndTheirErrorsRaised) {
    const auto print_to_full_disk = [] {
        if (std::freopen("/dev/full", "w", stdout) == nullptr) _exit(2);
        longhand::Interpreter py;
        const bool both_fail = error_of(py, "print('x', flush=True)").starts_with("OSError: [Errno 28]") &&
                               error_of(py, "print('x' * 10**5)").starts_with("OSError: [Errno 28]");
        _exit(both_fail ? 0 : 1);
    };
    EXPECT_EXIT(print_to_full_disk(), testing::ExitedWithCode(0), "");
}

TEST(PyLong, TakesIndexAndMatchesErrorsAsCPythonDoes) {
    longhand::Interpreter py;
    const longhand::Activation active(py);
    py.exec("class Seven:\n    def __index__(self): return 7");
    PyObject* seven = from_value(py.eval("Seven()"));
    const auto was_refused = [](auto result) {
        const bool matches = result == static_cast<decltype(result)>(-1) && PyErr_ExceptionMatches(PyExc_TypeError);
        PyErr_Clear();
        return matches;
    };
    char byte = 0;
    EXPECT_EQ(PyLong_AsLong(seven), 7);
    EXPECT_EQ(PyLong_AsUnsignedLongMask(seven), 7U);
    EXPECT_TRUE(was_refused(PyLong_AsSsize_t(seven)));
    EXPECT_TRUE(was_refused(PyLong_AsUnsignedLong(seven)));
    EXPECT_TRUE(was_refused(PyLong_AsDouble(seven)));
    EXPECT_TRUE(was_refused(PyLong_AsNativeBytes(seven, &byte, 1, Py_ASNATIVEBYTES_DEFAULTS)));
    EXPECT_EQ(PyLong_AsNativeBytes(seven, &byte, 1, Py_ASNATIVEBYTES_ALLOW_INDEX), 1);
    EXPECT_EQ(byte, 7);
    EXPECT_EQ(PyLong_FromString("\xff", nullptr, 10), nullptr);
    EXPECT_TRUE(PyErr_ExceptionMatches(PyExc_ValueError) && PyErr_ExceptionMatches(PyExc_Exception));
    EXPECT_FALSE(PyErr_ExceptionMatches(PyExc_RuntimeError));
    PyErr_Clear();
    PyObject* address = PyLong_FromVoidPtr(&byte);
    EXPECT_EQ(PyLong_AsVoidPtr(address), &byte);
    EXPECT_TRUE(PyLong_CheckExact(address));
    EXPECT_FALSE(PyLong_CheckExact(py.eval("True").view().object));
    EXPECT_RAISES(py.eval("(-1).to_bytes(0, 'big', signed=True)"), "OverflowError");
}
