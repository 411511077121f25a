// `_csv` and its dialects.
#include "runtime/modules/text/full/csv.hpp"

namespace longhand::modules::csv {

namespace {

Dict* named_dialects() { return as<Dict>(kept("csv.dialects", Dict::make)); }

Ref<> find_dialect(Object* name) {
    const Maybe<Object*> found = named_dialects()->find(name);
    return found.failed() ? failure : *found != nullptr ? Ref<>(*found) : error("unknown dialect");
}

Status read_character(const char* name, Object* given, char32_t& code, bool may_be_none = true) {
    if (given == nullptr) return success;
    if (may_be_none && is_none(given)) return code = no_character, success;
    const Str* text = as<Str>(given);
    if (text == nullptr)
        return raise(TypeError, "\"{}\" must be string{}, not {}", name, may_be_none ? " or None" : "",
                     type_name(given));
    if (text->length != 1) return raise(TypeError, "\"{}\" must be a 1-character string", name);
    std::size_t offset = 0;
    return code = unicode::next_code_point(text->view(), offset), success;
}

Status read_flag(Object* given, bool& flag) {
    const Maybe<bool> truth = given != nullptr ? is_true(given) : flag;
    return flag = *truth, Status(!truth.failed());
}

Status check_characters(Dialect* self) {
    const std::pair<const char*, char32_t> specials[] = {
        {"delimiter", self->delimiter}, {"escapechar", self->escape}, {"quotechar", self->quote}};
    for (const auto& special : specials) {
        const auto [name, code] = special;
        if (code == no_character) continue;
        if (code == '\r' || code == '\n' || (code == ' ' && self->skips_spaces && &special != specials))
            return raise(ValueError, "bad {} value", name);
        if (self->line_end->view().find(Str::from_character(code)->view()) != Text::npos)
            return raise(ValueError, "bad {} or lineterminator value", name);
        for (const auto* other = &special + 1; other != std::end(specials); ++other) {
            if (other->second == code) return raise(ValueError, "bad {} or {} value", name, other->first);
        }
    }
    return success;
}

using Setting = Optional<Object*>;

Ref<> new_dialect(Type* type, Setting given_model, Setting delimiter, Setting doubles_quotes, Setting escape,
                  Setting line_end, Setting quote, Setting quoting, Setting skips_spaces, Setting is_strict) {
    const Ref<> model =
        given_model && is<Str>(*given_model) ? find_dialect(*given_model) : Ref<>(given_model.value_or(nullptr));
    if (exception_pending()) return failure;
    if (model && is<Dialect>(model) &&
        !(delimiter || doubles_quotes || escape || line_end || quote || quoting || skips_spaces || is_strict))
        return model;
    const Ref<List> held = List::make();
    const auto setting = [&](Setting given, const char* name) -> Object* {
        if (given || !model) return given.value_or(nullptr);
        const Ref<> inherited = get_attribute(model, name);
        inherited ? held->append(inherited) : static_cast<void>(catch_exception(Exception));
        return inherited;
    };
    Ref<Dialect> self = make_instance<Dialect>(type, 0);
    if (!read_character("delimiter", setting(delimiter, "delimiter"), self->delimiter, false) ||
        !read_character("escapechar", setting(escape, "escapechar"), self->escape) ||
        !read_character("quotechar", setting(quote, "quotechar"), self->quote) ||
        !read_flag(setting(doubles_quotes, "doublequote"), self->doubles_quotes) ||
        !read_flag(setting(skips_spaces, "skipinitialspace"), self->skips_spaces) ||
        !read_flag(setting(is_strict, "strict"), self->is_strict))
        return failure;
    if (Object* text = setting(line_end, "lineterminator")) {
        if (!is<Str>(text)) return raise(TypeError, "\"lineterminator\" must be a string");
        self->line_end = exact_string(as<Str>(text));
    }
    if (Object* style = setting(quoting, "quoting")) {
        if (!is_exactly<LongObject>(style)) return raise(TypeError, "\"quoting\" must be an integer");
        const std::uint64_t number = *to_clamped_word(style);
        if (number > static_cast<std::uint64_t>(Quoting::NotNull)) return raise(TypeError, "bad \"quoting\" value");
        self->quoting = static_cast<Quoting>(number);
    } else if (self->quote == no_character) {
        self->quoting = Quoting::None;
    }
    if (self->quote == no_character && self->quoting != Quoting::None)
        return raise(TypeError, "quotechar must be set if quoting enabled");
    return check_characters(self) && !exception_pending() ? self : nullptr;
}

template <char32_t Dialect::*member>
Ref<> character(Dialect* self) {
    return self->*member != no_character ? Str::from_character(self->*member) : Ref<>(none());
}
int quoting_number(Dialect* self) { return static_cast<int>(self->quoting); }
Ref<> refuse_pickling(Dialect* self, Objects) {
    return raise(TypeError, "cannot pickle '{}' instances", type_name(self));
}

constexpr Native dialect_methods[] = {method<refuse_pickling>("__reduce__"), method<refuse_pickling>("__reduce_ex__")};
constexpr NativeProperty dialect_properties[] = {property<character<&Dialect::delimiter>>("delimiter"),
                                                 property<character<&Dialect::escape>>("escapechar"),
                                                 property<character<&Dialect::quote>>("quotechar"),
                                                 property<&Dialect::line_end>("lineterminator"),
                                                 property<&Dialect::doubles_quotes>("doublequote"),
                                                 property<&Dialect::skips_spaces>("skipinitialspace"),
                                                 property<&Dialect::is_strict>("strict"),
                                                 property<quoting_number>("quoting")};

Status register_dialect(const Arguments& arguments) {
    if (arguments.count == 0 || !is<Str>(arguments[0])) return raise(TypeError, "dialect name must be a string");
    const Ref<Dialect> dialect = make_dialect(arguments);
    return dialect ? named_dialects()->set(arguments[0], dialect) : failure;
}

Status unregister_dialect(Object* name) { return Status(find_dialect(name) && named_dialects()->take(name)); }
Ref<List> list_dialects() { return to_list(named_dialects()); }

Maybe<std::int64_t> change_field_limit(Optional<Object*> limit) {
    const std::int64_t old = field_limit();
    if (!limit) return old;
    if (!is_exactly<LongObject>(*limit)) return raise(TypeError, "limit must be an integer");
    if (to_word(*limit).failed()) return failure;
    kept("csv.limit") = *limit;
    return old;
}

constexpr Native functions[] = {
    function<make_reader>("reader"),
    function<make_writer>("writer"),
    function<register_dialect>("register_dialect"),
    function<unregister_dialect>("unregister_dialect", "name"),
    function<find_dialect>("get_dialect", "name"),
    function<list_dialects>("list_dialects"),
    function<change_field_limit>("field_size_limit", "new_limit"),
};

Status populate(Module* module) {
    int number = 0;
    for (const char* style : {"MINIMAL", "ALL", "NONNUMERIC", "NONE", "STRINGS", "NOTNULL"})
        module->add(Text("QUOTE_") + style, to_object(number++));
    module->add_type(Dialect::spec);
    module->add("Reader", type_for(reader_spec));
    module->add("Writer", type_for(writer_spec));
    module->add("_dialects", named_dialects());
    return error.add_to(module);
}

}  // namespace

constinit const TypeSpec Dialect::spec = {
    .name = "_csv.Dialect",
    .storage = storage_of<Dialect>,
    .flags = subclassable,
    .slots = {.create = constructor<new_dialect, "Dialect",
                                    "dialect delimiter doublequote escapechar lineterminator quotechar quoting "
                                    "skipinitialspace strict">},
    .methods = dialect_methods,
    .properties = dialect_properties,
};

Ref<Dialect> make_dialect(const Arguments& arguments) {
    if (arguments.count != 1 && arguments.count != 2)
        return raise(TypeError, "expected 1 or 2 arguments, got {}", arguments.count);
    return static_ref_cast<Dialect>(Dialect::spec.slots.create(type_for(Dialect::spec), arguments.without_first()));
}

std::int64_t field_limit() {
    constexpr std::int64_t usual = 128 << 10;
    const LongObject* chosen = as<LongObject>(kept("csv.limit"));
    return chosen != nullptr ? chosen->word : usual;
}

}  // namespace longhand::modules::csv

namespace longhand::modules {
extern constinit const objects::ModuleSpec csv_module = {"_csv", csv::functions, csv::populate};
}
