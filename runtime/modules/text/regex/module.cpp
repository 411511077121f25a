// `_sre`.
#include "objects/module/module.hpp"

#include "objects/bytes/bytes.hpp"
#include "objects/list/list.hpp"
#include "objects/unicode/utf8.hpp"
#include "runtime/modules/text/regex/pattern.hpp"

namespace longhand::modules::regex {

namespace {

// The version of CPython's code that reader.cpp knows.
constexpr std::int64_t code_version = 20230612;

Ref<Pattern> compile(Object* source, std::int64_t flags, List* code, std::int64_t group_count, Dict* group_numbers,
                     Tuple* group_names) {
    Ref<Pattern> self = make<Pattern>();
    self->code.reserve(code->size);
    for (Object* item : code->items()) {
        const LongObject* word = as<LongObject>(item);
        if (word == nullptr) return raise(TypeError, "an integer is required");
        if (!word->fits_word() || !std::in_range<Word>(word->word))
            return raise(OverflowError, "regular expression code size limit exceeded");
        self->code.push_back(word->word);
    }
    if (!is<Str>(source) && !is<Bytes>(source) && !is_none(source))
        return raise(TypeError, "expected string or bytes-like object, got '{}'", type_name(source));
    if (group_count < 0 || group_count > most_groups) return raise(RuntimeError, "invalid SRE code");
    self->source = source;
    self->option_flags = flags;
    self->group_count = group_count;
    self->group_numbers = group_numbers;
    self->group_names = group_names;
    return self->prepare(!is<Bytes>(source)) ? self : nullptr;
}

// Texts and group numbers come in turn, and there is a text at each end.
Ref<Tuple> make_template(Object*, List* parts) {
    if (parts->size % 2 == 0) return raise(TypeError, "invalid template");
    for (std::size_t index = 1; index < parts->size; index += 2) {
        const LongObject* group = as<LongObject>(parts->at(index));
        if (group == nullptr) return raise(TypeError, "an integer is required");
        if (!group->fits_word() || group->is_negative()) return raise(TypeError, "invalid template");
    }
    return Tuple::make(parts->items());
}

bool is_character(std::int64_t code) { return code >= 0 && code <= unicode::max_code_point; }

template <Folding folding>
std::int64_t to_lower(std::int64_t code) {
    return is_character(code) ? fold(code, folding) : code;
}

template <Folding folding>
bool is_cased(std::int64_t code) {
    if (!is_character(code) || (folding == Folding::Ascii && code >= 0x80)) return false;
    return fold(code, folding) != code || raise_case(code) != code;
}

std::size_t code_size() { return sizeof(Word); }

constexpr Native functions[] = {
    function<compile>("compile", "pattern flags code groups groupindex indexgroup"),
    function<make_template>("template"),
    function<code_size>("getcodesize"),
    function<to_lower<Folding::Ascii>>("ascii_tolower"),
    function<to_lower<Folding::Unicode>>("unicode_tolower"),
    function<is_cased<Folding::Ascii>>("ascii_iscased"),
    function<is_cased<Folding::Unicode>>("unicode_iscased"),
};

Status populate(Module* module) {
    module->add_type(Pattern::spec);
    module->add_type(Match::spec);
    module->add("MAGIC", to_object(code_version));
    module->add("CODESIZE", to_object(code_size()));
    module->add("MAXREPEAT", to_object(unbounded));
    module->add("MAXGROUPS", to_object(most_groups));
    return success;
}

}  // namespace

}  // namespace longhand::modules::regex

namespace longhand::modules {
extern constinit const objects::ModuleSpec sre_module = {"_sre", regex::functions, regex::populate};
}
