// Between Windows's ways and those that the headers above promise.
#pragma once

#include <windows.h>

#include <optional>
#include <string>
#include <string_view>

namespace longhand::platform::windows {

// A name may hold half of a surrogate pair. That becomes the three bytes that UTF-8 would give it, and comes back.
std::string narrow(std::wstring_view text);
// Gives nothing, with errno, for bytes that are not text.
std::optional<std::wstring> widen(std::string_view text);
// How many bytes at the end are the start of a character that is not whole.
std::size_t unfinished_tail(std::string_view text);

// These set errno and give -1.
int fail_with(int number);
int fail();  // As GetLastError() says.
inline int outcome(BOOL has_worked) { return has_worked != 0 ? 0 : fail(); }

// INVALID_HANDLE_VALUE, with errno, if it is not open.
HANDLE handle_of(int descriptor);
bool is_console(HANDLE handle);

// Windows counts in these, and its calendar starts in 1601.
inline constexpr std::int64_t nanoseconds_per_tick = 100, ticks_per_second = 10'000'000;
inline constexpr std::int64_t ticks_before_1970 = 11'644'473'600 * ticks_per_second;
inline std::int64_t ticks_of(FILETIME time) { return std::int64_t{time.dwHighDateTime} << 32 | time.dwLowDateTime; }

// Calls `fill(target, room)`, which gives the size that it needs if it has too little room, or zero if it fails.
template <class Fill>
std::optional<std::wstring> filled_text(Fill fill) {
    for (std::wstring text(MAX_PATH, 0);;) {
        const DWORD size = fill(text.data(), static_cast<DWORD>(text.size()));
        if (size == 0) return fail(), std::nullopt;
        if (size < text.size()) return text.substr(0, size);
        text.resize(size + MAX_PATH);
    }
}

// The console's side of files::read() and files::write(). It speaks UTF-16 whatever its code page.
std::int64_t read_console(HANDLE console, char* target, std::size_t room);
std::int64_t write_console(HANDLE console, std::string_view bytes);
bool console_has_line(HANDLE console);

}  // namespace longhand::platform::windows
