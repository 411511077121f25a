// `_struct` as CPython's `struct` expects it: with the type Struct, which reads its format once.
#include "runtime/modules/data/struct.hpp"

#include "objects/bytes/buffer.hpp"
#include "objects/module/state.hpp"
#include "runtime/modules/data/iterator_spec.hpp"

namespace longhand::modules {

using namespace objects;
using namespace packing;

namespace {

constexpr ErrorClass struct_error = {"struct.error"};

// A format and its layout. It never changes, so packing may run Python code that gives a Struct another.
struct Format : Object {
    static const TypeSpec spec;

    Ref<Str> text;
    Layout layout;
};

constinit const TypeSpec Format::spec = {.name = "_struct.Format", .storage = storage_of<Format>};

Ref<Format> make_format(Object* given) {
    Maybe<Layout> layout = read_format(given);
    if (layout.failed()) return failure;
    Ref<Format> format = make<Format>();
    format->text = Str::make(is<Str>(given) ? as<Str>(given)->view() : as<Bytes>(given)->view());
    format->layout = std::move(*layout);
    return format;
}

Ref<Bytes> pack_values(Format* self, Objects values) { return pack(self->layout, values, "pack"); }
Ref<Tuple> unpack_values(Format* self, Buffer buffer) { return unpack(self->layout, buffer.view()); }

// Where in a buffer the values lie, for an offset that may count from its end.
Maybe<std::size_t> place(const Layout& layout, std::int64_t length, std::int64_t offset, bool is_packing) {
    const std::int64_t size = layout.size;
    const char* action = is_packing ? "pack" : "unpack";
    if (offset < 0 && offset + size > 0) {
        return struct_error("{} to {} {} bytes at offset {}", is_packing ? "no space" : "not enough data", action, size,
                            offset);
    }
    if (offset < -length) return struct_error("offset {} out of range for {}-byte buffer", offset, length);
    if (offset < 0) offset += length;
    if (length - offset >= size) return offset;
    return struct_error(
        "{} requires a buffer of at least {} bytes for {}ing {} bytes at offset {} (actual buffer size is {})",
        is_packing ? "pack_into" : "unpack_from", Repr{LongObject::from_unsigned(layout.size + offset).get()}, action,
        size, offset, length);
}

Status pack_into(Format* self, Objects given) {
    if (given.size() < 2) return struct_error("pack_into expected {} argument", given.empty() ? "buffer" : "offset");
    Buffer buffer;
    const Maybe<std::int64_t> offset = buffer.open_writable(given[0]) ? to_word(given[1], IndexError) : failure;
    const Maybe<std::size_t> start = offset.failed() ? failure : place(self->layout, buffer.size(), *offset, true);
    const Ref<Bytes> bytes = start.failed() ? nullptr : pack(self->layout, given.subspan(2), "pack_into");
    if (!bytes) return failure;
    std::ranges::copy(bytes->view(), buffer.data() + *start);
    return success;
}

Ref<Tuple> unpack_from(Format* self, Buffer buffer, Optional<std::int64_t> offset) {
    const Maybe<std::size_t> start = place(self->layout, buffer.size(), offset.value_or(0), false);
    return start.failed() ? nullptr : unpack(self->layout, buffer.view().substr(*start, self->layout.size));
}

struct Unpacker : Object {
    static const TypeSpec spec;

    Unpacker(Format* used, Buffer source) : format(used), buffer(std::move(source)) { buffer.copy_if_hosts(); }
    void visit(Visitor& visitor) { buffer.visit(visitor); }

    static std::size_t left(Unpacker* self) {
        return (self->buffer.size() - self->position) / self->format->layout.size;
    }
    Ref<> advance() {
        if (left(this) == 0) return buffer = {}, position = 0, nullptr;
        const std::size_t size = format->layout.size;
        return unpack(format->layout, buffer.view().substr(std::exchange(position, position + size), size));
    }

    Ref<Format> format;
    Buffer buffer;
    std::size_t position = 0;
};

constexpr Native unpacker_methods[] = {method<Unpacker::left>("__length_hint__")};
constinit const TypeSpec Unpacker::spec = iterator_spec<Unpacker>("_struct.unpack_iterator", nullptr, unpacker_methods);

Ref<> unpack_each(Format* self, Buffer buffer) {
    const std::size_t size = self->layout.size;
    if (size == 0) return struct_error("cannot iteratively unpack with a struct of length 0");
    if (buffer.size() % size != 0)
        return struct_error("iterative unpacking requires a buffer of a multiple of {} bytes", size);
    return make<Unpacker>(self, buffer);
}

std::size_t packed_size(Format* self) { return self->layout.size; }

// Each is both a function, whose first argument is a format, and a method of Struct.
constexpr Native operations[] = {
    method<pack_values>("pack"),        method<unpack_values>("unpack"),
    method<pack_into>("pack_into"),     method<unpack_from>("unpack_from", "buffer offset"),
    method<unpack_each>("iter_unpack"), method<packed_size>("calcsize")};

struct Struct : Object {
    Ref<Format> format;
};

Status initialize(Struct* self, Object* format) {
    Ref<Format> made = make_format(format);
    return made ? (self->format = made, success) : failure;
}

Ref<Format> format_of(Struct* self) {
    return self->format ? self->format : raise(RuntimeError, "Struct.__init__() was not called");
}

template <std::size_t index>
Ref<> as_method(Struct* self, const Arguments& arguments) {
    const Ref<Format> format = format_of(self);
    return format ? operations[index].function(operations[index], format, arguments) : nullptr;
}

// A type's dictionary is quicker to reach than kept(), and the functions need this at each call.
Dict* recent_formats() {
    static constexpr TypeSpec holder = {.name = "_struct.cache", .storage = storage_of<Object>};
    return type_for(holder)->dictionary();
}

template <std::size_t index>
Ref<> as_function(const Arguments& arguments) {
    constexpr std::size_t most_kept = 100;
    if (arguments.count == 0) return raise(TypeError, "missing format argument");
    Str* key = arguments[0]->kind == Kind::Str ? as<Str>(arguments[0]) : nullptr;
    Object* known = key != nullptr ? recent_formats()->get_name(key) : nullptr;
    Ref<Format> format = known != nullptr ? as<Format>(known) : nullptr;
    if (!format) {
        if (!(format = make_format(arguments[0]))) return failure;
        if (recent_formats()->size > most_kept) recent_formats()->clear();
        if (key != nullptr) recent_formats()->set_name(key, format);
    }
    return operations[index].function(operations[index], format, arguments.without_first());
}

void clear_cache() { recent_formats()->clear(); }

Ref<> format_text_of(Struct* self) { return format_of(self) ? self->format->text : nullptr; }
std::int64_t size_of(Struct* self) { return self->format ? self->format->layout.size : -1; }
Ref<Str> represent(Struct* self) {
    return format_of(self) ? format_text("{}({})", type_name(self), Repr{self->format->text}) : nullptr;
}

constexpr Native methods[] = {method<as_method<0>>("pack"), method<as_method<1>>("unpack"),
                              method<as_method<2>>("pack_into"), method<as_method<3>>("unpack_from"),
                              method<as_method<4>>("iter_unpack")};
constexpr NativeProperty properties[] = {property<format_text_of>("format"), property<size_of>("size")};

constexpr TypeSpec struct_spec = {
    .name = "_struct.Struct",
    .storage = storage_of<Struct>,
    .flags = subclassable | weakly_referable,
    .slots = {.create = create_blank<Struct>,
              .initialize = initializer<initialize, "Struct", "format">,
              .repr = slot<represent>},
    .methods = methods,
    .properties = properties,
};

constexpr Native functions[] = {function<as_function<0>>("pack"),        function<as_function<1>>("unpack"),
                                function<as_function<2>>("pack_into"),   function<as_function<3>>("unpack_from"),
                                function<as_function<4>>("iter_unpack"), function<as_function<5>>("calcsize"),
                                function<clear_cache>("_clearcache")};

Status populate(Module* module) {
    module->add("__doc__", Str::make("Packing values into bytes as a C struct holds them."));
    module->add_type(struct_spec);
    return struct_error.add_to(module);
}

}  // namespace

extern constinit const ModuleSpec full_struct_module = {"_struct", functions, populate};

}  // namespace longhand::modules
