// `_internals`: what the library needs of the object model and the language does not show.
#include "objects/codecs/codecs.hpp"
#include "objects/core/native.hpp"
#include "objects/dict/dict.hpp"
#include "objects/list/list.hpp"
#include "objects/memory/weak_reference.hpp"
#include "objects/module/module.hpp"
#include "objects/type/classes.hpp"
#include "objects/type/generic_alias.hpp"
#include "objects/unicode/unicode.hpp"
#include "runtime/traceback/excerpt.hpp"
#include "runtime/traceback/report.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

Ref<List> weak_references_to(Object* referent) {
    Ref<List> found = List::make();
    for (WeakReference* reference = first_weak_reference(referent); reference != nullptr; reference = reference->next) {
        if (reference->references != 0) found->append(reference);
    }
    return found;
}

bool is_defined_in_python(Type* type) { return type->has(defined_in_python); }

Ref<> character_named(std::string_view name) {
    const std::optional<char32_t> code = unicode::find_by_name(name);
    return code ? Str::from_character(*code) : Ref<>(none());
}

Ref<Str> excerpt(std::string_view source, std::int64_t line, std::int64_t column, std::int64_t end_line,
                 std::int64_t end_column) {
    const auto narrow = [](std::int64_t number) {
        return static_cast<int>(std::clamp<std::int64_t>(number, 0, INT32_MAX));
    };
    return Str::make(traceback::excerpt(source, {narrow(line), narrow(column), narrow(end_line), narrow(end_column)}));
}

template <Text (*describe)(ExceptionObject*)>
Ref<Str> description(ExceptionObject* exception) {
    return Str::make(describe(exception));
}

constexpr Native internal_functions[] = {function<excerpt>("excerpt"),
                                         function<description<traceback::format_exception>>("format_report"),
                                         function<description<traceback::format_conclusion>>("format_conclusion"),
                                         function<character_named>("character_named"),

                                         function<weak_references_to>("weak_references_to"),
                                         function<set_pattern_kind>("set_pattern_kind", "type is_mapping"),
                                         function<union_with_alias>("union_with_alias"),
                                         function<is_defined_in_python>("is_defined_in_python")};

Status populate_internals(Module* module) {
    module->add_type(WeakReference::spec);
    return success;
}

}  // namespace

extern constinit const ModuleSpec internals_module = {"_internals", internal_functions, populate_internals};

}  // namespace longhand::modules
