#include "runtime/embed/binding/spelling.hpp"

#include <cmath>

#include "objects/type/descriptors.hpp"
#include "runtime/import/library.hpp"

namespace longhand::detail {

using namespace objects;

bool is_plain_name(std::string_view name) {
    constexpr std::string_view keywords =
        " False None True and as assert async await break class continue def del elif else except finally for from "
        "global if import in is lambda nonlocal not or pass raise return try while with yield ";
    const Ref<> answer = call_method(Str::make(name).get(), "isidentifier");
    static_cast<void>(take_exception());
    return answer.get() == boolean(true) && !importing::is_listed(name, keywords);
}

std::string Speller::qualified(const std::string& module, const std::string& name) {
    if (!is_for_stub_ || module == module_ || (module == "builtins" && !hidden.contains(name))) return name;
    return *imports.insert(module == "__main__" ? main_name_ : module).first + "." + name;
}

std::string Speller::class_name(Type* type) {
    const std::string name(qualified_name_of(type)->view());
    objects::Object* module = type->has(defined_in_python) ? own_member(type, "__module__") : nullptr;
    const std::string home(module != nullptr && is<Str>(module) ? as<Str>(module)->view() : "builtins");
    // A script can rename a class, and its text must not become code.
    for (const std::string& dotted : {home, name}) {
        for (std::size_t start = 0, end = 0; is_for_stub_ && end != std::string::npos; start = end + 1) {
            end = dotted.find('.', start);
            if (!is_plain_name(dotted.substr(start, end - start))) return qualified("typing", "Any");
        }
    }
    return qualified(home, name);
}

std::string Speller::list(const Form* const* parts, bool is_parameter, const char* separator) {
    std::string text;
    for (; *parts != nullptr; ++parts) text += (text.empty() ? "" : separator) + type(**parts, is_parameter);
    return text;
}

std::string Speller::type(const Form& form, bool is_parameter) {
    const ClassRecord* record = form.key != nullptr ? find_class(core_, form.key) : nullptr;
    if (record == nullptr) return unbound_type(form, is_parameter);
    const bool also_converts = is_parameter && form.kind != Kind::Class;
    return class_name(record->type) + (also_converts ? " | " + unbound_type(form, true) : "");
}

std::string Speller::unbound_type(const Form& form, bool is_parameter) {
    const bool is_full = core_.machine->has_full_library();
    const auto abstract = [&](const char* name) { return qualified("collections.abc", name); };
    const auto of_parts = [&](const std::string& name) { return name + "[" + list(form.parts, is_parameter) + "]"; };
    switch (form.kind) {
    case Kind::None: return "None";
    case Kind::Bool: return builtin("bool");
    case Kind::Int: return builtin("int");
    case Kind::Float: return builtin("float");
    case Kind::Text: return builtin("str");
    case Kind::Bytes: return builtin("bytes");
    case Kind::Buffer:
        if (!is_parameter) return form.parts != nullptr ? of_parts(builtin("list")) : builtin("memoryview");
        return is_for_stub_            ? qualified("typing", "Any")
               : form.parts != nullptr ? "a buffer or a sequence"
                                       : "a buffer";
    case Kind::Duration:
    case Kind::Moment:
        if (!is_full) return builtin("float");
        return qualified("datetime", form.kind == Kind::Moment ? "datetime" : "timedelta") +
               (is_parameter ? " | " + builtin("float") : "");
    case Kind::Path:
        if (is_parameter) return builtin("str") + " | " + qualified("os", "PathLike") + "[" + builtin("str") + "]";
        return is_full ? qualified("pathlib", "Path") : builtin("str");
    case Kind::Enum:
        return find_enum(core_, form.key) != nullptr ? class_name(find_enum(core_, form.key)->type) : builtin("int");
    // Few pointers that are returned can be null, and a script should not have to test them all.
    case Kind::Pointer: return list(form.parts, is_parameter) + (is_parameter ? " | None" : "");
    case Kind::Optional: return list(form.parts, is_parameter) + " | None";
    case Kind::Union: return list(form.parts, is_parameter, " | ");
    case Kind::List: return of_parts(is_parameter ? abstract("Iterable") : builtin("list"));
    case Kind::Set: return of_parts(is_parameter ? abstract("Iterable") : builtin("set"));
    case Kind::Dict: return of_parts(is_parameter ? abstract("Mapping") : builtin("dict"));
    case Kind::Tuple: return form.parts[0] != nullptr ? of_parts(builtin("tuple")) : builtin("tuple") + "[()]";
    case Kind::Iterator: return of_parts(abstract("Iterator"));
    case Kind::Awaitable: return abstract("Awaitable") + "[" + qualified("typing", "Any") + "]";
    case Kind::Callable: {
        if (form.parts == nullptr) return abstract("Callable") + "[..., " + qualified("typing", "Any") + "]";
        const bool ignores_result = is_parameter && form.parts[0]->kind == Kind::None;
        return abstract("Callable") + "[[" + list(form.parts + 1, !is_parameter) + "], " +
               (ignores_result ? builtin("object") : type(*form.parts[0], is_parameter)) + "]";
    }
    case Kind::Alias: return form.name != nullptr ? form.name : list(form.parts, is_parameter);
    default: return qualified("typing", "Any");
    }
}

std::string Speller::default_of(const HostFunction& function, std::size_t index) {
    objects::Object* value = function.defaults->at(index);
    const bool is_literal = value != nullptr && kinds::leaves.has(value->kind) &&
                            (!is<Float>(value) || std::isfinite(as<Float>(value)->value));
    const Ref<Str> text =
        is_literal && (!is_for_stub_ || cost_of(core_, value, function.parameter(index)) == 0) ? repr(value) : nullptr;
    static_cast<void>(take_exception());
    return text ? std::string(text->view()) : "...";
}

std::string Speller::signature(const HostFunction& function) {
    std::string text;
    std::set<std::string> used = {"self", "args", "kwargs"};
    const auto add = [&text](const std::string& piece) { text += (text.empty() ? "" : ", ") + piece; };
    const auto name_of = [&](std::size_t index) {
        const Str* given = static_cast<Str*>(function.names->at(index));
        return std::string(given != nullptr && is_plain_name(given->view()) ? given->view() : "");
    };
    // Whatever comes before a parameter with no name can only be given by position.
    std::size_t by_position = 0;
    const std::size_t positional = std::min({function.arity, function.rest_index, function.keywords_index});
    const std::size_t first = function.is_method && positional != 0 ? 1 : 0;
    for (std::size_t index = first; index < positional; ++index) {
        if (name_of(index).empty()) by_position = index + 1;
    }
    if (function.is_method) add("self");
    bool has_default = false;
    for (std::size_t index = first; index < function.arity; ++index) {
        const std::string annotation = ": " + type(function.parameter(index), true);
        if (index == function.rest_index || index == function.keywords_index) {
            add((index == function.rest_index ? "*args" : "**kwargs") + annotation);
            continue;
        }
        std::string name = name_of(index).empty() ? "arg" + std::to_string(index - first) : name_of(index);
        while (!used.insert(name).second) name += "_";
        has_default = function.defaults->at(index) != nullptr || (has_default && index < positional);
        add(name + annotation + (has_default ? " = " + default_of(function, index) : ""));
        if (index + 1 == by_position) add("/");
    }
    return "(" + text + ") -> " + type(function.result(), false);
}

}  // namespace longhand::detail
