#include "objects/platform/windows/system.hpp"

#include <io.h>

#include <bit>
#include <cerrno>

namespace longhand::platform::windows {

namespace {

bool is_continuation(char byte) { return (byte & 0xc0) == 0x80; }
std::size_t size_from_lead(char lead) { return std::max(std::countl_one(static_cast<unsigned char>(lead)), 1); }

}  // namespace

std::string narrow(std::wstring_view text) {
    std::string bytes;
    for (std::size_t index = 0; index < text.size(); ++index) {
        char32_t code = text[index];
        if (index + 1 < text.size() && IS_SURROGATE_PAIR(text[index], text[index + 1]))
            code = 0x10000 + ((code & 0x3ff) << 10 | (text[++index] & 0x3ff));
        int following = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
        bytes += static_cast<char>((following != 0 ? 0xff80 >> following : 0) | code >> 6 * following);
        while (following-- > 0) bytes += static_cast<char>(0x80 | (code >> 6 * following & 0x3f));
    }
    return bytes;
}

std::optional<std::wstring> widen(std::string_view text) {
    // A longer form of a character, such as "/", must not slip past whoever has looked for it.
    constexpr char32_t least_of_size[] = {0, 0, 0x80, 0x800, 0x10000};
    std::wstring units;
    for (std::size_t size = 0; !text.empty(); text.remove_prefix(size)) {
        size = size_from_lead(text[0]);
        bool is_valid = !is_continuation(text[0]) && size <= 4 && size <= text.size();
        char32_t code = text[0] & (size == 1 ? 0x7f : 0x7f >> size);
        for (std::size_t index = 1; is_valid && index < size; ++index) {
            is_valid = is_continuation(text[index]);
            code = code << 6 | (text[index] & 0x3f);
        }
        if (!is_valid || code < least_of_size[size] || code > 0x10ffff) return fail_with(EILSEQ), std::nullopt;
        if (code >= 0x10000) units += static_cast<wchar_t>(0xd800 | (code - 0x10000) >> 10);
        units += static_cast<wchar_t>(code >= 0x10000 ? 0xdc00 | (code & 0x3ff) : code);
    }
    return units;
}

std::size_t unfinished_tail(std::string_view text) {
    for (std::size_t size = 1; size <= std::min<std::size_t>(text.size(), 3); ++size) {
        if (const char byte = text[text.size() - size]; !is_continuation(byte))
            return size_from_lead(byte) > size ? size : 0;
    }
    return 0;
}

int fail_with(int number) {
    errno = number;
    return -1;
}

int fail() {
    switch (GetLastError()) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_DRIVE:
    case ERROR_BAD_NETPATH:
    case ERROR_BAD_NET_NAME:
    case ERROR_BAD_PATHNAME: return fail_with(ENOENT);
    case ERROR_FILENAME_EXCED_RANGE: return fail_with(ENAMETOOLONG);
    case ERROR_ACCESS_DENIED:
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION:
    case ERROR_WRITE_PROTECT:
    case ERROR_PRIVILEGE_NOT_HELD: return fail_with(EACCES);
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS: return fail_with(EEXIST);
    case ERROR_DIRECTORY: return fail_with(ENOTDIR);
    case ERROR_DIR_NOT_EMPTY: return fail_with(ENOTEMPTY);
    case ERROR_NOT_SAME_DEVICE: return fail_with(EXDEV);
    case ERROR_INVALID_HANDLE: return fail_with(EBADF);
    case ERROR_TOO_MANY_OPEN_FILES: return fail_with(EMFILE);
    case ERROR_NOT_ENOUGH_MEMORY:
    case ERROR_OUTOFMEMORY: return fail_with(ENOMEM);
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL: return fail_with(ENOSPC);
    case ERROR_BROKEN_PIPE:
    case ERROR_PIPE_NOT_CONNECTED:
    case ERROR_NO_DATA: return fail_with(EPIPE);
    case ERROR_OPERATION_ABORTED: return fail_with(EINTR);
    case ERROR_CANT_RESOLVE_FILENAME: return fail_with(ELOOP);
    case ERROR_NOT_SUPPORTED:
    case ERROR_CALL_NOT_IMPLEMENTED: return fail_with(ENOTSUP);
    default: return fail_with(EINVAL);
    }
}

HANDLE handle_of(int descriptor) {
    // A program without a console has -2 for its standard streams.
    const std::intptr_t handle = descriptor >= 0 ? _get_osfhandle(descriptor) : -1;
    return handle != -1 && handle != -2 ? std::bit_cast<HANDLE>(handle) : (fail_with(EBADF), INVALID_HANDLE_VALUE);
}

bool is_console(HANDLE handle) {
    DWORD mode = 0;
    return GetFileType(handle) == FILE_TYPE_CHAR && GetConsoleMode(handle, &mode) != 0;
}

}  // namespace longhand::platform::windows
