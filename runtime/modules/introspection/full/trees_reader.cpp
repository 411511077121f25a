// Builds a tree from the objects of Python's `ast`. A script has made them, so they may hold anything.
#include "objects/bytes/bytes.hpp"
#include "objects/complex/complex.hpp"
#include "objects/core/native.hpp"
#include "objects/dict/dict.hpp"
#include "objects/list/list.hpp"
#include "runtime/compiler/counted_containers.hpp"
#include "runtime/modules/introspection/full/trees.hpp"

namespace longhand::modules {

using namespace objects;
namespace ast = grammar;

namespace {

// A Python exception is pending.
struct Refused {};

template <class... Pieces>
[[noreturn]] void refuse(ErrorKind kind, std::string_view pattern, const Pieces&... pieces) {
    static_cast<void>(raise(kind, pattern, pieces...));
    throw Refused{};
}

template <class T>
constexpr std::string_view python_name() {
    if constexpr (requires { T::node_name; }) {
        return T::node_name;
    } else {
        return std::is_same_v<T, ast::Statement>    ? "stmt"
               : std::is_same_v<T, ast::Expression> ? "expr"
               : std::is_same_v<T, ast::Pattern>    ? "pattern"
                                                    : "type_param";
    }
}

class NodeReader {
public:
    NodeReader(Dict* classes, ast::Arena& arena) : classes_(classes), arena_(arena) {}

    template <class T>
    void read(Object* object, T*& node) {
        const std::optional<ast::Kind> kind = kind_of(object);
        if (std::is_base_of_v<ast::Root, T> && (!kind || !derives_from<T>(*kind)))
            refuse(TypeError, "expected {} node, got {}", python_name<T>(), type_name(object));
        if (!kind || !derives_from<T>(*kind))
            refuse(TypeError, "expected some sort of {}, but got {}", python_name<T>(), Repr{object});
        node = static_cast<T*>(read_node(object, *kind));
    }

private:
    bool is_node_of(Object* object, std::string_view title) const {
        Object* type = classes_->get_name(title);
        return type != nullptr && is<Type>(type) && is_subtype(object->type(), as<Type>(type));
    }

    std::optional<ast::Kind> kind_of(Object* object) {
        if (const auto known = kinds_.find(object->type()); known != kinds_.end()) return known->second.second;
        for (const ast::Kind kind : all_kinds) {
            if (!is_node_of(object, name_of(kind))) continue;
            kinds_.emplace(object->type(), std::pair(Ref(object->type()), kind));
            return kind;
        }
        return std::nullopt;
    }

    static Ref<> attribute(Object* object, std::string_view key) {
        Ref<> value = find_attribute(object, key);
        if (exception_pending()) throw Refused{};
        return value;
    }

    ast::Node* read_node(Object* object, ast::Kind kind) {
        context().tick();
        // As in the parser, a chain of `elif` branches does not count toward the height.
        const bool is_link = std::exchange(in_lone_else_, false) && kind == ast::Kind::If;
        if (!check_stack(" while traversing a tree")) throw Refused{};
        if ((height_ += is_link ? 0 : 1) > ast::max_tree_height)
            refuse(RecursionError, "maximum recursion depth exceeded while traversing a tree");
        ast::Node* node = make_node(kind, arena_);
        if (has_position(kind)) read_position(object, *node);
        const Ref<> constant = kind == ast::Kind::Constant ? attribute(object, "value") : nullptr;
        if (constant) {
            node = read_constant(constant, *node);
        } else {
            visit(node, [&](auto& typed) {
                for_each_field(typed,
                               [&](ast::FieldInfo field, auto& value) { read_field(object, node, field, value); });
            });
            if (const char* rule = broken_rule(node)) refuse(ValueError, "{} {}", name_of(kind), rule);
        }
        height_ -= is_link ? 0 : 1;
        return node;
    }

    void read_position(Object* object, ast::Node& node) {
        int* const numbers[] = {&node.line, &node.column, &node.end_line, &node.end_column};
        for (std::size_t index = 0; index < std::size(numbers); ++index) {
            const Ref<> value = attribute(object, position_keys[index]);
            if (index >= 2 && (!value || is_none(value))) {
                *numbers[index] = *numbers[index - 2];
            } else if (!value) {
                refuse(TypeError, "required field \"{}\" missing from {}", position_keys[index], name_of(node.kind));
            } else {
                read(value, *numbers[index]);
            }
        }
        if (node.line > node.end_line)
            refuse(ValueError, "AST node line range ({}, {}) is not valid", node.line, node.end_line);
    }

    template <class T>
    void read_field(Object* object, const ast::Node* node, ast::FieldInfo field, T& value) {
        constexpr bool is_list = requires { typename T::element_type; };
        const std::string_view key = field_key(field.name);
        const Ref<> given = attribute(object, key);
        const bool may_be_absent = field.optional || key == "level";
        if (!given ? is_list || may_be_absent : is_none(given) && may_be_absent) return;
        if (!given) refuse(TypeError, "required field \"{}\" missing from {}", key, name_of(node->kind));
        if (is_list && !is<List>(given)) {
            refuse(TypeError, "{} field \"{}\" must be a list, not a {}", name_of(node->kind), key, type_name(given));
        }
        if (is_none(given) && !std::is_same_v<T, ast::Literal>)
            refuse(ValueError, "field '{}' is required for {}", key, name_of(node->kind));
        allows_gaps_ = key == "kw_defaults" || (key == "keys" && node->is<ast::Dict>());
        in_lone_else_ = node->is<ast::If>() && key == "orelse" && is<List>(given) && as<List>(given)->size == 1;
        read(given, value);
    }

    template <class T>
    void read(Object* object, ast::Span<T>& items) {
        const Ref<Tuple> steady = Tuple::make(as<List>(object)->items());
        items = arena_.array<T>(steady->size);
        const bool allows_gaps = allows_gaps_;
        for (std::size_t index = 0; index < items.size(); ++index) {
            if (!is_none(steady->at(index))) {
                read(steady->at(index), items[index]);
            } else if (!allows_gaps) {
                refuse(ValueError, "None disallowed in this list of nodes");
            }
        }
    }

    template <class Enumeration>
    requires std::is_enum_v<Enumeration>
    void read(Object* object, Enumeration& value) {
        for (int index = 0; index <= static_cast<int>(last_of(value)); ++index) {
            value = static_cast<Enumeration>(index);
            if (is_node_of(object, name_of(value))) return;
        }
        refuse(TypeError, "expected some sort of operator or context, but got {}", Repr{object});
    }

    static void read(Object* object, int& number) {
        constexpr int largest = 1 << 29;
        const auto* given = as<LongObject>(object);
        if (given == nullptr || !given->fits_word() || given->word < -largest || given->word > largest)
            refuse(ValueError, "invalid integer value: {}", Repr{object});
        number = static_cast<int>(given->word);
    }

    // Any text will do, as in CPython, but for the names that the compiler gives its own variables.
    void read(Object* object, ast::Identifier& text) {
        if (!is<Str>(object)) refuse(TypeError, "AST identifier must be of type str");
        text = arena_.copy(as<Str>(object)->view());
        if (text.empty() || text == ".0" || text == ".namespace" || text == ".type_parameters")
            refuse(ValueError, "{} cannot be an identifier", Repr{object});
    }

    void read(Object* value, ast::Literal& literal) {
        using Form = ast::LiteralKind;
        if (value->kind == Kind::Bool) {
            literal.kind = value == boolean(true) ? Form::True : Form::False;
        } else if (is_exactly<LongObject>(value)) {
            const Ref<Str> text = long_to_text(as<LongObject>(value), 10);
            if (!text) throw Refused{};
            literal = {Form::Int, arena_.copy(text->view())};
        } else if (value->kind == Kind::Float) {
            literal = {Form::Float, {}, as<Float>(value)->value};
        } else if (value->kind == Kind::Complex) {
            literal = {Form::Imaginary, {}, as<Complex>(value)->value.imag()};
        } else if (value->kind == Kind::Str) {
            literal = {Form::Str, arena_.copy(as<Str>(value)->view())};
        } else if (is_exactly<Bytes>(value)) {
            literal = {Form::Bytes, arena_.copy(as<Bytes>(value)->view())};
        } else if (is_none(value) || value == ellipsis()) {
            literal.kind = is_none(value) ? Form::None : Form::Ellipsis;
        } else {
            refuse(TypeError, "got an invalid type in Constant: {}", type_name(value));
        }
    }

    template <class T>
    T* make_at(const ast::Range& range) {
        ast::Node* node = make_node(T::node_kind, arena_);
        static_cast<ast::Range&>(*node) = range;
        return node->as<T>();
    }

    // What no literal can spell becomes an expression that the compiler folds.
    ast::Expression* read_constant(Object* value, const ast::Range& range) {
        if (!check_stack()) throw Refused{};
        if (value->kind == Kind::Tuple) {
            auto* tuple = make_at<ast::Tuple>(range);
            tuple->elts = arena_.array<ast::Expression*>(as<Tuple>(value)->size);
            for (std::size_t index = 0; index < tuple->elts.size(); ++index)
                tuple->elts[index] = read_constant(as<Tuple>(value)->at(index), range);
            return tuple;
        }
        auto* constant = make_at<ast::Constant>(range);
        read(value, constant->value);
        if (value->kind != Kind::Complex || as<Complex>(value)->value.real() == 0) return constant;
        auto* sum = make_at<ast::BinOp>(range);
        sum->left = read_constant(Float::make(as<Complex>(value)->value.real()).get(), range);
        sum->op = ast::Operator::Add;
        sum->right = constant;
        return sum;
    }

    Dict* classes_;
    ast::Arena& arena_;
    compiler::Map<Type*, std::pair<Ref<Type>, ast::Kind>> kinds_;
    int height_ = 0;
    bool allows_gaps_ = false, in_lone_else_ = false;  // These describe the field that is being read.
};

template <class T>
ast::Root* read_root(Object* node, NodeReader reader) {
    T* root = nullptr;
    reader.read(node, root);
    return root;
}

}  // namespace

ast::Root* tree_from_nodes(Object* node, ast::Mode mode, Dict* classes, ast::Arena& arena) {
    try {
        if (mode == ast::Mode::eval) return read_root<ast::ExpressionRoot>(node, {classes, arena});
        return mode == ast::Mode::file ? read_root<ast::Module>(node, {classes, arena})
                                       : read_root<ast::Interactive>(node, {classes, arena});
    } catch (const Refused&) {
        return nullptr;
    }
}

}  // namespace longhand::modules
