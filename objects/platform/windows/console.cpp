// A process has one console, so what is left over from a read or a write is kept here for the next.
#include <algorithm>
#include <cerrno>
#include <mutex>
#include <vector>

#include "objects/platform/windows/system.hpp"

namespace longhand::platform::windows {

namespace {

constexpr std::size_t most_per_call = 8192;
constexpr wchar_t control_z = 0x1a;

struct Leftover {
    std::mutex mutex;
    std::string bytes;
};
Leftover unread, unwritten;

}  // namespace

std::int64_t read_console(HANDLE console, char* target, std::size_t room) {
    const std::lock_guard lock(unread.mutex);
    if (unread.bytes.empty()) {
        wchar_t line[most_per_call];
        DWORD size = 0, more = 0;
        SetLastError(ERROR_SUCCESS);
        // Ctrl-C ends the call as if it had worked.
        if (ReadConsoleW(console, line, most_per_call - 1, &size, nullptr) == 0 ||
            (size == 0 && GetLastError() == ERROR_OPERATION_ABORTED))
            return fail();
        if (size == 0 || line[0] == control_z) return 0;
        if (IS_HIGH_SURROGATE(line[size - 1])) ReadConsoleW(console, line + size, 1, &more, nullptr);
        unread.bytes = narrow({line, size + more});
    }
    const std::size_t count = unread.bytes.copy(target, room);
    unread.bytes.erase(0, count);
    return static_cast<std::int64_t>(count);
}

std::int64_t write_console(HANDLE console, std::string_view bytes) {
    const std::lock_guard lock(unwritten.mutex);
    bytes = bytes.substr(0, most_per_call);
    const std::string text = unwritten.bytes + std::string(bytes);
    const std::size_t whole = text.size() - unfinished_tail(text);
    // Bytes that are not text show as the replacement character.
    std::wstring units(whole, 0);
    units.resize(MultiByteToWideChar(CP_UTF8, 0, text.data(), static_cast<int>(whole), units.data(),
                                     static_cast<int>(units.size())));
    for (DWORD done = 0, count = 0; done < units.size(); done += count) {
        if (WriteConsoleW(console, &units[done], units.size() - done, &count, nullptr) == 0) return fail();
    }
    unwritten.bytes = text.substr(whole);
    return static_cast<std::int64_t>(bytes.size());
}

// A console shows what is typed only while it is being read. So it counts as ready from the first key on.
bool console_has_line(HANDLE console) {
    if (const std::unique_lock lock(unread.mutex, std::try_to_lock); lock && !unread.bytes.empty()) return true;
    DWORD count = 0;
    if (GetNumberOfConsoleInputEvents(console, &count) == 0) return true;
    std::vector<INPUT_RECORD> events(count);
    if (count == 0 || PeekConsoleInputW(console, events.data(), count, &count) == 0) return false;
    return std::any_of(events.begin(), events.begin() + count, [](const INPUT_RECORD& event) {
        return event.EventType == KEY_EVENT && event.Event.KeyEvent.bKeyDown != 0;
    });
}

}  // namespace longhand::platform::windows
