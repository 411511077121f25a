// What a line editor needs of a POSIX system. A Windows console edits its own lines.
#pragma once

namespace longhand::platform {

// While a line is being edited the terminal is raw. For as long as one of these lives, a signal that ends or stops the
// process first puts the terminal back as it was. When the process goes on, so does the mode that keep_mode() saw.
class TerminalGuard {
public:
    TerminalGuard();
    TerminalGuard(const TerminalGuard&) = delete;
    ~TerminalGuard();

    static void keep_mode();
    // Whether the process has gone on since the last call, so that the line must be drawn again.
    static bool has_resumed();
};

// Has the C library take the process's text to be UTF-8.
void type_in_utf8();

// Keeps other processes that ask for the same lock waiting. It makes the file if it is not there.
class FileLock {
public:
    explicit FileLock(const char* path);
    FileLock(const FileLock&) = delete;
    ~FileLock();

private:
    int file_;
};

}  // namespace longhand::platform
