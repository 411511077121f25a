// The parts of a host's state that only Linux lets a test set up: its locale, its forks and a full disk.
#include <sys/wait.h>
#include <unistd.h>

#include <clocale>
#include <filesystem>
#include <fstream>

#include "support.hpp"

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
    const std::string folder = testing::TempDir() + "longhand-locales-" + std::to_string(getpid());
    make_foreign_locale(folder);
    setenv("LOCPATH", folder.c_str(), 1);
    const bool is_set =
        std::setlocale(LC_TIME, "foreign") != nullptr && std::setlocale(LC_NUMERIC, "foreign") != nullptr;
    unsetenv("LOCPATH");
    std::filesystem::remove_all(folder);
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
