// open(), which puts the layers together, and the module `_io`.
#include "objects/exceptions/exception.hpp"
#include "objects/str/text.hpp"
#include "objects/type/attributes.hpp"
#include "objects/type/descriptors.hpp"
#include "runtime/modules/system/io/text.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::modules::io {

namespace {

Status check_mode(std::string_view mode) {
    const auto count = [&](char letter) { return std::ranges::count(mode, letter); };
    if (mode.find_first_not_of("rwxabt+") != nowhere ||
        std::ranges::any_of(mode, [&](char letter) { return count(letter) > 1; }))
        return raise(ValueError, "invalid mode: '{}'", mode);
    if (count('b') + count('t') > 1) return raise(ValueError, "can't have text and binary mode at once");
    if (count('r') + count('w') + count('x') + count('a') <= 1) return success;
    return raise(ValueError, "must have exactly one of create/read/write/append mode");
}

Status warn_of_default_encoding() {
    return vm::machine().flags.warns_of_default_encoding ? warn(EncodingWarning, "'encoding' argument not specified")
                                                         : success;
}

}  // namespace

// Every argument is checked before the file is opened, which may empty it.
Ref<> open_file(Object* given, Optional<Str*> given_mode, Optional<Int> given_size, NoneOr<Str*> encoding,
                NoneOr<Str*> errors, NoneOr<Str*> newline, Optional<bool> closes, NoneOr<Object*> opener) {
    const Ref<Str> mode = given_mode.value_or(context().ascii_characters[int{'r'}]);
    const Ref<> file = has_index(given) ? Ref(given) : file_system_path(given);
    if (!file || !check_mode(mode->view())) return failure;
    const bool is_binary = mode->view().find('b') != nowhere;
    const int size = given_size.value_or(-1);
    if (is_binary) {
        if (const char* noun = encoding ? "an encoding" : errors ? "an errors" : newline ? "a newline" : nullptr)
            return raise(ValueError, "binary mode doesn't take {} argument", noun);
        if (size == 1 &&
            !warn(RuntimeWarning,
                  "line buffering (buffering=1) isn't supported in binary mode, the default buffer size will be used"))
            return failure;
    } else {
        if (size == 0) return raise(ValueError, "can't have unbuffered text I/O");
        if (LineRule::from(newline.value_or(nullptr)).failed() || (!encoding && !warn_of_default_encoding()))
            return failure;
        const bool is_named = encoding && (*encoding)->view() != "locale";
        if ((is_named || errors) && Coder::make(is_named ? *encoding : intern("utf-8").get(),
                                                errors.value_or(intern("strict").get()), false, false)
                                        .failed())
            return failure;
    }
    std::string raw_mode(mode->view());
    std::erase(raw_mode, 't');
    Ref<File> raw = make_instance<File>(type_for(File::spec), 0);
    if (!raw->open(file, raw_mode, closes.value_or(true), opener.value_or(nullptr))) return failure;
    if (size == 0) return raw;
    Ref<Buffered> buffer = make_buffered(raw, size > 1 ? size : raw->block_size);
    if (is_binary) return buffer;
    Ref<TextStream> text = make_instance<TextStream>(type_for(TextStream::spec), 0);
    text->buffers_lines = size == 1 || (size < 0 && raw->is_terminal());
    set_own_attribute(text, intern("mode").get(), mode);
    if (text->open(buffer, encoding.value_or(nullptr), errors.value_or(nullptr), newline.value_or(nullptr)))
        return text;
    Ref<ExceptionObject> problem = take_exception();
    return call_method(raw, "close") ? restore_exception(std::move(problem)) : failure;
}

namespace {

Ref<> open_code(Str* path) { return open_file(path, intern("rb").get(), {}, {}, {}, {}, {}, {}); }

Ref<> text_encoding(Object* encoding, Optional<Int> given_level) {
    if (!is_none(encoding)) return encoding;
    if (vm::machine().flags.warns_of_default_encoding) {
        const Ref<> function = import_name("warnings", "warn");
        if (!function ||
            !call(function, {to_object("'encoding' argument not specified").get(), exception_type(EncodingWarning),
                             to_object(given_level.value_or(2).value).get()}))
            return failure;
    }
    return intern("utf-8");
}

constexpr Native functions[] = {
    guarded<Power::files, open_file>("open", open_parameters),
    guarded<Power::files, open_code>("open_code", "path"),
    function<text_encoding>("text_encoding"),
};

Status populate(Module* module) {
    for (const TypeSpec* spec : {&Stream::spec, &raw_base_spec, &buffered_base_spec, &text_base_spec, &File::spec,
                                 &reader_spec, &writer_spec, &random_access_spec, &reader_writer_pair_spec,
                                 &TextStream::spec, &bytes_io_spec, &string_io_spec, &newline_decoder_spec})
        module->add_type(*spec);
    module->add("DEFAULT_BUFFER_SIZE", to_object(default_buffer_size));
    module->add("BlockingIOError", exception_type(BlockingIOError));
    // io.open is open, unless a script has replaced that.
    const Object* built_in = vm::machine().find_builtin("open");
    if (built_in != nullptr && built_in->kind == Kind::NativeFunction &&
        static_cast<const NativeFunction*>(built_in)->native->function == functions[0].function)
        module->add("open", vm::machine().find_builtin("open"));
    Type* unsupported = unsupported_operation_type();
    if (unsupported != nullptr) module->add("UnsupportedOperation", unsupported);
    return Status(unsupported != nullptr);
}

}  // namespace

}  // namespace longhand::modules::io

namespace longhand::modules {
extern constinit const objects::ModuleSpec io_module = {"_io", io::functions, io::populate};
}
