// Open descriptors, pipes and terminals.
#include <pty.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/sendfile.h>
#include <sys/socket.h>
#include <sys/uio.h>
#include <unistd.h>
#include <utmp.h>

#include <climits>

#include "objects/tuple/record.hpp"
#include "runtime/modules/system/full/handing_over.hpp"
#include "runtime/modules/system/full/pieces.hpp"
#include "runtime/modules/system/full/posix/posix.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::modules::os {

namespace {

constexpr const TypeSpec& terminal_size = record_spec<"os.terminal_size", "columns lines">;

Maybe<std::int64_t> duplicate(Int file) {
    return system_call([&] { return ::fcntl(file, F_DUPFD_CLOEXEC, 0); });
}

Maybe<std::int64_t> duplicate_to(Int file, Int target, Optional<bool> is_inherited) {
    return system_call(
        [&] { return is_inherited.value_or(true) ? ::dup2(file, target) : ::dup3(file, target, O_CLOEXEC); });
}

void close_all(Int low, Int high) {
    const int first = std::max(low.value, 0);
    if (first >= high || ::close_range(first, high - 1, 0) == 0) return;
    for (int file = first; file < std::min<long>(high, ::sysconf(_SC_OPEN_MAX)); ++file) ::close(file);
}

Ref<Tuple> pair_of_descriptors(int first, int second) {
    return hand_over({first, second}, [&] { return tuple_of(first, second); });
}

Ref<Tuple> make_pipe_with(Int flags) {
    int ends[2];
    return ::pipe2(ends, flags) == 0 ? pair_of_descriptors(ends[0], ends[1]) : raise_os_error(errno);
}
Ref<Tuple> make_pipe() { return make_pipe_with(O_CLOEXEC); }

// Python asks after the opposites of two flags: is it inheritable, and does it block?
template <int get, int flag>
Maybe<bool> lacks_flag(Int file) {
    const int flags = ::fcntl(file, get);
    return flags >= 0 ? Maybe<bool>((flags & flag) == 0) : raise_os_error(errno);
}

template <int get, int set, int flag>
Status clear_flag(Int file, bool clears) {
    const int flags = ::fcntl(file, get);
    return flags >= 0 && ::fcntl(file, set, clears ? flags & ~flag : flags | flag) == 0 ? success
                                                                                        : raise_os_error(errno);
}

Ref<Bytes> read_at(Int file, std::int64_t most, std::int64_t offset) {
    if (most < 0) return raise_os_error(EINVAL);
    return filled_bytes(most, [&](std::span<char> target) {
        return system_call([&] { return ::pread(file, target.data(), target.size(), offset); });
    });
}

Maybe<std::int64_t> write_at(Int file, Buffer data, std::int64_t offset) {
    return system_call([&] { return ::pwrite(file, data.memory.data(), data.memory.size(), offset); });
}

// An offset of -1 means the file's own position.
template <Direction direction>
Maybe<std::int64_t> transfer_pieces_at(Int file, Object* sequence, std::int64_t offset, Optional<Int> flags) {
    Pieces pieces;
    if (!pieces.assign(sequence, direction == Direction::read) || !before_transfer(file, direction)) return failure;
    for (std::size_t left = direction == Direction::write ? most_to_write(file) : SIZE_MAX;
         iovec & piece : pieces.vectors) {
        piece.iov_len = std::min(piece.iov_len, left);
        left -= piece.iov_len;
    }
    const auto transfer = direction == Direction::read ? ::preadv2 : ::pwritev2;
    return system_call(
        [&] { return transfer(file, pieces.vectors.data(), pieces.vectors.size(), offset, flags.value_or(0)); });
}

template <Direction direction>
Maybe<std::int64_t> transfer_pieces(Int file, Object* sequence) {
    return transfer_pieces_at<direction>(file, sequence, -1, {});
}

std::int64_t* place_of(NoneOr<std::int64_t>& offset) { return offset ? &*offset : nullptr; }

Maybe<std::int64_t> send_file(Int target, Int source, Object* given_offset, std::int64_t count) {
    Maybe<std::int64_t> offset = is_none(given_offset) ? 0 : to_word(given_offset);
    if (offset.failed() || !before_transfer(target, Direction::write)) return failure;
    std::int64_t* const start = is_none(given_offset) ? nullptr : &*offset;
    count = std::min(count, most_to_write(target));
    return system_call([&] { return ::sendfile(target, source, start, count); });
}

template <auto copy>
Maybe<std::int64_t> copy_between(Int source, Int target, std::int64_t count, NoneOr<std::int64_t> from,
                                 NoneOr<std::int64_t> to, Optional<Number<unsigned>> flags) {
    if (count < 0) return raise(ValueError, "negative value not allowed");
    if (!before_transfer(source, Direction::read) || !before_transfer(target, Direction::write)) return failure;
    count = std::min(count, most_to_write(target));
    return system_call([&] { return copy(source, place_of(from), target, place_of(to), count, flags.value_or(0)); });
}

Status lock_region(Int file, Int command, std::int64_t length) {
    return status_of(patient_call([&](bool may_block) {
        const bool only_tries = command == F_LOCK && !may_block;
        if (::lockf(file, only_tries ? F_TLOCK : command.value, length) == 0) return 1;
        return only_tries && (errno == EAGAIN || errno == EACCES) ? 0 : -1;
    }));
}

int reserve_space(int file, off_t offset, off_t length) { return as_errno(::posix_fallocate(file, offset, length)); }
int advise(int file, off_t offset, off_t length, int advice) {
    return as_errno(::posix_fadvise(file, offset, length, advice));
}
int synchronize_all() { return ::sync(), 0; }
int open_terminal_master(int flags) { return ::posix_openpt(flags | O_CLOEXEC); }

template <auto target>
Status on_file(Descriptor file) {
    return doing<target>(file.value);
}

Maybe<std::int64_t> make_memory_file(Path title, Optional<Number<unsigned>> flags) {
    return system_call([&] { return ::memfd_create(title.c_str(), flags.value_or(MFD_CLOEXEC)); });
}

Maybe<std::int64_t> make_event(Number<unsigned> value, Optional<Int> flags) {
    return returning<::eventfd>(value, flags.value_or(EFD_CLOEXEC));
}

Ref<LongObject> read_event(Descriptor file) {
    eventfd_t value = 0;
    if (!before_transfer(file, Direction::read) || system_call([&] { return ::eventfd_read(file, &value); }).failed())
        return failure;
    return LongObject::from_unsigned(value);
}

Status write_event(Descriptor file, Number<eventfd_t> value) {
    return before_transfer(file, Direction::write) ? doing<::eventfd_write>(file.value, value) : failure;
}

template <int (*find)(int, char*, std::size_t)>
Ref<Str> name_of_terminal(Descriptor file) {
    char title[PATH_MAX];
    const int error = find(file, title, sizeof title);
    return error == 0 ? decode_name(title) : raise_os_error(error);
}
Ref<Str> terminal_name(Int file) { return name_of_terminal<::ttyname_r>({file}); }

Ref<Tuple> open_terminal() {
    int master = 0, slave = 0;
    if (::openpty(&master, &slave, nullptr, nullptr, nullptr) != 0) return raise_os_error(errno);
    for (const int file : {master, slave}) ::fcntl(file, F_SETFD, FD_CLOEXEC);
    return pair_of_descriptors(master, slave);
}

Ref<Tuple> measure_terminal(Optional<Int> file) {
    winsize size = {};
    if (::ioctl(file.value_or(STDOUT_FILENO), TIOCGWINSZ, &size) != 0) return raise_os_error(errno);
    return make_record(terminal_size, size.ws_col, size.ws_row);
}

Ref<> device_encoding(Int file) { return platform::is_terminal(file) ? to_object("UTF-8") : Ref(none()); }
const char* controlling_terminal() { return "/dev/tty"; }

constexpr Power files = Power::files;
constexpr Native functions[] = {
    guarded<files, duplicate>("dup"),
    guarded<files, duplicate_to>("dup2", "fd fd2 inheritable"),
    guarded<files, close_all>("closerange"),
    guarded<files, make_pipe>("pipe"),
    guarded<files, make_pipe_with>("pipe2"),
    guarded<Power::descriptors, lacks_flag<F_GETFD, FD_CLOEXEC>>("get_inheritable"),
    guarded<files, clear_flag<F_GETFD, F_SETFD, FD_CLOEXEC>>("set_inheritable"),
    guarded<Power::descriptors, lacks_flag<F_GETFL, O_NONBLOCK>>("get_blocking"),
    guarded<files, clear_flag<F_GETFL, F_SETFL, O_NONBLOCK>>("set_blocking"),
    guarded<files, read_at>("pread"),
    guarded<files, write_at>("pwrite"),
    guarded<files, transfer_pieces<Direction::read>>("readv"),
    guarded<files, transfer_pieces<Direction::write>>("writev"),
    guarded<files, transfer_pieces_at<Direction::read>>("preadv"),
    guarded<files, transfer_pieces_at<Direction::write>>("pwritev"),
    guarded<files, send_file>("sendfile", "out_fd in_fd offset count"),
    guarded<files, copy_between<::copy_file_range>>("copy_file_range", "src dst count offset_src offset_dst flags"),
    guarded<files, copy_between<::splice>>("splice", "src dst count offset_src offset_dst flags"),
    guarded<files, lock_region>("lockf"),
    guarded<files, doing<reserve_space>>("posix_fallocate"),
    guarded<files, doing<advise>>("posix_fadvise"),
    guarded<files, doing<synchronize_all>>("sync"),
    guarded<files, on_file<::fdatasync>>("fdatasync", "fd"),
    guarded<files, on_file<::fchdir>>("fchdir", "fd"),
    guarded<files, doing<::fchmod>>("fchmod", "fd mode"),
    guarded<files, doing<::fchown>>("fchown", "fd uid gid"),
    guarded<files, make_memory_file>("memfd_create", "name flags"),
    guarded<files, make_event>("eventfd", "initval flags"),
    guarded<files, read_event>("eventfd_read", "fd"),
    guarded<files, write_event>("eventfd_write", "fd value"),
    guarded<files, terminal_name>("ttyname"),
    guarded<files, name_of_terminal<::ptsname_r>>("ptsname"),
    guarded<files, returning<open_terminal_master>>("posix_openpt"),
    guarded<files, on_file<::grantpt>>("grantpt"),
    guarded<files, on_file<::unlockpt>>("unlockpt"),
    guarded<files, open_terminal>("openpty"),
    guarded<files, measure_terminal>("get_terminal_size"),
    guarded<files, device_encoding>("device_encoding", "fd"),
    guarded<Power::processes, on_file<::login_tty>>("login_tty"),
    guarded<Power::processes, returning<::tcgetpgrp>>("tcgetpgrp"),
    guarded<Power::processes, doing<::tcsetpgrp>>("tcsetpgrp"),
    function<controlling_terminal>("ctermid"),
};

// clang-format off
constexpr Constant constants[] = {
    NAMED(O_NONBLOCK), NAMED(O_NDELAY), NAMED(O_DSYNC), NAMED(O_RSYNC), NAMED(O_SYNC), NAMED(O_FSYNC), NAMED(O_NOCTTY),
    NAMED(O_CLOEXEC), NAMED(O_ACCMODE), NAMED(O_ASYNC), NAMED(O_DIRECT), NAMED(O_DIRECTORY), NAMED(O_NOFOLLOW),
    NAMED(O_NOATIME), NAMED(O_PATH), NAMED(O_TMPFILE), NAMED(O_LARGEFILE), NAMED(SEEK_HOLE), NAMED(SEEK_DATA),
    NAMED(F_LOCK), NAMED(F_TLOCK), NAMED(F_ULOCK), NAMED(F_TEST), NAMED(POSIX_FADV_NORMAL),
    NAMED(POSIX_FADV_SEQUENTIAL), NAMED(POSIX_FADV_RANDOM), NAMED(POSIX_FADV_NOREUSE), NAMED(POSIX_FADV_WILLNEED),
    NAMED(POSIX_FADV_DONTNEED), NAMED(RWF_NOWAIT), NAMED(RWF_HIPRI), NAMED(RWF_DSYNC), NAMED(RWF_SYNC),
    NAMED(RWF_APPEND), NAMED(SPLICE_F_MOVE), NAMED(SPLICE_F_NONBLOCK), NAMED(SPLICE_F_MORE), NAMED(MFD_CLOEXEC),
    NAMED(MFD_ALLOW_SEALING), NAMED(MFD_HUGETLB), NAMED(EFD_CLOEXEC), NAMED(EFD_NONBLOCK), NAMED(EFD_SEMAPHORE),
};
// clang-format on

}  // namespace

void add_descriptor_functions(Module* module) {
    module->add_functions(functions);
    module->add_type(terminal_size);
    add_constants(module, constants);
}

}  // namespace longhand::modules::os
