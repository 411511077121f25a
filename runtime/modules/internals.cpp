// `gc`, and `_internals`: what the library needs of the object model and the language does not show.
#include "objects/codecs/codecs.hpp"
#include "objects/collector.hpp"
#include "objects/dict.hpp"
#include "objects/list.hpp"
#include "objects/module.hpp"
#include "objects/native.hpp"
#include "objects/unicode/unicode.hpp"
#include "objects/weak_reference.hpp"
#include "runtime/vm/excerpt.hpp"
#include "runtime/vm/report.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

// ---- _internals ----

Ref<List> weak_references_to(Object* referent) {
    Ref<List> found = List::make();
    for (WeakReference* reference = first_weak_reference(referent); reference != nullptr; reference = reference->next) {
        if (reference->references != 0) found->append(reference);
    }
    return found;
}

// Lets instances of a class and its subclasses match sequence patterns, or mapping patterns.
void set_pattern_kind(Type* type, bool is_mapping) {
    if (!type->has(defined_in_python) || type->native == &Str::spec) return;
    type->type_flags &= ~(matches_sequence | matches_mapping);
    type->type_flags |= is_mapping ? matches_mapping : matches_sequence;
    for (Type* subclass : type->subclasses) {
        if (!subclass->has(matches_sequence) && !subclass->has(matches_mapping)) set_pattern_kind(subclass, is_mapping);
    }
}

bool is_defined_in_python(Type* type) { return type->has(defined_in_python); }

Ref<> character_named(std::string_view name) {
    const std::optional<char32_t> code = unicode::find_by_name(name);
    return code ? Str::from_character(*code) : Ref<>(none());
}

// The text of as many bytes as make whole characters, and how many that is.
Ref<Tuple> decode_prefix(Bytes* bytes, std::string_view encoding_name, std::string_view errors) {
    const Maybe<Encoding> encoding = lookup_encoding(encoding_name);
    std::size_t consumed = 0;
    const Ref<Str> text = encoding.failed() ? nullptr : decode(bytes->view(), *encoding, errors, &consumed);
    return text ? tuple_of(text, consumed) : nullptr;
}

Ref<Str> excerpt(std::string_view source, std::int64_t line, std::int64_t column, std::int64_t end_line,
                 std::int64_t end_column) {
    const auto narrow = [](std::int64_t number) {
        return static_cast<int>(std::clamp<std::int64_t>(number, 0, INT32_MAX));
    };
    return Str::make(vm::excerpt(source, {narrow(line), narrow(column), narrow(end_line), narrow(end_column)}));
}

template <Text (*describe)(ExceptionObject*)>
Ref<Str> description(ExceptionObject* exception) {
    return Str::make(describe(exception));
}

constexpr Native internal_functions[] = {function<excerpt>("excerpt"),
                                         function<description<vm::format_exception>>("format_report"),
                                         function<description<vm::format_conclusion>>("format_conclusion"),
                                         function<character_named>("character_named"),
                                         function<decode_prefix>("decode_prefix"),
                                         function<weak_references_to>("weak_references_to"),
                                         function<set_pattern_kind>("set_pattern_kind", "type is_mapping"),
                                         function<is_defined_in_python>("is_defined_in_python")};

Status populate_internals(Module* module) {
    module->add_type(WeakReference::spec);
    return success;
}

// ---- gc ----

// There is one generation, so every collection is a full one.
Maybe<std::size_t> collect(Optional<std::int64_t> generation) {
    if (generation && (*generation < 0 || *generation > 2)) return raise(ValueError, "invalid generation");
    return collect_cycles();
}

template <bool enabled>
void switch_collector() {
    context().collector_enabled = enabled;
}

bool is_enabled() { return context().collector_enabled; }
bool is_tracked(Object* object) { return is_container(object); }
bool is_finalized(Object* object) { return (object->flags & finalized) != 0; }

// Whether a script could reach all that this container holds in some other way.
bool has_no_private_parts(const Object* object) {
    const Kind layout = object->layout;
    return layout <= Kind::Method || layout == Kind::Instance || layout == Kind::Module ||
           object->type()->native->slots.set_item != nullptr;
}

// Native code trusts its private stores, and may have left them half filled, so a script gets only a copy.
Ref<> copy_of_store(Object* part) {
    if (part->kind == Kind::Dict) return as<Dict>(part)->copy();
    if (part->kind != Kind::List && part->kind != Kind::Tuple) return part;
    Ref<List> items = List::make();
    for (Object* item : part->kind == Kind::List ? as<List>(part)->items() : as<Tuple>(part)->items()) {
        if (item != nullptr) items->append(item);
    }
    return part->kind == Kind::List ? Ref<>(items) : Ref<>(Tuple::make(items->items()));
}

Ref<List> referents(Objects objects) {
    struct Gatherer final : Visitor {
        void keep(Object* referent) override { found->append(referent); }
        void visit(Ref<>& field) override { found->append(copies_stores ? copy_of_store(field) : field); }
        bool copies_stores = false;
        Ref<List> found = List::make();
    } gatherer;
    for (Object* object : objects) {
        gatherer.copies_stores = !has_no_private_parts(object);
        if (is_container(object)) visit_references(object, gatherer);
    }
    return gatherer.found;
}

constexpr Native collector_functions[] = {
    function<collect>("collect", "generation"),   function<switch_collector<true>>("enable"),
    function<switch_collector<false>>("disable"), function<is_enabled>("isenabled"),
    function<is_tracked>("is_tracked"),           function<is_finalized>("is_finalized"),
    function<referents>("get_referents")};

// Nothing is ever uncollectable.
Status populate_collector(Module* module) {
    module->add("garbage", List::make());
    return success;
}

}  // namespace

extern constinit const ModuleSpec internals_module = {"_internals", internal_functions, populate_internals};
extern constinit const ModuleSpec gc_module = {"gc", collector_functions, populate_collector};

}  // namespace longhand::modules
