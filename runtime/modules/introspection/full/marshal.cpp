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

class FileSource final : public compiler::ByteSource {
public:
    explicit FileSource(Object* file) : file_(file) {}

    bool extend(std::string_view& unread, std::size_t size) override {
        constexpr std::size_t largest_piece = 1 << 20;  // The size may be a false one.
        bytes_.erase(0, bytes_.size() - unread.size());
        while (bytes_.size() < size) {
            const Ref<> wanted = to_object(std::min(size - bytes_.size(), largest_piece));
            const Ref<> piece = call_method(file_, "read", {wanted});
            if (piece && !is<Bytes>(piece))
                static_cast<void>(raise(TypeError, "file.read() returned not bytes but {}", type_name(piece)));
            if (exception_pending() || as<Bytes>(piece)->size == 0) return false;
            bytes_ += as<Bytes>(piece)->view();
        }
        unread = bytes_;
        return true;
    }

private:
    Object* file_;
    Text bytes_;
};

Ref<> load(Object* file, Optional<bool> allows_code) {
    FileSource source(file);
    std::string_view unread;
    return compiler::read_value(
        unread, {.key = importing::code_key(), .allows_code = allows_code.value_or(true), .source = &source});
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
