// The `builtins` module, and those of its functions that ask about any object.
#include "objects/bytes/bytearray.hpp"
#include "objects/bytes/bytes.hpp"
#include "objects/bytes/memoryview.hpp"
#include "objects/complex/complex.hpp"
#include "objects/core/native.hpp"
#include "objects/exceptions/exception.hpp"
#include "objects/range/range.hpp"
#include "objects/sequences/iterators.hpp"
#include "objects/set/set.hpp"
#include "objects/slice/slice.hpp"
#include "objects/str/text.hpp"
#include "objects/type/classes.hpp"
#include "objects/type/descriptors.hpp"
#include "runtime/modules/builtins/parts.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

Ref<Str> attribute_name(Object* key) {
    return is<Str>(key) ? intern(as<Str>(key))
                        : raise(TypeError, "attribute name must be string, not '{}'", type_name(key));
}

Ref<> getattr(Object* object, Object* key, Optional<Object*> fallback) {
    const Ref<Str> interned_key = attribute_name(key);
    if (!interned_key) return failure;
    if (!fallback) return get_attribute(object, interned_key);
    Ref<> value = find_attribute(object, interned_key);
    return value || exception_pending() ? std::move(value) : Ref(*fallback);
}

Maybe<bool> hasattr(Object* object, Object* key) {
    const Ref<Str> interned_key = attribute_name(key);
    if (interned_key && find_attribute(object, interned_key)) return true;
    return exception_pending() ? Maybe<bool>(failure) : false;
}

Status setattr(Object* object, Object* key, Object* value) {
    const Ref<Str> interned_key = attribute_name(key);
    return interned_key ? set_attribute(object, interned_key, value) : failure;
}

Status delattr(Object* object, Object* key) { return setattr(object, key, nullptr); }
std::intptr_t identity(Object* object) { return reinterpret_cast<std::intptr_t>(object); }

Ref<Str> format_value(Object* value, Optional<Str*> specification) {
    return format(value, specification.value_or(context().empty_string));
}

Ref<Str> character(Object* number) {
    const Maybe<std::int64_t> code = number->kind == Kind::Int ? as<LongObject>(number)->word : to_clamped_word(number);
    if (code.failed()) return failure;
    if (*code < 0 || *code > 0x10ffff) return raise(ValueError, "chr() arg not in range(0x110000)");
    return Str::from_character(static_cast<char32_t>(*code));
}

Maybe<std::int64_t> ordinal(Object* object) {
    auto* text = as<Str>(object);
    if (text == nullptr && !is<Bytes>(object) && !is<ByteArray>(object)) {
        return raise(TypeError, "ord() expected string of length 1, but {} found", type_name(object));
    }
    const std::string_view bytes = text != nullptr ? text->view() : *try_bytes_like(object);
    const std::size_t count = text != nullptr ? text->length : bytes.size();
    if (count != 1) return raise(TypeError, "ord() expected a character, but string of length {} found", count);
    std::size_t position = 0;
    return bytes.size() == 1 ? static_cast<unsigned char>(bytes[0]) : unicode::next_code_point(bytes, position);
}

constexpr Native functions[] = {
    function<ascii>("ascii"),
    function<is_callable>("callable"),
    function<character>("chr"),
    function<delattr>("delattr"),
    function<format_value>("format"),
    function<getattr>("getattr"),
    function<hasattr>("hasattr"),
    function<hash>("hash"),
    function<identity>("id"),
    function<is_instance>("isinstance"),
    function<is_subclass>("issubclass"),
    function<length>("len"),
    function<ordinal>("ord"),
    function<repr>("repr"),
    function<setattr>("setattr"),
};

constexpr const TypeSpec* types[] = {
    &bool_spec,      &ByteArray::spec, &Bytes::spec,      &ClassMethod::spec, &Complex::spec,    &Dict::spec,
    &Float::spec,    &FrozenSet::spec, &LongObject::spec, &List::spec,        &MemoryView::spec, &Object::spec,
    &Property::spec, &Range::spec,     &reversed_spec,    &Set::spec,         &Slice::spec,      &StaticMethod::spec,
    &Str::spec,      &super_spec,      &Tuple::spec,      &Type::spec,
};

}  // namespace

std::span<const Native> general_builtins() { return functions; }
std::span<const TypeSpec* const> general_types() { return types; }

}  // namespace longhand::modules
