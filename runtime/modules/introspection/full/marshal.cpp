// The `marshal` module. runtime/compiler/serial/serial_form.hpp describes the format.
#include "objects/bytes/bytes.hpp"
#include "objects/core/native.hpp"
#include "runtime/compiler/serial/serial_form.hpp"
#include "runtime/import/full/full_library.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

constexpr int latest_version = compiler::SerialOptions().version;

Ref<Bytes> dumps(Object* value, Optional<std::int64_t> version, Optional<bool> allows_code) {
    const compiler::SerialOptions options = {
        importing::code_key(), allows_code.value_or(true),
        static_cast<int>(std::clamp<std::int64_t>(version.value_or(latest_version), 0, latest_version))};
    Text output;
    return compiler::write_value(output, value, options) ? Bytes::make(output) : nullptr;
}

Ref<> dump(Object* value, Object* file, Optional<std::int64_t> version, Optional<bool> allows_code) {
    const Ref<Bytes> bytes = dumps(value, version, allows_code);
    return bytes ? call_method(file, "write", {bytes}) : nullptr;
}

Ref<> loads(Object* source, Optional<bool> allows_code) {
    const Maybe<std::string_view> bytes = bytes_like(source);
    if (bytes.failed()) return failure;
    const Ref<Bytes> steady = is<Bytes>(source) ? Ref(as<Bytes>(source)) : Bytes::make(*bytes);
    std::string_view rest = steady->view();
    return compiler::read_value(rest, {importing::code_key(), allows_code.value_or(true)});
}

// It reads ahead in pieces that double, and gives back what it did not need. A pipe can take nothing back.
Ref<> load(Object* file, Optional<bool> allows_code) {
    const Ref<> can_seek = call_method(file, "seekable");
    if (!can_seek && !catch_exception(AttributeError)) return failure;
    const bool reads_ahead = can_seek == boolean(true);
    for (Text read;;) {
        const std::size_t wanted = reads_ahead ? std::max<std::size_t>(read.size(), 256) : 1;
        const Ref<> piece = call_method(file, "read", {to_object(wanted).get()});
        if (!piece) return failure;
        if (!is<Bytes>(piece)) return raise(TypeError, "file.read() returned not bytes but {}", type_name(piece));
        read += as<Bytes>(piece)->view();
        std::string_view rest = read;
        Ref<> value = compiler::read_value(rest, {importing::code_key(), allows_code.value_or(true)});
        if (value && !rest.empty())
            return call_method(file, "seek", {to_object(-std::ssize(rest)).get(), LongObject::cached(1)}) ? value
                                                                                                          : nullptr;
        if (value || as<Bytes>(piece)->size == 0 || !catch_exception(EOFError)) return value;
    }
}

constexpr Native functions[] = {
    function<dump>("dump", "value file version / * allow_code"),
    function<dumps>("dumps", "value version / * allow_code"),
    function<load>("load", "file / * allow_code"),
    function<loads>("loads", "bytes / * allow_code"),
};

Status populate(Module* module) {
    module->add("version", to_object(latest_version));
    return success;
}

}  // namespace

extern constinit const ModuleSpec marshal_module = {"marshal", functions, populate};

}  // namespace longhand::modules
