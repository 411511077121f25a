// `_codecs`: the registry, and the encodings of objects/codecs in the form that the package `encodings` wants.
#include "runtime/modules/text/full/codecs.hpp"

#include "objects/str/characters.hpp"

namespace longhand::modules::codecs {

namespace {

List* search_functions() {
    return as<List>(kept("codecs.search", [] { return List::make(); }));
}
Dict* known_codecs() { return as<Dict>(kept("codecs.known", Dict::make)); }

Dict* handlers() {
    return as<Dict>(kept("codecs.handlers", [] {
        const Ref<Module> holder = Module::make(Str::make("_codecs").get());
        holder->add_functions(standard_handlers);
        Ref<Dict> table = Dict::make();
        for (const Native& row : standard_handlers) table->set_name(row.name, holder->globals->get_name(row.name));
        return table;
    }));
}

// The standard encodings register themselves when they are first imported, and they come before all others.
Status load_standard_encodings() {
    if (!is_none(kept("codecs.loaded"))) return success;
    kept("codecs.loaded") = boolean(true);
    if (import_module("encodings")) return success;
    kept("codecs.loaded") = none();
    return failure;
}

Status register_search(Object* search) {
    if (!is_callable(search)) return raise(TypeError, "argument must be callable");
    if (!load_standard_encodings()) return failure;
    search_functions()->append(search);
    return success;
}

void unregister_search(Object* search) {
    List* functions = search_functions();
    const std::size_t index = std::ranges::find(functions->items(), search) - functions->items().begin();
    if (index == functions->size) return;
    static_cast<void>(functions->take(index));
    known_codecs()->clear();
}

// In lower case, with one underscore for each run of punctuation inside it.
Ref<Str> normalize(std::string_view name) {
    Text result;
    bool after_punctuation = false;
    for (const char symbol : name) {
        const bool is_punctuation = symbol != '.' && !ascii_has(symbol, Property::alphanumeric);
        if (!is_punctuation && after_punctuation && !result.empty()) result += '_';
        if (!is_punctuation) result += ascii_lower(symbol);
        after_punctuation = is_punctuation;
    }
    return intern(result);
}

Ref<Tuple> lookup(std::string_view name) {
    if (name.find('\0') != name.npos) return raise(ValueError, "embedded null character");
    const Ref<Str> key = normalize(name);
    if (Object* known = known_codecs()->get_name(key)) return as<Tuple>(known);
    if (!load_standard_encodings()) return failure;
    for (std::size_t index = 0; index < search_functions()->size; ++index) {
        const Ref<> found = call(Ref<>(search_functions()->at(index)).get(), {key});
        if (!found) return failure;
        if (is_none(found)) continue;
        if (!is<Tuple>(found) || as<Tuple>(found)->size != 4)
            return raise(TypeError, "codec search functions must return 4-tuples");
        known_codecs()->set_name(key, found);
        return as<Tuple>(found);
    }
    return raise(LookupError, "unknown encoding: {}", name);
}

template <Direction direction>
Ref<> convert_object(Object* object, Optional<std::string_view> encoding, Optional<std::string_view> errors) {
    const Ref<Tuple> codec = lookup(encoding.value_or("utf-8"));
    return codec ? run_codec(codec, direction, object, encoding.value_or("utf-8"), errors) : nullptr;
}

Status register_error(Str* name, Object* handler) {
    if (!is_callable(handler)) return raise(TypeError, "handler must be callable");
    handlers()->set_name(name->view(), handler);
    return success;
}

Ref<> lookup_error(std::string_view name) {
    Object* handler = handlers()->get_name(name);
    return handler != nullptr ? Ref<>(handler) : raise(LookupError, "unknown error handler name '{}'", name);
}

Ref<Tuple> encode_with(Encoding encoding, Str* text, Errors errors) {
    Text output;
    return encode(output, text, encoding, or_strict(errors)) ? tuple_of(Bytes::make(output), text->length) : nullptr;
}

template <Encoding encoding>
Ref<Tuple> encode_as(Str* text, Errors errors) {
    return encode_with(encoding, text, errors);
}

template <Encoding encoding>
Ref<Tuple> decode_as(Buffer bytes, Errors errors, Optional<bool> is_final) {
    std::size_t used = bytes.size();
    const Ref<Str> text = decode(bytes.view(), encoding, or_strict(errors), is_final == true ? nullptr : &used);
    return tuple_of(text, used);
}

// A byte order is negative for little-endian, positive for big-endian, and zero if a mark is to tell.
template <Encoding marked, Encoding little, Encoding big>
struct Ordered {
    static Encoding choose(std::int64_t order) { return order == 0 ? marked : order < 0 ? little : big; }

    static Ref<Tuple> encode(Str* text, Errors errors, Optional<std::int64_t> order) {
        return encode_with(choose(order.value_or(0)), text, errors);
    }

    static Ref<Tuple> decode(Buffer bytes, Errors errors, Optional<std::int64_t> given, Optional<bool> is_final) {
        using namespace std::string_view_literals;
        std::int64_t order = given.value_or(0);
        std::size_t used = bytes.size();
        const Ref<Str> text =
            objects::decode(bytes.view(), choose(order), or_strict(errors), is_final == true ? nullptr : &used);
        const bool is_short = marked == Encoding::utf16;
        if (order == 0 && bytes.view().starts_with(is_short ? "\xFF\xFE"sv : "\xFF\xFE\0\0"sv)) order = -1;
        if (order == 0 && bytes.view().starts_with(is_short ? "\xFE\xFF"sv : "\0\0\xFE\xFF"sv)) order = 1;
        return tuple_of(text, used, order);
    }
};
using Utf16 = Ordered<Encoding::utf16, Encoding::utf16_little, Encoding::utf16_big>;
using Utf32 = Ordered<Encoding::utf32, Encoding::utf32_little, Encoding::utf32_big>;

constexpr Native functions[] = {
    function<register_search>("register"),
    function<unregister_search>("unregister"),
    function<lookup>("lookup"),
    function<convert_object<Direction::encode>>("encode", "obj encoding errors"),
    function<convert_object<Direction::decode>>("decode", "obj encoding errors"),
    function<register_error>("register_error"),
    function<lookup_error>("lookup_error"),
    function<encode_as<Encoding::ascii>>("ascii_encode"),
    function<decode_as<Encoding::ascii>>("ascii_decode"),
    function<encode_as<Encoding::latin1>>("latin_1_encode"),
    function<decode_as<Encoding::latin1>>("latin_1_decode"),
    function<encode_as<Encoding::utf8>>("utf_8_encode"),
    function<decode_as<Encoding::utf8>>("utf_8_decode"),
    function<Utf16::encode>("utf_16_encode"),
    function<decode_as<Encoding::utf16>>("utf_16_decode"),
    function<Utf16::decode>("utf_16_ex_decode"),
    function<encode_as<Encoding::utf16_little>>("utf_16_le_encode"),
    function<decode_as<Encoding::utf16_little>>("utf_16_le_decode"),
    function<encode_as<Encoding::utf16_big>>("utf_16_be_encode"),
    function<decode_as<Encoding::utf16_big>>("utf_16_be_decode"),
    function<Utf32::encode>("utf_32_encode"),
    function<decode_as<Encoding::utf32>>("utf_32_decode"),
    function<Utf32::decode>("utf_32_ex_decode"),
    function<encode_as<Encoding::utf32_little>>("utf_32_le_encode"),
    function<decode_as<Encoding::utf32_little>>("utf_32_le_decode"),
    function<encode_as<Encoding::utf32_big>>("utf_32_be_encode"),
    function<decode_as<Encoding::utf32_big>>("utf_32_be_decode"),
};

Status populate(Module* module) {
    for (const auto& rows : {escape_functions, utf7_functions, charmap_functions}) module->add_functions(rows);
    return success;
}

}  // namespace

}  // namespace longhand::modules::codecs

namespace longhand::modules {
extern constinit const objects::ModuleSpec codecs_module = {"_codecs", codecs::functions, codecs::populate};
}
