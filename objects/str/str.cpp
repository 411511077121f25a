// `str`: the type, its operators and its method table.
#include "objects/codecs/codecs.hpp"
#include "objects/dict/dict.hpp"
#include "objects/str/methods.hpp"
#include "objects/str/shared_methods.hpp"

namespace longhand::objects {
namespace {

using namespace str_methods;

struct TextFlavor {
    using Self = Str;
    using Operand = Str;
    using View = std::string_view;
    static constexpr bool is_text = true;

    static View view(Str* self) { return about_to_scan(self->view()); }
    static std::size_t length(Str* self) { return self->length; }
    static std::size_t offset_of(Str* self, std::size_t index) { return self->offset_of(index); }
    static std::size_t length_of(Str* self, View part) {
        return self->is_ascii() ? part.size() : count_code_points(part);
    }

    static char32_t next(View text, std::size_t& offset) { return unicode::next_code_point(text, offset); }
    static char32_t previous(View text, std::size_t& offset) { return unicode::previous_code_point(text, offset); }
    static bool has(char32_t code, Property property) { return character_has(code, property); }
    static bool breaks_line(char32_t code) {
        if (code >= ' ') return code == 0x85 || code == 0x2028 || code == 0x2029;
        return (code >= '\n' && code <= '\r') || (code >= 0x1C && code <= 0x1E);
    }

    static std::optional<View> try_operand(Object* given) {
        return is<Str>(given) ? std::optional(static_cast<Str*>(given)->view()) : std::nullopt;
    }
    static Maybe<View> operand(Object* given) {
        if (is<Str>(given)) return static_cast<Str*>(given)->view();
        return raise(TypeError, "must be str, not {}", type_name(given));
    }
    static Maybe<View> needle(Str* given) { return given->view(); }
    static Maybe<View> fill_character(const char*, Object* given) {
        Str* fill = as<Str>(given);
        if (fill == nullptr) {
            return raise(TypeError, "The fill character must be a unicode character, not {}", type_name(given));
        }
        if (fill->length != 1) return raise(TypeError, "The fill character must be exactly one character long");
        return fill->view();
    }
    static Failure wrong_affix(const char* method, Object* given, bool in_tuple) {
        return raise(TypeError,
                     in_tuple ? "tuple for {} must only contain str, not {}"
                              : "{} first arg must be str or a tuple of str, not {}",
                     method, type_name(given));
    }

    static Ref<> piece(Str* self, View part) { return Str::make(part, length_of(self, part)); }
    static Ref<> whole(Str* self) { return exact_string(self); }
    template <class Write>
    static Ref<> build(Str*, std::size_t size, std::size_t length, Write write) {
        return build_string(size, length, write);
    }
};

using Shared = SharedMethods<TextFlavor>;

// ---- Slots ----

Ref<Str> decode_object(Object* source, std::string_view encoding, std::string_view errors) {
    if (is<Str>(source)) return raise(TypeError, "decoding str is not supported");
    const std::optional<std::string_view> bytes = try_bytes_like(source);
    if (!bytes) return raise(TypeError, "decoding to str: need a bytes-like object, {} found", type_name(source));
    return decode(*bytes, encoding, errors);
}

Ref<Str> new_string(Type* type, Optional<Object*> source, Optional<std::string_view> encoding,
                    Optional<std::string_view> errors) {
    Ref<Str> text = !source              ? context().empty_string
                    : encoding || errors ? decode_object(*source, encoding.value_or("utf-8"), errors.value_or("strict"))
                                         : str(*source);
    if (!text || !type->has(defined_in_python)) return text;
    Ref<Str> instance = make_instance<Str>(type, text->size + 1, text->size, text->length);
    std::memcpy(instance->data(), text->data(), text->size + 1);
    return instance;
}

Ref<Str> string_repr(Str* self) {
    Text text;
    append_repr(text, self->view());
    return Str::make(text);
}

Maybe<Hash> string_hash(Str* self) { return self->hash(); }
Maybe<std::int64_t> string_length(Str* self) { return self->length; }

Ref<> string_compare(Str* self, Object* other, Compare comparison) {
    if (!is<Str>(other)) return not_implemented();
    const std::string_view right = static_cast<Str*>(other)->view();
    if (is_equality(comparison)) return boolean((self->view() == right) == (comparison == Compare::Equal));
    return boolean(satisfies(comparison, self->view().compare(right), 0));
}

Ref<> string_binary(Operator operation, Object* left, Object* right) {
    Str* text = as<Str>(left);
    if (operation == Operator::Multiply) {
        return text != nullptr ? Shared::repeat(text, right) : Shared::repeat(static_cast<Str*>(right), left);
    }
    if (text == nullptr) return not_implemented();
    if (operation == Operator::Modulo) return percent_format(text, right);
    if (!is<Str>(right)) return not_implemented();
    return Str::concatenate(text, static_cast<Str*>(right));
}

Ref<Str> select(Str* self, const SliceBounds& bounds) {
    if (bounds.count == 0) return context().empty_string;
    if (bounds.step == 1) return substring(self, bounds.start, bounds.stop);
    const char* source = self->data();
    if (self->is_ascii()) {
        return build_string(bounds.count, bounds.count, [source, bounds](char* output) {
            if (bounds.step == -1) {
                std::reverse_copy(source + bounds.stop + 1, source + bounds.start + 1, output);
            } else {
                for (std::int64_t index = 0; index < bounds.count; ++index) output[index] = source[bounds[index]];
            }
        });
    }
    Text result;
    std::size_t start = self->offset_of(bounds.start + 1);
    for (std::int64_t index = 0; index < bounds.count; ++index) {
        context().tick();
        if (bounds.step != -1) start = self->offset_of(bounds[index] + 1);
        const std::size_t end = start;
        unicode::previous_code_point(self->view(), start);
        result.append(source + start, end - start);
    }
    return Str::make(result, bounds.count);
}

Ref<> string_item(Str* self, Object* key) {
    if (Slice* slice = as<Slice>(key)) {
        Maybe<SliceBounds> bounds = slice->bounds();
        if (bounds.failed()) return failure;
        (*bounds).fit(self->length);
        return select(self, *bounds);
    }
    if (!has_index(key)) return raise(TypeError, "string indices must be integers, not '{}'", type_name(key));
    Maybe<std::int64_t> index = to_word(key, IndexError);
    if (index.failed()) return failure;
    if (!resolve_index(*index, self->length)) return raise(IndexError, "string index out of range");
    return self->character_at(*index);
}

Maybe<bool> string_contains(Str* self, Object* item) {
    if (is<Str>(item)) return find_bytes(self->view(), static_cast<Str*>(item)->view()) != not_found;
    return raise(TypeError, "'in <string>' requires string as left operand, not {}", type_name(item));
}

// ---- Methods ----

Ref<Str> join_iterable(Str* self, Object* iterable) {
    if (iterable->kind == Kind::List) return join(self, static_cast<List*>(iterable)->items());
    if (iterable->kind == Kind::Tuple) return join(self, static_cast<Tuple*>(iterable)->items());
    if (!is_iterable(iterable)) return raise(TypeError, "can only join an iterable");
    const Ref<List> items = to_list(iterable);
    return items ? join(self, items->items()) : failure;
}

Ref<Bytes> encode_string(Str* self, Optional<std::string_view> encoding, Optional<std::string_view> errors) {
    return encode(self, encoding.value_or("utf-8"), errors.value_or("strict"));
}

template <Recasing recasing>
Ref<Str> recased(Str* self) {
    return recase(self, recasing);
}

bool is_ascii(Str* self) { return self->is_ascii(); }
bool is_name(Str* self) { return is_identifier(self->view()); }
Ref<Tuple> new_arguments(Str* self) { return tuple_of(exact_string(self)); }

constexpr Native own_methods[] = {
    method<join_iterable>("join"),
    method<encode_string>("encode", "encoding errors"),
    method<format_arguments>("format"),
    method<format_map>("format_map"),
    method<translate>("translate"),
    function<make_translation>("maketrans"),
    method<recased<Recasing::lower>>("lower"),
    method<recased<Recasing::upper>>("upper"),
    method<recased<Recasing::swap>>("swapcase"),
    method<recased<Recasing::capitalize>>("capitalize"),
    method<recased<Recasing::title>>("title"),
    method<recased<Recasing::fold>>("casefold"),
    method<is_ascii>("isascii"),
    method<is_name>("isidentifier"),
    method<Shared::all_have<Property::decimal>>("isdecimal"),
    method<Shared::all_have<Property::numeric>>("isnumeric"),
    method<Shared::all_have<Property::printable>>("isprintable"),
    method<apply_format_spec>("__format__"),
    method<new_arguments>("__getnewargs__"),
};
constexpr auto methods = joined_rows(Shared::rows(), own_methods);

}  // namespace

constinit const TypeSpec Str::spec = {
    .name = "str",
    .storage = storage_of<Str>,
    .flags = subclassable | matches_self,
    .slots = {.create = constructor<new_string, "str", "object encoding errors">,
              .repr = slot<string_repr>,
              .str = slot<exact_string>,
              .hash = slot<string_hash>,
              .compare = slot<string_compare>,
              .binary = string_binary,
              .binary_operators = operator_set(Operator::Add, Operator::Multiply, Operator::Modulo),
              .length = slot<string_length>,
              .get_item = slot<string_item>,
              .contains = slot<string_contains>,
              .iterate = slot<iterate_characters>},
    .methods = methods,
    .doc = "An immutable sequence of Unicode characters.",
};

}  // namespace longhand::objects
