#include "runtime/modules/system/parameters.hpp"

#include <cmath>

#include "objects/bytes/memoryview.hpp"
#include "objects/codecs/codecs.hpp"

namespace longhand::modules::os {

Maybe<std::int64_t> to_integer(Object* given, std::int64_t lowest, std::uint64_t highest) {
    const Ref<LongObject> number = to_index(given);
    if (!number) return failure;
    if (number->fits_word() && number->word >= lowest && std::cmp_less_equal(number->word, highest))
        return number->word;
    if (!number->fits_word() && number->word == 1 && number->digits()[0] <= highest)
        return static_cast<std::int64_t>(number->digits()[0]);
    return raise(OverflowError, "Python int too {} to convert to C {}", number->is_negative() ? "small" : "large",
                 highest <= UINT32_MAX ? "int" : "long");
}

Maybe<int> to_descriptor(Object* given) {
    Ref<> number = given;
    if (given->kind == Kind::Bool && !warn(RuntimeWarning, "bool is used as a file descriptor")) return failure;
    if (!is<LongObject>(given)) {
        const Ref<> method = find_attribute(given, "fileno");
        if (!method && !exception_pending())
            return raise(TypeError, "argument must be an int, or have a fileno() method.");
        if (!method || !(number = call(method, {}))) return failure;
        if (!is<LongObject>(number)) return raise(TypeError, "fileno() returned a non-integer");
    }
    const Maybe<int> value = to_number<int>(number);
    if (value.failed() || *value >= 0) return value;
    return raise(ValueError, "file descriptor cannot be a negative integer ({})", *value);
}

bool convert(const binding::Source& source, std::size_t position, Descriptor& descriptor) {
    return binding::unwrap(to_descriptor(source.bound[position]), descriptor.value);
}

Maybe<std::int64_t> to_nanoseconds(Object* given, std::int64_t per_unit) {
    if (is<Float>(given)) {
        const double exact = as<Float>(given)->value * static_cast<double>(per_unit);
        if (std::isnan(exact)) return raise(ValueError, "Invalid value NaN (not a number)");
        if (std::fabs(exact) < 0x1p63)
            return static_cast<std::int64_t>(exact < 0 ? std::floor(exact) : std::ceil(exact));
    } else {
        const Maybe<std::int64_t> units = to_clamped_word(given);
        if (units.failed()) return failure;
        if (std::int64_t product = 0; !__builtin_mul_overflow(*units, per_unit, &product)) return product;
    }
    return raise(OverflowError, "timestamp out of range for platform time_t");
}

bool convert(const binding::Source& source, std::size_t position, Duration& duration) {
    return binding::unwrap(to_nanoseconds(source.bound[position]), duration.nanoseconds);
}

Ref<Str> decode_name(std::string_view bytes) { return decode(bytes, Encoding::utf8, "surrogateescape"); }

namespace {

Object* path_method(Object* path) {
    Object* method = path->type()->lookup(intern("__fspath__").get());
    return method != nullptr && !is_none(method) ? method : nullptr;
}

bool convert_path(const binding::Source& source, Object* given, Path& path, const char* expected) {
    if (is<Str>(given) || is<Bytes>(given) || path_method(given) != nullptr)
        return static_cast<bool>(path.assign(given));
    return static_cast<bool>(Status(
        raise(TypeError, "{}: path should be string, {}, not {}", source.native.name, expected, type_name(given))));
}

}  // namespace

Ref<> file_system_path(Object* path) {
    if (is<Str>(path) || is<Bytes>(path)) return path;
    const Ref<> method = path_method(path);
    if (!method) return raise(TypeError, "expected str, bytes or os.PathLike object, not {}", type_name(path));
    Ref<> result = call_special(method, path);
    if (!result || is<Str>(result) || is<Bytes>(result)) return result;
    return raise(TypeError, "expected {}.__fspath__() to return str or bytes, not {}", type_name(path),
                 type_name(result));
}

Status Path::assign(Object* object) {
    if (!(given = file_system_path(object))) return failure;
    Str* text = as<Str>(given);
    bytes = text == nullptr    ? Ref(as<Bytes>(given))
            : text->is_ascii() ? Bytes::make(text->view())
                               : encode(text, "utf-8", "surrogateescape");
    if (!bytes) return failure;
    return bytes->view().find('\0') == std::string_view::npos ? success : raise(ValueError, "embedded null byte");
}

Ref<> Path::like(std::string_view text) const {
    return given && is<Bytes>(given) ? Ref<>(Bytes::make(text)) : decode_name(text);
}

bool convert(const binding::Source& source, std::size_t position, Path& path) {
    return convert_path(source, source.bound[position], path, "bytes or os.PathLike");
}

bool convert(const binding::Source& source, std::size_t position, Place& place) {
    Object* given = source.bound[position];
    if (!has_index(given)) return convert_path(source, given, place, "bytes, os.PathLike or integer");
    if (given->kind == Kind::Bool && !warn(RuntimeWarning, "bool is used as a file descriptor")) return false;
    place.given = given;
    return binding::unwrap(to_number<int>(given), place.descriptor);
}

// Whatever can change is held through a memoryview of our own, which stops it from being resized.
Status Buffer::assign(Object* object, bool must_be_writable) {
    const auto refuse = [&] {
        return must_be_writable
                   ? raise(TypeError, "argument must be read-write bytes-like object, not {}", type_name(object))
                   : raise(TypeError, "a bytes-like object is required, not '{}'", type_name(object));
    };
    if (is<Bytes>(object)) {
        keeper = object;
    } else if (!(keeper = MemoryView::spec.slots.create(type_for(MemoryView::spec), {&object, 1}))) {
        return exception_matches(TypeError) ? refuse() : failure;
    }
    if (must_be_writable && (is<Bytes>(keeper) || as<MemoryView>(keeper)->window.read_only)) return refuse();
    const Maybe<std::string_view> bytes = bytes_like(keeper);
    if (bytes.failed()) return must_be_writable ? refuse() : failure;
    memory = {const_cast<char*>(bytes->data()), bytes->size()};
    return success;
}

bool convert(const binding::Source& source, std::size_t position, Buffer& buffer) {
    return static_cast<bool>(buffer.assign(source.bound[position]));
}

bool convert(const binding::Source& source, std::size_t position, WritableBuffer& buffer) {
    return static_cast<bool>(buffer.assign(source.bound[position], true));
}

Status Words::add(Object* path) {
    Path word;
    if (!word.assign(path)) return failure;
    words_.push_back(word.bytes);
    pointers_.insert(pointers_.end() - 1, word.bytes->data());
    return success;
}

Status Words::add_all(Object* paths) {
    return for_each(paths, [&](Object* path) { return add(path); });
}

Status Words::add_settings(Object* mapping) {
    const Ref<> keys = call_method(mapping, "keys");
    const Ref<Tuple> names = keys ? to_tuple(keys) : nullptr;
    if (!names) return failure;
    return for_each(names, [&](Object* key) -> Status {
        const Ref<> item = get_item(mapping, key);
        Path title, value;
        if (!item || !title.assign(key) || !value.assign(item)) return failure;
        if (title.bytes->size == 0 || title.bytes->view().find('=', 1) != std::string_view::npos)
            return raise(ValueError, "illegal environment variable name");
        return add(Bytes::make(Text(title.bytes->view()).append("=").append(value.bytes->view())).get());
    });
}

}  // namespace longhand::modules::os
