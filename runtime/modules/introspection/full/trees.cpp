// `_trees`: the parser's tree as instances of the classes in `_ast`, which are made from the schema that this gives.
#include "runtime/modules/introspection/full/trees.hpp"

#include "objects/bytes/bytes.hpp"
#include "objects/complex/complex.hpp"
#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "objects/module/module.hpp"
#include "objects/type/attributes.hpp"
#include "runtime/compiler/compile.hpp"
#include "runtime/compiler/front_end.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

// A row is the class's name, its base's, and the C++ type, the name and the optionality of each field.
Ref<List> schema() {
    struct Field {
        const char *type, *name;
        bool is_optional;
    };
    Ref<List> rows = List::make();
    const auto add = [&](const char* title, const char* base, std::initializer_list<Field> fields) {
        const Ref<List> described = List::make();
        for (const Field& field : fields)
            described->append(tuple_of(field.type, field_key(field.name), field.is_optional));
        rows->append(tuple_of(title, base, described));
    };
#define NODE(Struct, python_name, Base, fields) add(python_name, #Base, {fields});
#define VARIANT(Struct, Original) add(#Struct, #Original, {});
#define FIELD(Type, name) {#Type, #name, false},
#define OPTIONAL(Type, name) {#Type, #name, true},
#include "grammar/nodes.def"
    return rows;
}

class TreeWriter {
public:
    explicit TreeWriter(Dict* classes) : classes_(classes) {}

    Ref<> convert(const grammar::Node* node) {
        if (node == nullptr) return none();
        Ref<> result = check_stack(" during ast construction") ? blank(name_of(node->kind)) : nullptr;
        if (!result) return failure;
        const auto set = [&](std::string_view key, const Ref<>& value) {
            if (value) set_own_attribute(result, intern(key).get(), value);
        };
        visit(const_cast<grammar::Node*>(node), [&](auto& typed) {
            for_each_field(typed, [&](grammar::FieldInfo field, const auto& value) {
                if (!exception_pending()) set(field_key(field.name), convert(value));
            });
        });
        if (exception_pending()) return failure;
        if (node->is<grammar::Module>()) set("type_ignores", List::make());
        if (!has_position(node->kind)) return result;
        const int numbers[] = {node->line, node->column, node->end_line, node->end_column};
        for (std::size_t index = 0; index < std::size(numbers); ++index)
            set(position_keys[index], to_object(numbers[index]));
        return result;
    }

private:
    Ref<> blank(std::string_view title) const {
        Object* found = classes_->get_name(title);
        auto* type = found != nullptr ? as<Type>(found) : nullptr;
        if (type != nullptr && type->native == &Object::spec && type->has(has_dictionary)) return Instance::make(type);
        return raise(TypeError, "_ast.{} is not a class of nodes", title);
    }

    static Ref<> convert(int number) { return to_object(number); }
    static Ref<> convert(grammar::Identifier text) { return text.empty() ? Ref<>(none()) : intern(text); }

    // As in CPython, each operator and context is one shared instance.
    template <class Enumeration>
    requires std::is_enum_v<Enumeration> Ref<> convert(Enumeration value) {
        if (Object* known = singletons_->get_name(name_of(value))) return known;
        Ref<> made = blank(name_of(value));
        if (made) singletons_->set_name(name_of(value), made);
        return made;
    }

    static Ref<> convert(const grammar::Literal& literal) {
        using Form = grammar::LiteralKind;
        switch (literal.kind) {
        case Form::None: return none();
        case Form::True:
        case Form::False: return boolean(literal.kind == Form::True);
        case Form::Ellipsis: return ellipsis();
        case Form::Int: return PyLong_FromString(literal.text.data(), nullptr, 0);
        case Form::Float: return to_object(literal.number);
        case Form::Imaginary: return Complex::make(0, literal.number);
        case Form::Str: return Str::make(literal.text);
        case Form::Bytes: break;
        }
        return Bytes::make(literal.text);
    }

    template <class T>
    Ref<> convert(grammar::Span<T> items) {
        Ref<List> list = List::with_room(items.size());
        for (const T& item : items) {
            Ref<> value = convert(item);
            if (!value) return failure;
            list->append(std::move(value));
        }
        return list;
    }

    Dict* classes_;
    Ref<Dict> singletons_ = Dict::make();
};

Ref<Dict> node_classes() {
    const Ref<> module = import_module("_ast");
    if (module && !is<Module>(module)) return raise(TypeError, "_ast is not a module");
    return module ? as<Module>(module)->globals : nullptr;
}

compiler::Mode mode_from(std::int64_t number) {
    return static_cast<compiler::Mode>(std::clamp<std::int64_t>(number, 0, 2));
}

Ref<> parse(Str* source, Str* filename, std::int64_t mode) {
    const Ref<Dict> classes = node_classes();
    if (!classes) return failure;
    compiler::CountedMemory memory;
    const grammar::ParseResult tree = compiler::parse(source->view(), mode_from(mode), &memory);
    if (tree.error) return compiler::raise_syntax_error(*tree.error, filename);
    return compiler::report_warnings(tree.warnings, filename) ? TreeWriter(classes).convert(tree.root) : nullptr;
}

Ref<Code> compile(Object* tree, Str* filename, std::int64_t mode, std::int64_t flags, std::int64_t level) {
    const Ref<Dict> classes = node_classes();
    if (!classes) return failure;
    compiler::CountedMemory memory;
    grammar::Arena arena(&memory);
    grammar::Root* root = tree_from_nodes(tree, mode_from(mode), classes, arena);
    return root != nullptr
               ? compiler::compile_tree(root, context().empty_string, filename, flags, static_cast<int>(level))
               : failure;
}

// For a prompt that is written in Python: whether more lines could make the source valid, or add to its last block.
bool is_incomplete(Str* source, std::int64_t mode, bool needs_blank_line) {
    compiler::CountedMemory memory;
    const std::string_view text = source->view();
    const grammar::ParseResult tree = compiler::parse(text, mode_from(mode), &memory);
    if (tree.error) return tree.error->incomplete;
    if (!needs_blank_line || text.ends_with('\n') || tree.root->is<grammar::ExpressionRoot>()) return false;
    const bool is_single = tree.root->is<grammar::Interactive>();
    const grammar::Statements body =
        is_single ? tree.root->as<grammar::Interactive>()->body : tree.root->as<grammar::Module>()->body;
    if (body.empty()) return false;
    bool has_block = body.back()->is<grammar::Match>();
    visit(body.back(), [&](auto& typed) {
        has_block |= requires { typed.body; };
    });
    return has_block && (is_single || body.back()->end_line != body.back()->line);
}

constexpr Native functions[] = {function<schema>("schema"), function<parse>("parse"), function<compile>("compile"),
                                function<is_incomplete>("is_incomplete")};

}  // namespace

extern constinit const ModuleSpec trees_module = {"_trees", functions};

}  // namespace longhand::modules
