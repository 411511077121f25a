// Each system's side of the platform layer must keep the promises of the headers.
#include "objects/platform/platform.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <random>

#include "objects/platform/c_library.hpp"
#include "objects/platform/calendar.hpp"
#include "objects/platform/fiber.hpp"
#include "objects/platform/files.hpp"
#include "objects/platform/paths.hpp"
#include "objects/platform/process.hpp"
#include "objects/platform/signals.hpp"
#include "objects/platform/standard_streams.hpp"
#include "objects/platform/threads.hpp"

namespace longhand::platform {
namespace {

class Files : public testing::Test {
protected:
    void SetUp() override { ASSERT_EQ(files::make_folder(folder.c_str()), 0); }
    void TearDown() override { EXPECT_EQ(files::remove_folder(folder.c_str(), files::working_folder), 0); }
    static void remove(const std::string& path) {
        EXPECT_EQ(files::remove_file(path.c_str(), files::working_folder), 0);
    }

    const std::string folder = "папка-" + std::to_string(process_number());
};

TEST_F(Files, KeepTheirNamesAndTheirBytes) {
    const std::string name = "𝄞 é.txt", path = join_paths(folder, name), bytes("a\r\nb\n\x1a\0c", 8);
    ASSERT_EQ(files::write_whole(path, bytes), 0);
    EXPECT_EQ(files::read_whole(path.c_str()), bytes);
    files::Listing listing;
    files::Listing::Entry entry = {};
    ASSERT_EQ(listing.open(folder.c_str()), 0);
    EXPECT_TRUE(listing.next(entry) == 0 && entry.name == name);
    EXPECT_TRUE(listing.next(entry) == 0 && entry.name.empty());
    listing.close();
    files::Facts facts = {};
    ASSERT_EQ(files::examine(path.c_str(), facts), 0);
    EXPECT_TRUE(facts.is_file() && facts.size == 8);
    EXPECT_LT(std::abs(facts.modified.seconds - read_clock(Clock::calendar) / nanoseconds_per_second), 3600);
    const std::string resolved = files::resolve_links(path.c_str()).value();
    EXPECT_EQ(folder_of(resolved), join_paths(files::current_folder().value(), folder));
    remove(path);
}

TEST_F(Files, AppendSeekAndTruncate) {
    const std::string path = join_paths(folder, "log");
    const int file = files::open(path.c_str(), O_RDWR | O_CREAT | O_APPEND);
    EXPECT_EQ(files::write(file, "one"), 3);
    EXPECT_EQ(files::seek(file, 0, SEEK_SET), 0);
    EXPECT_EQ(files::write(file, "two"), 3);
    EXPECT_EQ(files::truncate(file, 5), 0);
    EXPECT_EQ(files::seek(file, std::int64_t{5} << 30, SEEK_SET), std::int64_t{5} << 30);
    EXPECT_EQ(files::close(file), 0);
    EXPECT_EQ(files::read_whole(path.c_str()), "onetw");
    remove(path);
}

TEST_F(Files, FailWithThePosixReason) {
    const auto reason = [](std::int64_t result) { return result < 0 ? errno : 0; };
    const std::string path = join_paths(folder, "file");
    EXPECT_EQ(reason(files::open(path.c_str(), O_RDONLY)), ENOENT);
    EXPECT_EQ(reason(files::open(folder.c_str(), O_WRONLY)), EISDIR);
    EXPECT_EQ(reason(files::make_folder(folder.c_str())), EEXIST);
    ASSERT_EQ(files::check_writable(path), 0);
    EXPECT_EQ(reason(files::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL)), EEXIST);
    EXPECT_EQ(reason(files::remove_folder(folder.c_str(), files::working_folder)), ENOTEMPTY);
    EXPECT_EQ(reason(files::Listing().open(path.c_str())), ENOTDIR);
    const int file = files::open(path.c_str(), O_RDONLY);
    EXPECT_EQ(reason(files::write(file, "x")), EBADF);
    EXPECT_EQ(files::close(file), 0);
    EXPECT_EQ(reason(files::close(file)), EBADF);
    remove(path);
}

TEST(Pipes, ANudgeEndsABlockedRead) {
    int ends[2];
#ifdef _WIN32
    ASSERT_EQ(_pipe(ends, 4096, O_BINARY), 0);
#else
    ASSERT_EQ(pipe(ends), 0);
#endif
    char byte = 0;
    EXPECT_EQ(wait_until_ready(ends[0], Direction::read, 1'000'000), 0);
    static std::atomic<bool> interrupted, signalled;
    listen_as_command(interrupted, signalled);
    nudge_after(1'000'000);
    EXPECT_TRUE(files::read(ends[0], {&byte, 1}) < 0 && errno == EINTR);
    stop_listening(interrupted);
    EXPECT_EQ(files::write(ends[1], "x"), 1);
    files::close(ends[1]);
    EXPECT_EQ(read_some(ends[0], {&byte, 1}), 1);
    EXPECT_EQ(read_some(ends[0], {&byte, 1}), 0);
    files::close(ends[0]);
}

// With so few letters, most needles are periodic and many nearly match.
TEST(CLibrary, TheLinearSearchAgreesWithThePlainOne) {
    std::mt19937 random(1);
    const auto text_of = [&](std::size_t size, unsigned letters) {
        std::string text(size, 0);
        for (char& letter : text) letter = static_cast<char>(0x7f + random() % letters);
        return text;
    };
    for (int round = 0; round < 50'000; ++round) {
        const std::string text = text_of(random() % 80, 2 + round % 2),
                          needle = text_of(1 + random() % 9, 2 + round % 2);
        const char* found = find_in_linear_time(text, needle);
        ASSERT_EQ(found != nullptr ? found - text.data() : std::string::npos, text.find(needle)) << round;
    }
}

// The texts are CPython's.
TEST(Calendar, SplitsAndFormatsAnyYear) {
    const auto text_of = [](std::int64_t seconds) {
        char text[100];
        const char* pattern = "%c|%G-W%V-%u|%j %U %W %w|%I%p %y %z %%";
        return std::string(text, format_time(text, pattern, split_time(seconds, false).value(), plain_locale()));
    };
    EXPECT_EQ(text_of(0), "Thu Jan  1 00:00:00 1970|1970-W01-4|001 00 00 4|12AM 70 +0000 %");
    EXPECT_EQ(text_of(-1), "Wed Dec 31 23:59:59 1969|1970-W01-3|365 52 52 3|11PM 69 +0000 %");
    EXPECT_EQ(text_of(951827696), "Tue Feb 29 12:34:56 2000|2000-W09-2|060 09 09 2|12PM 00 +0000 %");
    EXPECT_EQ(text_of(1609459200), "Fri Jan  1 00:00:00 2021|2020-W53-5|001 00 00 5|12AM 21 +0000 %");
    EXPECT_EQ(text_of(1735603199), "Mon Dec 30 23:59:59 2024|2025-W01-1|365 52 53 1|11PM 24 +0000 %");
    EXPECT_EQ(text_of(-5000000000), "Tue Jul 23 15:06:40 1811|1811-W30-2|204 29 29 2|03PM 11 +0000 %");
    EXPECT_EQ(text_of(253402300799), "Fri Dec 31 23:59:59 9999|9999-W52-5|365 52 52 5|11PM 99 +0000 %");
    EXPECT_FALSE(split_time(INT64_MAX / 2, false));
    for (const std::int64_t seconds : {-1'000'000'000, -1, 0, 1'700'000'000})
        EXPECT_EQ(join_time(split_time(seconds, true).value()), seconds);
}

TEST(Fibers, KeepTheirOwnStacksAndExceptions) {
    static Fiber* fiber = nullptr;
    std::string log;
    const auto body = [](void* given) noexcept {
        try {
            throw 'a';
        } catch (char) {
            fiber->leave();
            try {
                throw;
            } catch (char letter) {
                *static_cast<std::string*>(given) += letter;
            }
        }
    };
    Fiber own(std::size_t{1} << 20, body, &log);
    fiber = &own;
    own.enter();
    EXPECT_FALSE(std::current_exception());
    log += 'b';
    own.enter();
    EXPECT_EQ(log, "ba");
}

TEST(Threads, HaveTheStackThatWasAskedFor) {
    constexpr std::size_t bytes = std::size_t{12} << 20;
    std::size_t room = 0;
    const auto body = [](void* result) noexcept -> void* {
        const char* here = static_cast<const char*>(__builtin_frame_address(0));
        *static_cast<std::size_t*>(result) = here - find_thread_stack().value().lowest;
        return nullptr;
    };
    join_thread(start_thread(bytes, Deafness::to_all, body, &room).value());
    EXPECT_NEAR(room, bytes, std::size_t{1} << 20);
}

}  // namespace
}  // namespace longhand::platform
