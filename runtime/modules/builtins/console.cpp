// print(), input() and open().
#include "objects/core/native.hpp"
#include "objects/exceptions/exception.hpp"
#include "runtime/modules/builtins/parts.hpp"
#include "runtime/modules/system/io/stream.hpp"
#include "runtime/modules/system/streams.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

Ref<> current_stream(const char* key) {
    Object* stream = vm::machine().sys->globals->get_name(key);
    return stream != nullptr ? Ref(stream) : raise(RuntimeError, "lost sys.{}", key);
}

Status print(NoneOr<Object*> separator, NoneOr<Object*> end, NoneOr<Object*> file, Optional<bool> flushes,
             Objects values) {
    if (separator && !is<Str>(*separator))
        return raise(TypeError, "sep must be None or a string, not {}", type_name(*separator));
    if (end && !is<Str>(*end)) return raise(TypeError, "end must be None or a string, not {}", type_name(*end));
    const Ref<> stream = file ? Ref(*file) : current_stream("stdout");
    if (!stream || is_none(stream)) return Status(static_cast<bool>(stream));
    Str* between = separator ? as<Str>(*separator) : context().ascii_characters[int{' '}].get();
    for (std::size_t index = 0; index < values.size(); ++index) {
        if (index != 0 && !write_text(stream, between)) return failure;
        const Ref<Str> text = str(values[index]);
        if (!text || !write_text(stream, text)) return failure;
    }
    if (!write_text(stream, end ? as<Str>(*end) : context().ascii_characters[int{'\n'}].get())) return failure;
    return Status(!flushes.value_or(false) || call_method(stream, "flush"));
}

Ref<Str> input(Optional<Object*> prompt) {
    if (prompt) {
        const Ref<> output = current_stream("stdout");
        const Ref<Str> text = output ? str(*prompt) : nullptr;
        if (!text || (!is_none(output) && !write_text(output, text))) return failure;
        // The prompt must show, but a stream that cannot flush is no reason not to read.
        if (!is_none(output) && !call_method(output, "flush")) static_cast<void>(take_exception());
    }
    const Ref<> stream = current_stream("stdin");
    if (stream && is_none(stream)) return raise(RuntimeError, "input(): lost sys.stdin");
    const Ref<> line = stream ? call_method(stream, "readline") : nullptr;
    if (!line) return failure;
    if (!is<Str>(line)) return raise(TypeError, "object.readline() returned non-string");
    const std::string_view text = as<Str>(line)->view();
    if (text.empty()) return raise(EOFError, "EOF when reading a line");
    return Str::make(text.substr(0, text.size() - (text.ends_with('\n') ? 1 : 0)));
}

constexpr Native functions[] = {
    function<input>("input"),
    guarded<Power::files, io::open_file>("open", io::open_parameters),
    function<print>("print", "* sep end file flush"),
};

}  // namespace

std::span<const Native> console_builtins() { return functions; }

}  // namespace longhand::modules
