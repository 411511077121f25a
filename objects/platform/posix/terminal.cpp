#include "objects/platform/terminal.hpp"

#include <sys/file.h>
#include <termios.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <clocale>
#include <csignal>
#include <initializer_list>

#include "objects/platform/files.hpp"

namespace longhand::platform {

namespace {

constexpr int guarded_signals[] = {SIGHUP, SIGQUIT, SIGTERM, SIGTSTP, SIGCONT};

// A signal handler can reach nothing else.
termios usual_mode, editing_mode;
std::atomic<bool> resumed = false;

void set_handler(int number, void (*handler)(int)) {
    struct sigaction action = {};
    action.sa_handler = handler;
    action.sa_flags = SA_NODEFER;
    sigaction(number, &action, nullptr);
}

bool has_handler(int number, void (*handler)(int)) {
    struct sigaction action = {};
    return sigaction(number, nullptr, &action) == 0 && action.sa_handler == handler;
}

void on_signal(int number) {
    const int saved = errno;
    if (number != SIGCONT) {
        tcsetattr(STDIN_FILENO, TCSANOW, &usual_mode);
        set_handler(number, SIG_DFL);
        raise(number);
        set_handler(number, on_signal);
    }
    tcsetattr(STDIN_FILENO, TCSANOW, &editing_mode);
    resumed = true;
    errno = saved;
}

}  // namespace

// A signal that is ignored, or that a script handles, is left alone.
TerminalGuard::TerminalGuard() {
    tcgetattr(STDIN_FILENO, &usual_mode);
    editing_mode = usual_mode;
    for (const int number : guarded_signals) {
        if (has_handler(number, SIG_DFL)) set_handler(number, on_signal);
    }
}

TerminalGuard::~TerminalGuard() {
    for (const int number : guarded_signals) {
        if (has_handler(number, on_signal)) set_handler(number, SIG_DFL);
    }
}

void TerminalGuard::keep_mode() { tcgetattr(STDIN_FILENO, &editing_mode); }
bool TerminalGuard::has_resumed() { return resumed.exchange(false); }

void type_in_utf8() {
    if (std::setlocale(LC_CTYPE, "C.UTF-8") == nullptr) std::setlocale(LC_CTYPE, "UTF-8");
}

FileLock::FileLock(const char* path) : file_(files::open(path, O_RDONLY | O_CREAT | O_NONBLOCK, 0600)) {
    flock(file_, LOCK_EX);
}

FileLock::~FileLock() { files::close(file_); }

}  // namespace longhand::platform
