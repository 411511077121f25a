#include "runtime/modules/system/calls.hpp"

#include "objects/core/unlocked.hpp"
#include "objects/exceptions/exception.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::modules::os {

namespace {

constexpr std::int64_t watched_slice = 5'000'000;  // How late a host's limit may be noticed in a wait.
constexpr std::int64_t first_retry = 50'000;
constexpr std::size_t least_room_when_ready = 512;  // POSIX promises this much.

bool is_watched() { return vm::machine().limits.is_watched; }
bool has_signal() { return vm::machine().signalled || context().interrupt_requested; }

}  // namespace

Status check_signals() {
    context().poll();
    return vm::machine().handle_signals();
}

std::int64_t single_call(Attempt<> attempt) {
    const std::int64_t result = [&] {
        const Unlocked unlocked;
        const std::int64_t given = attempt();
        return given >= 0 ? given : -errno;
    }();
    // The wait may have been long, and what came meanwhile must not also wait for the count of steps.
    if (has_signal()) context().poll_soon();
    return result;
}

Maybe<std::int64_t> after_writing(Maybe<std::int64_t> count, std::size_t size) {
    return count.failed() || std::cmp_equal(*count, size) || check_signals() ? count : failure;
}

Maybe<std::int64_t> quiet_call(Attempt<> attempt) {
    for (;;) {
        if (const std::int64_t result = single_call(attempt); result != -EINTR) return result;
        if (!check_signals()) return failure;
    }
}

Failure raise_system_error(int number, Object* filename, Object* second) {
    if (filename == nullptr || second == nullptr) return raise_os_error(number, filename);
    return raise_with(
        OSError, {to_object(number).get(), to_object(platform::error_text(number)).get(), filename, none(), second});
}

Maybe<std::int64_t> or_raise(Maybe<std::int64_t> result, Object* filename, Object* second) {
    return result.failed() || *result >= 0 ? result : raise_system_error(-*result, filename, second);
}

Maybe<std::int64_t> system_call(Attempt<> attempt, Object* filename, Object* second) {
    return or_raise(quiet_call(attempt), filename, second);
}

Deadline::Deadline(std::int64_t nanoseconds) {
    const std::int64_t now = platform::monotonic_nanoseconds();
    if (nanoseconds >= 0) end_ = now + std::min<std::int64_t>(nanoseconds, INT64_MAX - now);
}

std::int64_t Deadline::next_slice() const {
    if (!end_) return is_watched() ? watched_slice : -1;
    return std::clamp<std::int64_t>(*end_ - platform::monotonic_nanoseconds(), 0,
                                    is_watched() ? watched_slice : INT64_MAX);
}

Maybe<std::int64_t> timed_call(const Deadline& deadline, Attempt<std::int64_t> attempt) {
    for (;;) {
        const std::int64_t slice = deadline.next_slice();
        const std::int64_t result = single_call([&] { return attempt(slice); });
        if (result != 0 && result != -EINTR) return or_raise(result);
        if ((result != 0 || slice != 0) && !check_signals()) return failure;
        if (deadline.has_passed()) return 0;
    }
}

Maybe<bool> wait_for(int descriptor, Direction direction, const Deadline& deadline) {
    const Maybe<std::int64_t> ready = timed_call(
        deadline, [&](std::int64_t slice) { return platform::wait_until_ready(descriptor, direction, slice); });
    return ready.failed() ? failure : Maybe<bool>(*ready != 0);
}

Maybe<std::int64_t> patient_call(Attempt<bool> attempt) {
    const bool may_block = !is_watched();
    for (std::int64_t pause = first_retry;; pause = std::min(2 * pause, watched_slice)) {
        const Maybe<std::int64_t> result = system_call([&] { return attempt(may_block); });
        if (result.failed() || *result != 0) return result;
        single_call([&] { return platform::nap(pause), 0; });
        if (!check_signals()) return failure;
    }
}

Status before_transfer(int descriptor, Direction direction) {
    if (!is_watched() || platform::wait_until_ready(descriptor, direction, 0) > 0) return success;
    return Status(!platform::is_blocking(descriptor) || !wait_for(descriptor, direction).failed());
}

std::int64_t most_to_write(int descriptor) {
    return is_watched() ? platform::most_to_write_when_ready(descriptor) : INT64_MAX;
}

Maybe<std::int64_t> read_some(int descriptor, std::span<char> target, bool is_regular) {
    if (!is_regular && !target.empty() && !before_transfer(descriptor, Direction::read)) return failure;
    return quiet_call([&] { return files::read(descriptor, target); });
}

Maybe<std::int64_t> write_some(int descriptor, std::string_view bytes, bool is_regular) {
    const std::int64_t most =
        is_regular || bytes.size() <= least_room_when_ready ? INT64_MAX : most_to_write(descriptor);
    std::size_t done = 0;
    do {
        if (!is_regular && !before_transfer(descriptor, Direction::write)) return failure;
        const std::string_view piece = bytes.substr(done, most);
        const Maybe<std::int64_t> count = quiet_call([&] { return files::write(descriptor, piece); });
        if (count.failed() || (*count < 0 && done == 0)) return count;
        if (*count <= 0) break;
        done += *count;
        // Only a signal of the script's may cut a write short. The timer that nudges a blocked call sends others.
    } while (done < bytes.size() && !is_regular && !has_signal());
    return static_cast<std::int64_t>(done);
}

void add_constants(Module* module, std::span<const Constant> constants) {
    for (const Constant& constant : constants) module->add(constant.name, to_object(constant.value));
}

Status add_exception_class(Module* module, const char* home, const char* title, ErrorKind base) {
    const Ref<Dict> members = Dict::make();
    members->set_name("__module__", Str::make(home));
    const Ref<> made =
        call(type_for(Type::spec), {Str::make(title).get(), Tuple::of({exception_type(base)}).get(), members});
    if (made) module->add(title, made);
    return Status(static_cast<bool>(made));
}

Failure raise_from(std::string_view module, std::string_view title, std::initializer_list<Object*> arguments) {
    const Ref<> kind = import_name(module, title);
    const Ref<> error = kind ? call(kind, arguments) : nullptr;
    return error ? raise_object(error) : failure;
}

// The warning is ignored unless a filter says otherwise, and only a script that has loaded `warnings` can have one.
void warn_unclosed(Object* source, const char* pattern) try {
    const vm::Machine& machine = vm::machine();
    Object* module = machine.modules && !machine.is_finalizing ? machine.modules->get_name("warnings") : nullptr;
    if (module == nullptr || !is<Module>(module) || as<Module>(module)->initializing) return;
    const Ref<Str> message = format_text(pattern, Repr{source});
    if (message &&
        call_method(module, "warn", {message, exception_type(ResourceWarning), LongObject::cached(1), source}))
        return;
    if (exception_matches(Warning)) report_unraisable(source);
    static_cast<void>(take_exception());
} catch (const std::bad_alloc&) {
    // Without the warning, the caller can still close what was left open.
}

}  // namespace longhand::modules::os
