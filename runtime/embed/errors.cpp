// Exceptions on their way between Python and the host.
#include <deque>
#include <stdexcept>

#include "objects/type/classes.hpp"
#include "runtime/embed/binding/bindings.hpp"
#include "runtime/import/importer.hpp"
#include "runtime/traceback/report.hpp"

namespace longhand {

struct Error::Details {
    std::string type_name, message, traceback, summary;
    std::vector<Frame> frames;
};

Error::Error(std::string type_name, std::string message, std::string traceback, std::vector<Frame> frames) {
    std::string summary = message.empty() ? type_name : type_name + ": " + message;
    if (traceback.empty()) traceback = summary + "\n";
    details_ = std::make_shared<Details>(
        Details{std::move(type_name), std::move(message), std::move(traceback), std::move(summary), std::move(frames)});
}

const std::string& Error::type_name() const noexcept { return details_->type_name; }
const std::string& Error::message() const noexcept { return details_->message; }
const std::string& Error::traceback() const noexcept { return details_->traceback; }
const std::vector<Frame>& Error::frames() const noexcept { return details_->frames; }
const char* Error::what() const noexcept { return details_->summary.c_str(); }

LimitError::LimitError(Limit limit)
    : Error("LimitError", limit == Limit::Steps  ? "the limit on steps (max_steps) was reached"
                          : limit == Limit::Time ? "the limit on time (timeout) was reached"
                                                 : "the host interrupted the script"),
      limit_(limit) {}

UsageError::UsageError(std::string message) : Error("UsageError", std::move(message)) {}

namespace detail {

using namespace objects;

namespace {

// The host's copy is outside the counted heap, so each part is kept to a small share of that heap's limit.
Error describe(ExceptionObject* exception) {
    const std::size_t most = context().heap.limit() / 64;
    const auto clipped = [most](std::string_view text) {
        if (text.size() <= most) return std::string(text);
        std::size_t end = most;
        while ((text[end] & 0xC0) == 0x80) --end;
        return std::string(text.substr(0, end)) + "...";
    };
    std::deque<longhand::Frame> frames;
    const auto bytes_of = [](const longhand::Frame& frame) {
        return sizeof frame + frame.file.size() + frame.function.size();
    };
    std::size_t frame_bytes = 0;
    for (const Traceback* entry = exception->traceback; entry != nullptr; entry = entry->next) {
        context().tick();
        frames.push_back({clipped(entry->frame->code->filename->view()),
                          clipped(entry->frame->code->simple_name->view()), entry->range().line});
        for (frame_bytes += bytes_of(frames.back()); frame_bytes > most; frames.pop_front())
            frame_bytes -= bytes_of(frames.front());
    }
    const Ref<Str> text = str(exception);
    static_cast<void>(take_exception());
    const std::string title = clipped(type_name(exception));
    const std::string message = clipped(text ? text->view() : "<exception str() failed>");
    std::string report;
    try {
        if (const Text whole = traceback::format_exception(exception); whole.size() <= most) report = whole;
    } catch (const std::bad_alloc&) {
        // The Error makes do with the type and the message.
    }
    return {title, message, std::move(report), {frames.begin(), frames.end()}};
}

Failure raise_of(objects::Object* type, std::string_view message) {
    const Ref<> exception = objects::call(type, {importing::system_text(message).get()});
    return exception ? raise_object(exception) : failure;
}

std::span<const ExceptionRecord> bound_exceptions(const Core& core) {
    return core.bindings ? core.bindings->exceptions : std::span<ExceptionRecord>();
}

Failure raise_named(const Core& core, std::string_view kind, std::string_view message) {
    objects::Object* type = importing::system_text(kind)->is_ascii() ? vm::machine().find_builtin(kind) : nullptr;
    if (type != nullptr && is_exception_class(type)) return raise_of(type, message);
    for (const ExceptionRecord& record : bound_exceptions(core)) {
        if (record.type->short_name() == kind) return raise_of(record.type, message);
    }
    return raise_of(exception_type(RuntimeError), std::string(kind) + ": " + std::string(message));
}

// Inside a `catch`, for what is not the runtime's own.
Failure raise_foreign(const Core& core) {
    const std::span<const ExceptionRecord> bound = bound_exceptions(core);
    for (auto record = bound.rbegin(); record != bound.rend(); ++record) {
        if (const std::optional<std::string> message = record->describe()) return raise_of(record->type, *message);
    }
    try {
        throw;
    } catch (const std::invalid_argument& error) {
        return raise_of(exception_type(ValueError), error.what());
    } catch (const std::domain_error& error) {
        return raise_of(exception_type(ValueError), error.what());
    } catch (const std::out_of_range& error) {
        return raise_of(exception_type(IndexError), error.what());
    } catch (const std::overflow_error& error) {
        return raise_of(exception_type(OverflowError), error.what());
    } catch (const std::exception& error) {
        return raise_of(exception_type(RuntimeError), error.what());
    } catch (...) {
        return raise_of(exception_type(RuntimeError), "the host threw something that is not a std::exception");
    }
}

}  // namespace

void translate_for_host() {
    try {
        throw;
    } catch (const Stopped& stopped) {
        static_cast<void>(take_exception());
        throw LimitError(static_cast<LimitError::Limit>(stopped.reason));
    } catch (const Error&) {
        throw;
    } catch (...) {
        translate_current_exception();
    }
}

void throw_pending(Core& core) {
    Ref<ExceptionObject> exception = take_exception();
    try {
        if (const std::shared_ptr<Debugger> debugger = core.depth == 1 ? core.debugger : nullptr)
            debugger->report_uncaught(exception);
        const vm::Limits::Headroom headroom(core.machine->limits);
        core.latest_error = std::make_unique<Error>(describe(exception));
    } catch (...) {
        translate_for_host();
        static_cast<void>(take_exception());
        throw Error(std::string(type_name(exception)), "");
    }
    const Error error = *core.latest_error;
    static_cast<void>(Ref<>::adopt(std::exchange(core.latest_exception, exception.release())));
    throw Error(error);
}

Failure raise_host_exception(Core& core) {
    try {
        throw;
    } catch (const LimitError& error) {
        // If the limit is this interpreter's own, or the task has been abandoned, this throws.
        context().poll_openly();
        return raise_named(core, error.type_name(), error.message());
    } catch (const Error& error) {
        // Copies of one error share their text.
        if (core.latest_error && core.latest_error->what() == error.what())
            return restore_exception(core.latest_exception);
        return raise_named(core, error.type_name(), error.message());
    } catch (const std::bad_alloc&) {
        throw;
    } catch (const Stopped&) {
        throw;
    } catch (...) {
        return raise_foreign(core);
    }
}

}  // namespace detail

}  // namespace longhand
