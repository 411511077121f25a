// `_stages`: each stage of the pipeline as plain data. The package `_course` prints it.
#include "runtime/modules/introspection/stages.hpp"

#include "grammar/token.hpp"
#include "objects/bytes/bytes.hpp"
#include "objects/core/native.hpp"
#include "objects/exceptions/exception.hpp"
#include "objects/float/text.hpp"
#include "objects/list/list.hpp"
#include "objects/module/module.hpp"
#include "runtime/compiler/compile.hpp"
#include "runtime/compiler/disassembly.hpp"
#include "runtime/compiler/front_end.hpp"
#include "runtime/compiler/scopes.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

// Null if a value is.
Ref<> record(std::initializer_list<std::pair<std::string_view, Ref<>>> fields) {
    Ref<Dict> result = Dict::make();
    for (const auto& [key, value] : fields) {
        if (!value) return failure;
        result->set_name(key, value);
    }
    return result;
}

template <class Items, class Convert>
Ref<> list_of(Items&& items, Convert convert) {
    Ref<List> list = List::make();
    for (const auto& item : items) {
        Ref<> value = convert(item);
        if (!value) return failure;
        list->append(std::move(value));
    }
    return list;
}

template <class Range>
Ref<> range_data(const Range& range) {
    return list_of(std::array{range.line, range.column, range.end_line, range.end_column},
                   [](int number) { return to_object(number); });
}

Ref<> field_data(const grammar::Node* node) { return node != nullptr ? tree_to_data(node) : Ref<>(none()); }
Ref<> field_data(int number) { return to_object(number); }
Ref<> field_data(grammar::Identifier text) { return text.empty() ? Ref<>(none()) : to_object(text); }

template <class Enumeration>
requires std::is_enum_v<Enumeration> Ref<> field_data(Enumeration value) { return to_object(name_of(value)); }

// What JSON cannot hold exactly in every language travels as text, under the name of its type.
Ref<> field_data(const grammar::Literal& literal) {
    using enum grammar::LiteralKind;
    switch (literal.kind) {
    case None: return none();
    case True:
    case False: return boolean(literal.kind == True);
    case Str: return to_object(literal.text);
    case Ellipsis: return record({{"ellipsis", none()}});
    case Float: return record({{"float", double_repr(literal.number)}});
    case Imaginary: return record({{"imaginary", double_repr(literal.number)}});
    case Bytes: return record({{"bytes", call_method(objects::Bytes::make(literal.text).get(), "hex")}});
    default:
        const Ref<LongObject> number = PyLong_FromString(literal.text.data(), nullptr, 0);
        if (!number || (number->fits_word() && number->word < std::int64_t{1} << 53)) return number;
        return record({{"int", long_to_text(number, 10)}});
    }
}

template <class T>
Ref<> field_data(grammar::Span<T> items) {
    return list_of(items, [](const T& item) { return field_data(item); });
}

// Gives the tokens up to the first error, and that error or None.
Ref<> tokens(Str* source, Str* filename) {
    const std::string text = std::string(source->view()) + (source->view().ends_with('\n') ? "" : "\n");
    if (text.find('\0') != std::string::npos || text.find('\r') != std::string::npos) {
        return raise(ValueError, "source code cannot contain null bytes or carriage returns");
    }
    std::vector<grammar::Warning> warnings;
    const grammar::TokenStream stream =
        grammar::filter(grammar::scan(compiler::unicode_tables(), text, warnings, std::pmr::new_delete_resource()),
                        grammar::Mode::file);
    const Ref<List> list = List::make();
    for (const grammar::Token& token : stream.tokens) {
        if (token.kind == grammar::INVALID || token_class(token) == nullptr) continue;
        list->append(record({{"kind", to_object(token_class(token))},
                             {"text", to_object(grammar::is_layout(token.kind) ? "" : token.text)},
                             {"range", range_data(token.range)}}));
    }
    if (!stream.error) return tuple_of(list, none());
    grammar::SyntaxError error = *stream.error;
    error.source_line = grammar::source_line(text, error.range.line);
    static_cast<void>(compiler::raise_syntax_error(error, filename));
    return tuple_of(list, take_exception());
}

template <auto present>
Ref<> from_tree(Str* source, Str* filename) {
    const grammar::ParseResult tree = compiler::parse(source->view());
    return tree.error ? compiler::raise_syntax_error(*tree.error, filename) : to_object(present(tree.root));
}

std::string tree_text(const grammar::Root* root) { return compiler::dump(root); }

Ref<> symbol_data(const compiler::Symbol* symbol) {
    constexpr const char* homes[] = {"register", "cell", "free", "global", "namespace"};
    const std::pair<const char*, bool> uses[] = {{"parameter", symbol->is_parameter},
                                                 {"bound", symbol->bound},
                                                 {"used", symbol->used},
                                                 {"annotated", symbol->annotated},
                                                 {"global", symbol->declared_global},
                                                 {"nonlocal", symbol->declared_nonlocal}};
    const Ref<List> flags = List::make();
    for (const auto& [word, applies] : uses) {
        if (applies) flags->append(to_object(word));
    }
    return record({{"name", to_object(symbol->name)},
                   {"home", to_object(homes[static_cast<int>(symbol->home)])},
                   {"flags", flags}});
}

// A flat list, in which each scope gives the index of its parent.
Ref<> scopes(Code* code) {
    constexpr const char* kinds[] = {"module", "class", "function", "comprehension", "type parameters"};
    const grammar::ParseResult tree = compiler::parse(code->source->view());
    if (tree.error) return compiler::raise_syntax_error(*tree.error, code->filename);
    std::optional<compiler::Scopes> analysed;
    try {
        analysed.emplace(tree.root, code->has(postpones_annotations));
    } catch (const compiler::Rejection& rejection) {
        return raise(SyntaxError, "{}", rejection.message);
    } catch (const compiler::Abandoned&) {
        return failure;
    }
    const compiler::Scopes& analysis = *analysed;
    compiler::Map<const void*, const grammar::Node*> openers;
    for (Vector<const grammar::Node*> waiting{tree.root}; !waiting.empty();) {
        const grammar::Node* node = waiting.back();
        waiting.pop_back();
        openers[analysis.find_opened_by(node)] = node;
        for_each_child(node, [&](const grammar::Node* child) { waiting.push_back(child); });
    }
    compiler::Map<const void*, std::size_t> indices;
    return list_of(analysis.all(), [&](const compiler::Scope& scope) {
        indices.emplace(&scope, indices.size());
        const grammar::Node* node = openers[&scope];
        std::string_view title;
        if (node != nullptr && node->is<grammar::ClassDef>()) title = node->as<grammar::ClassDef>()->name;
        if (node != nullptr && (node->is<grammar::FunctionDef>() || node->is<grammar::AsyncFunctionDef>()))
            title = node->as<grammar::FunctionDef>()->name;
        const bool has_place = node != nullptr && scope.parent != nullptr;
        return record({{"kind", to_object(kinds[static_cast<int>(scope.kind)])},
                       {"name", field_data(title)},
                       {"line", has_place ? to_object(node->line) : Ref<>(none())},
                       {"range", has_place ? range_data<grammar::Range>(*node) : Ref<>(none())},
                       {"parent", scope.parent != nullptr ? to_object(indices[scope.parent]) : Ref<>(none())},
                       {"symbols", list_of(scope.ordered, symbol_data)}});
    });
}

Ref<> index_or_none(std::int32_t index) { return index != compiler::no_operand ? to_object(index) : Ref<>(none()); }

Ref<> bytecode(Code* code) {
    if (!check_stack()) return failure;
    const compiler::Bytecode& body = compiler::bytecode_of(code);
    Vector<Code*> inner;
    for (Object* constant : code->constants->items()) {
        if (is<Code>(constant)) inner.push_back(as<Code>(constant));
    }
    const auto instruction_data = [&](const compiler::Instruction& instruction) {
        const compiler::Handler* handler = body.handler_of(&instruction);
        const SourceRange range = body.range_of(&instruction);
        return record({{"opcode", to_object(compiler::name_of(instruction.opcode))},
                       {"text", to_object(compiler::disassemble(code, instruction))},
                       {"line", to_object(range.line)},
                       {"range", range.is_empty() ? Ref<>(none()) : range_data(range)},
                       {"target", index_or_none(compiler::jump_target(code, instruction))},
                       {"handler", index_or_none(handler != nullptr ? handler->target : compiler::no_operand)}});
    };
    return record({{"name", code->qualified_name},
                   {"registers", to_object(code->register_count)},
                   {"instructions", list_of(body.instructions, instruction_data)},
                   {"functions", list_of(inner, bytecode)}});
}

Maybe<std::string> listing(Code* code) { return compiler::disassemble(code); }

Ref<Code> compile_tree(Object* data, Str* filename) {
    grammar::Arena arena(std::pmr::new_delete_resource());
    grammar::Root* root = tree_from_data(data, arena);
    return root != nullptr ? compiler::compile_tree(root, context().empty_string, filename) : failure;
}

constexpr Native functions[] = {
    function<tokens>("tokens"),
    function<from_tree<tree_to_data>>("tree"),
    function<from_tree<tree_text>>("tree_text"),
    function<scopes>("scopes"),
    function<bytecode>("bytecode"),
    function<listing>("listing"),
    function<compile_tree>("compile_tree"),
};

}  // namespace

const char* token_class(const grammar::Token& token) {
    switch (token.kind) {
    case grammar::FILE_INPUT: return nullptr;
    case grammar::END: return "ENDMARKER";
    case grammar::NEWLINE: return "NEWLINE";
    case grammar::INDENT: return "INDENT";
    case grammar::DEDENT: return "DEDENT";
    case grammar::NUMBER: return "NUMBER";
    case grammar::STRING: return "STRING";
    case grammar::FSTRING_START: return "FSTRING_START";
    case grammar::FSTRING_TEXT: return "FSTRING_MIDDLE";
    case grammar::FSTRING_END: return "FSTRING_END";
    default:
        return token.kind == grammar::NAME || (token.kind >= grammar::FALSE && token.kind <= grammar::TYPE) ? "NAME"
                                                                                                            : "OP";
    }
}

Ref<> tree_to_data(const grammar::Node* node) {
    if (!check_stack()) return failure;
    Ref<Dict> result = Dict::make();
    result->set_name("_type", to_object(name_of(node->kind)));
    const auto add = [&](std::string_view key, Ref<> value) {
        if (value) result->set_name(field_key(key), std::move(value));
    };
    visit(const_cast<grammar::Node*>(node), [&](auto& typed) {
        for_each_field(typed, [&](grammar::FieldInfo field, const auto& value) {
            if (!exception_pending()) add(field.name, field_data(value));
        });
    });
    if (exception_pending()) return failure;
    add("range", range_data<grammar::Range>(*node));
    return result;
}

// Its tokens, trees and listings are not on the counted heap, so a confined script must not have it.
extern constinit const ModuleSpec stages_module = {
    "_stages", functions, [](Module*) -> Status {
        const bool is_confined = context().heap.limit() < Heap::largest_limit && !vm::machine().may_use_files;
        return is_confined ? raise(ImportError, "_stages is not available under a host's limit on memory") : success;
    }};

}  // namespace longhand::modules
