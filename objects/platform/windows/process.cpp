#include "objects/platform/process.hpp"

#include <fcntl.h>
#include <io.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <cstring>
#include <vector>

#include "objects/platform/files.hpp"
#include "objects/platform/windows/system.hpp"
// These need windows.h first.
#include <bcrypt.h>
#include <shellapi.h>

namespace longhand::platform {

using namespace windows;

namespace {

// Strings, and a list of them that ends in null.
struct Words {
    explicit Words(std::vector<std::string> given) : texts(std::move(given)) {
        for (std::string& text : texts) pointers.push_back(text.data());
        pointers.push_back(nullptr);
    }
    std::vector<std::string> texts;
    std::vector<char*> pointers;
};

// Case does not matter in a name, so Python has them all in capitals.
std::vector<std::string> read_environment() {
    std::vector<std::string> settings;
    wchar_t* const block = GetEnvironmentStringsW();
    for (const wchar_t* next = block; next != nullptr && *next != 0; next += std::wcslen(next) + 1) {
        std::wstring setting = next;
        const std::size_t sign = setting.find(L'=');
        if (sign == 0 || sign == std::wstring::npos) continue;  // Each drive's working folder is kept here too.
        CharUpperBuffW(setting.data(), sign);
        settings.push_back(narrow(setting));
    }
    if (block != nullptr) FreeEnvironmentStringsW(block);
    return settings;
}

}  // namespace

std::int64_t process_number() { return GetCurrentProcessId(); }

// It is read once, because the UTF-8 must be kept somewhere.
char* const* environment_settings() {
    static const Words& settings = *new Words(read_environment());
    return settings.pointers.data();
}

const char* environment_value(const char* name) {
    const std::size_t size = std::strlen(name);
    for (char* const* setting = environment_settings(); *setting != nullptr; ++setting) {
        if (std::strncmp(*setting, name, size) == 0 && (*setting)[size] == '=') return *setting + size + 1;
    }
    return nullptr;
}

bool fill_with_random_bytes(std::span<char> target, bool) {
    for (std::size_t size = 0; !target.empty(); target = target.subspan(size)) {
        size = std::min<std::size_t>(target.size(), INT_MAX);
        auto* const bytes = reinterpret_cast<unsigned char*>(target.data());
        if (BCryptGenRandom(nullptr, bytes, size, BCRYPT_USE_SYSTEM_PREFERRED_RNG) < 0) return fail_with(EIO), false;
    }
    return true;
}

// The words that main() is given have lost whatever the code page lacks.
std::span<char* const> start_command(std::span<char* const> words) {
    for (const int descriptor : {files::standard_input, files::standard_output, files::standard_error}) {
        HANDLE handle = handle_of(descriptor);
        if (handle != INVALID_HANDLE_VALUE) _setmode(descriptor, O_BINARY);
        if (DWORD mode = 0; descriptor != files::standard_input && GetConsoleMode(handle, &mode) != 0)
            SetConsoleMode(handle, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);  // For colours.
    }
    int count = 0;
    wchar_t** const wide = CommandLineToArgvW(GetCommandLineW(), &count);
    if (wide == nullptr) return words;
    std::vector<std::string> texts;
    for (const wchar_t* word : std::span(wide, count)) texts.push_back(narrow(word));
    LocalFree(wide);
    static const Words kept(std::move(texts));
    return {kept.pointers.data(), kept.texts.size()};
}

std::string executable_path() {
    return narrow(filled_text([](wchar_t* target, DWORD room) {
                      return GetModuleFileNameW(nullptr, target, room);
                  }).value_or(L""));
}

void end_process(int status) {
    TerminateProcess(GetCurrentProcess(), status);
    _exit(status);
}

}  // namespace longhand::platform
