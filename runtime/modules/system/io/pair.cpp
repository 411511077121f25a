// BufferedRWPair: a reader and a writer of two different raw streams, as one stream.
#include "objects/exceptions/exception.hpp"
#include "runtime/modules/system/io/buffered.hpp"

namespace longhand::modules::io {

namespace {

struct Pair : Stream {
    void visit(Visitor& visitor) {
        reader.visit(visitor);
        writer.visit(visitor);
    }
    Inner reader, writer;
};

Status initialize(Pair* self, Object* source, Object* target, Optional<std::int64_t> given_size) {
    if (!check_able(source, "readable") || !check_able(target, "writable")) return failure;
    const Ref<> size = to_object(given_size.value_or(default_buffer_size));
    const Ref<> reader = call(type_for(reader_spec), {source, size});
    const Ref<> writer = reader ? call(type_for(writer_spec), {target, size}) : nullptr;
    if (!writer) return failure;
    self->reader.hold(reader);
    self->writer.hold(writer);
    return success;
}

template <Inner Pair::*side, binding::Literal key>
Ref<> forward(Pair* self, Objects arguments) {
    const Ref<> method = (self->*side).check("stream") ? get_attribute((self->*side).get(), key.text) : nullptr;
    return method ? call_unpacked(method, arguments, nullptr) : nullptr;
}

template <Inner Pair::*side, binding::Literal key>
constexpr Native forwarded = method<forward<side, key>>(key.text);

Ref<> close(Pair* self) {
    static_cast<void>(forward<&Pair::writer, "close">(self, {}));
    Ref<ExceptionObject> first = take_exception();
    Ref<> result = forward<&Pair::reader, "close">(self, {});
    if (first && !result) context().pending_exception->earlier = first;
    return first && result ? restore_exception(first) : result;
}

Ref<> is_terminal(Pair* self) {
    Ref<> answer = forward<&Pair::writer, "isatty">(self, {});
    return answer == boolean(false) ? forward<&Pair::reader, "isatty">(self, {}) : answer;
}

Maybe<bool> is_closed(Pair* self) {
    return self->writer.check("stream") ? ask_closed(Ref(self->writer.get()).get()) : failure;
}

constexpr Native methods[] = {
    forwarded<&Pair::reader, "read">,     forwarded<&Pair::reader, "read1">,
    forwarded<&Pair::reader, "readinto">, forwarded<&Pair::reader, "readinto1">,
    forwarded<&Pair::reader, "peek">,     forwarded<&Pair::reader, "readable">,
    forwarded<&Pair::writer, "write">,    forwarded<&Pair::writer, "flush">,
    forwarded<&Pair::writer, "writable">, method<close>("close"),
    method<is_terminal>("isatty"),
};
constexpr NativeProperty properties[] = {property<is_closed>("closed")};

}  // namespace

constinit const TypeSpec reader_writer_pair_spec = {
    .name = "_io.BufferedRWPair",
    .base = &buffered_base_spec,
    .storage = storage_of<Pair>,
    .flags = subclassable,
    .slots = {.create = create_blank<Pair>, .initialize = initializer<initialize, "BufferedRWPair">},
    .methods = methods,
    .properties = properties,
    .doc = "Reads from one raw stream and writes to another, each through a buffer.",
};

}  // namespace longhand::modules::io
