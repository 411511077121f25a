#include "runtime/modules/system/streams.hpp"

#include "objects/exceptions/exception.hpp"
#include "objects/type/attributes.hpp"
#include "runtime/modules/system/io/text.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::modules {

using namespace io;

namespace {

// Larger than a file's, since output often goes to a pipe, where each write wakes the reader.
constexpr std::size_t standard_buffer_size = std::size_t{1} << 15;
constexpr const char* stream_names[] = {"stdin", "stdout", "stderr"};

int drain(Object* stream) noexcept {
    auto* self = static_cast<Buffered*>(stream);
    const auto descriptor = static_cast<int>(self->channel - vm::machine().channels.data());
    if (self->unwritten.empty() || self->user != nullptr || self->channel->is_connected()) return 0;
    std::size_t done = 0;
    const int error = platform::write_all(descriptor, self->unwritten, &done);
    self->unwritten.erase(0, done);
    self->channel->is_broken |= error == EPIPE;
    return error;
}

}  // namespace

Ref<> make_standard_stream(int descriptor) {
    channels::Channel& channel = vm::machine().channels[descriptor];
    const Ref<File> file = make_instance<File>(type_for(File::spec), 0);
    file->owns_descriptor = false;
    file->descriptor = descriptor;
    file->reads = descriptor == 0;
    file->writes = descriptor != 0;
    set_own_attribute(file, intern("name").get(), format_text("<{}>", stream_names[descriptor]).get());
    const Ref<Buffered> buffer = make_buffered(file, standard_buffer_size);
    file->channel = buffer->channel = &channel;
    channel.buffer = buffer;
    channel.drain = drain;
    Ref<TextStream> text = make_instance<TextStream>(type_for(TextStream::spec), 0);
    file->is_standard = buffer->is_standard = text->is_standard = true;
    text->buffers_lines = descriptor == 2;
    set_own_attribute(text, intern("mode").get(), Str::make(descriptor == 0 ? "r" : "w").get());
    const Ref<Str> errors = intern(descriptor == 2 ? "backslashreplace" : "strict");
    return text->open(buffer, intern("utf-8").get(), errors, Str::make("\n").get()) ? text : nullptr;
}

Status configure_standard_streams(std::string_view encoding, std::string_view errors, bool is_unbuffered) {
    vm::Machine& machine = vm::machine();
    for (int descriptor = 0; descriptor < 3; ++descriptor) {
        const char* key = stream_names[descriptor];
        const Ref<TextStream> text = as<TextStream>(machine.sys->globals->get_name(key));
        if (!platform::is_open(descriptor)) {
            machine.sys->add(key, none());
            machine.sys->add(format_text("__{}__", key)->view(), none());
            machine.channels[descriptor].connect([](std::string& bytes) { return bytes.clear(), success; });
            continue;
        }
        machine.channels[descriptor].writes_through = text->writes_through = is_unbuffered;
        text->buffers_lines = !is_unbuffered && (descriptor == 2 || machine.channels[descriptor].is_terminal());
        const Ref<Str> handler = descriptor == 2 ? text->errors : decode_name(errors);
        const Ref<> buffer = text->buffer.get();
        const Ref<> newline = platform::is_windows ? Ref<>(none()) : Str::make("\n");
        if (!text->open(buffer, decode_name(encoding).get(), handler, newline)) {
            Ref<ExceptionObject> problem = take_exception();
            static_cast<void>(text->open(buffer, intern("utf-8").get(), handler, newline));
            return restore_exception(std::move(problem));
        }
    }
    return success;
}

bool is_standard_stream(Object* stream) {
    const TextStream* text = as<TextStream>(stream);
    return text != nullptr && text->is_standard && text->unwritten.empty();
}

Status write_text(Object* stream, Str* text) {
    if (stream->type()->native == &TextStream::spec && is_pristine(stream))
        return static_cast<TextStream*>(stream)->write(text);
    return Status(static_cast<bool>(call_method(stream, "write", {text})));
}

bool has_input_ahead(Object* stream) {
    const TextStream* text = as<TextStream>(stream);
    if (text == nullptr || text->buffer.get() == nullptr) return false;
    const Buffered* buffer = as_plain_buffered(text->buffer.get());
    return (text->decoded && text->used < text->decoded->size) || (buffer != nullptr && !buffer->ahead().empty());
}

}  // namespace longhand::modules
