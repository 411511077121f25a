// `_warnings`: decides whether a warning is shown. The filters and the showing belong to the module `warnings`, which
// is imported only when there is something to show, so an ignored warning costs little.
#include "objects/list/list.hpp"
#include "objects/module/state.hpp"
#include "runtime/import/importer.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::modules {

using namespace objects;
using vm::machine;

namespace {

// Where a warning is said to come from.
struct Origin {
    Ref<> filename, line, module, registry;
};

Ref<List> default_filters() {
    Ref<List> filters = List::make();
    filters->append(tuple_of("default", none(), exception_type(DeprecationWarning), "__main__", 0));
    for (const ErrorKind kind : {DeprecationWarning, PendingDeprecationWarning, ImportWarning, ResourceWarning})
        filters->append(tuple_of("ignore", none(), exception_type(kind), none(), 0));
    return filters;
}

Object* own_filters() { return kept("warnings.filters", default_filters); }
Object* own_once_registry() {
    return kept("warnings.onceregistry", [] { return Dict::make(); });
}
Object* own_default_action() {
    return kept("warnings.defaultaction", [] { return Str::make("default"); });
}
Object* filters_version() {
    return kept("warnings.version", [] { return to_object(0); });
}

void filters_mutated() {
    Ref<> next = to_object(as<LongObject>(filters_version())->word + 1);
    kept("warnings.version") = std::move(next);
}

// Scripts replace these in `warnings`. If one is deleted there, the last that was seen still holds.
template <class T>
Ref<T> setting(const char* key, Object* last_seen) {
    Object* module = machine().modules->get_name("warnings");
    const Ref<> given = module != nullptr ? find_attribute(module, key) : nullptr;
    if (!given) return exception_pending() ? nullptr : as<T>(last_seen);
    if (!is<T>(given))
        return raise(TypeError, "warnings.{} must be a {}, not '{}'", key, T::spec.name, type_name(given));
    kept(std::string("warnings.") + key) = given;
    return as<T>(given);
}

// A pattern is None for anything, a str for exactly that, or a regular expression.
Maybe<bool> pattern_matches(Object* pattern, Object* text) {
    if (is_none(pattern)) return true;
    if (pattern->kind == Kind::Str) return same_or_equal(pattern, text);
    const Ref<> match = call_method(pattern, "match", {text});
    return match ? is_true(match) : failure;
}

Ref<Str> action_for(Object* category, Object* text, const Origin& origin) {
    const Ref<List> filters = setting<List>("filters", own_filters());
    for (std::size_t index = 0; filters && index < filters->size; ++index) {
        const Ref<Tuple> filter = as<Tuple>(filters->at(index));
        if (!filter || filter->size != 5) return raise(ValueError, "warnings.filters item {} isn't a 5-tuple", index);
        if (!is<Str>(filter->at(0)))
            return raise(TypeError, "action must be a string, not '{}'", type_name(filter->at(0)));
        const Maybe<std::int64_t> line = to_word(filter->at(4));
        Maybe<bool> applies = line.failed() ? failure : is_subclass(category, filter->at(2));
        if (!applies.failed() && *applies) applies = pattern_matches(filter->at(1), text);
        if (!applies.failed() && *applies) applies = pattern_matches(filter->at(3), origin.module);
        if (applies.failed()) return failure;
        if (*applies && (*line == 0 || *line == as<LongObject>(origin.line)->word)) return as<Str>(filter->at(0));
    }
    return filters ? setting<Str>("defaultaction", own_default_action()) : nullptr;
}

// A registry forgets everything when the filters change.
Maybe<bool> was_seen(Dict* registry, const Ref<Tuple>& key, bool notes_it) {
    if (registry->get_name("version") != filters_version()) {
        registry->clear();
        registry->set_name("version", filters_version());
    }
    const Maybe<Object*> mark = registry->find(key);
    const Maybe<bool> is_marked = mark.failed() ? failure : *mark != nullptr ? is_true(Ref(*mark).get()) : false;
    if (is_marked.failed() || *is_marked || !notes_it) return is_marked;
    return registry->set(key, boolean(true)) ? Maybe<bool>(false) : failure;
}

Status show(Object* warning, Object* category, const Origin& origin, Object* source) {
    const Ref<> module = import_module("warnings");
    const Ref<> message = module
                              ? call_method(module, "WarningMessage",
                                            {warning, category, origin.filename, origin.line, none(), none(), source})
                              : nullptr;
    return Status(message && call_method(module, "_showwarnmsg", {message}));
}

bool is_warning(Object* object) { return is_subtype(object->type(), exception_type(Warning)); }

Status issue(Object* message, Object* given_category, const Origin& origin, Object* source) {
    if (is_none(origin.module)) return success;  // The interpreter is being taken apart.
    const Ref<> category = is_warning(message) ? message->type() : given_category;
    const Ref<> text = is_warning(message) ? Ref<>(str(message)) : Ref(message);
    const Ref<> warning = is_warning(message) ? Ref(message) : call(category, {message});
    if (!text || !warning) return failure;
    Dict* registry = as<Dict>(origin.registry);
    const Ref<Tuple> key = tuple_of(text, category, origin.line);
    Maybe<bool> is_old = registry != nullptr ? was_seen(registry, key, false) : false;
    if (is_old.failed() || *is_old) return Status(!is_old.failed());
    const Ref<Str> action = action_for(category, text, origin);
    if (!action) return failure;
    if (action->view() == "ignore") return success;
    if (action->view() == "error") return raise_object(warning);
    if (!importing::is_listed(action->view(), " always all default module once "))
        return raise(RuntimeError, "Unrecognized action ({}) in warnings.filters", Repr{action});
    if (registry != nullptr && !action->view().starts_with("al") && !registry->set(key, boolean(true))) return failure;
    if (action->view() == "once") {
        const Ref<Dict> seen = registry != nullptr ? Ref(registry) : setting<Dict>("onceregistry", own_once_registry());
        is_old = seen ? was_seen(seen, tuple_of(text, category), true) : failure;
    } else if (action->view() == "module" && registry != nullptr) {
        is_old = was_seen(registry, tuple_of(text, category, 0), true);
    }
    return is_old.failed() ? failure : *is_old ? success : show(warning, category, origin, source);
}

bool is_part_of_importing(const vm::Frame* frame) {
    const std::string_view file = importing::path_in_library(frame->code->filename->view()).value_or("");
    return file.starts_with("importlib/_bootstrap") || file == "_import_protocol.py";
}

Origin find_origin(std::int64_t level, Objects skipped_prefixes) {
    const auto is_skipped = [&](const vm::Frame* frame) {
        return is_part_of_importing(frame) || std::ranges::any_of(skipped_prefixes, [&](Object* prefix) {
                   return frame->code->filename->view().starts_with(as<Str>(prefix)->view());
               });
    };
    const vm::Frame* frame = machine().frame;
    const bool skips = frame->code != nullptr && !is_part_of_importing(frame);
    while (--level > 0 && frame->code != nullptr) {
        do frame = frame->caller;
        while (skips && frame->code != nullptr && is_skipped(frame));
    }
    const bool exists = frame->code != nullptr;
    Dict* globals = exists ? frame->function()->globals : machine().sys->globals;
    if (globals->get_name("__warningregistry__") == nullptr) globals->set_name("__warningregistry__", Dict::make());
    Object* module = globals->get_name(name(Name::name_));
    return {exists ? frame->code->filename : Str::make("<sys>"), to_object(exists ? frame->line() : 0),
            module != nullptr && (is_none(module) || is<Str>(module)) ? Ref(module) : Ref<>(Str::make("<string>")),
            globals->get_name("__warningregistry__")};
}

Status warn_at_level(Object* message, NoneOr<Object*> given_category, Optional<std::int64_t> level,
                     Optional<Object*> source, Optional<Tuple*> skipped_prefixes) {
    Object* category = is_warning(message) ? message->type() : given_category.value_or(exception_type(UserWarning));
    if (!is<Type>(category) || !is_subtype(as<Type>(category), exception_type(Warning)))
        return raise(TypeError, "category must be a Warning subclass, not '{}'", type_name(category));
    const Objects prefixes = skipped_prefixes ? (*skipped_prefixes)->items() : Objects();
    for (Object* prefix : prefixes) {
        if (!is<Str>(prefix)) return raise(TypeError, "Found non-str '{}' in skip_file_prefixes.", type_name(prefix));
    }
    const Origin origin = find_origin(std::max<std::int64_t>(level.value_or(1), prefixes.empty() ? 1 : 2), prefixes);
    return issue(message, category, origin, source.value_or(none()));
}

Status warn_explicit(Object* message, Object* category, Str* filename, std::int64_t line, Optional<Object*> module,
                     Optional<Object*> registry, NoneOr<Object*> globals, Optional<Object*> source) {
    if (registry && !is_none(*registry) && !is<Dict>(*registry))
        return raise(TypeError, "'registry' must be a dict or None");
    if (globals && !is<Dict>(*globals))
        return raise(TypeError, "module_globals must be a dict, not '{}'", type_name(*globals));
    std::string_view stem = filename->size != 0 ? filename->view() : "<unknown>";
    if (stem.ends_with(".py")) stem.remove_suffix(3);
    const Origin origin = {filename, to_object(line), module ? Ref(*module) : Ref<>(Str::make(stem)),
                           registry.value_or(none())};
    return issue(message, category, origin, source.value_or(none()));
}

constexpr Native functions[] = {
    function<filters_mutated>("_filters_mutated"),
    function<warn_at_level>("warn", "message category stacklevel source * skip_file_prefixes"),
    function<warn_explicit>("warn_explicit", "message category filename lineno module registry module_globals source"),
};

Status populate(Module* module) {
    module->add("filters", own_filters());
    module->add("_onceregistry", own_once_registry());
    module->add("_defaultaction", own_default_action());
    return success;
}

}  // namespace

extern constinit const ModuleSpec warnings_module = {"_warnings", functions, populate};

}  // namespace longhand::modules
