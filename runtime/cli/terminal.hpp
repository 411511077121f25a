// While a line is being edited the terminal is raw, and a signal must not leave it so.
#pragma once

namespace longhand::cli {

// For as long as one of these lives, a signal that ends or stops the process first puts the terminal back as it was
// when this was made. When the process goes on, so does the mode that keep_mode() saw.
class TerminalGuard {
public:
    TerminalGuard();
    TerminalGuard(const TerminalGuard&) = delete;
    ~TerminalGuard();

    static void keep_mode();
    // Whether the process has gone on since the last call, so that the line must be drawn again.
    static bool has_resumed();
};

}  // namespace longhand::cli
