// An expression as source text, with no more brackets than it needs.
#include <cmath>
#include <utility>

#include "grammar/parse.hpp"
#include "grammar/spelling.hpp"

namespace longhand::grammar {
namespace {

// How tightly an expression binds. It needs brackets where its place asks for more.
enum Level : std::uint8_t {
    tuple,
    conditional,
    disjunction,
    conjunction,
    inversion,
    comparison,
    bit_or,
    bit_xor,
    bit_and,
    shift,
    sum,
    product,
    sign,
    power,
    awaited,
    atom
};

Level tighter(Level level) { return static_cast<Level>(level + 1); }

Level level_of(const Expression* node) {
    static constexpr Level of_operator[] = {sum,   sum,   product, product, product, product, power,
                                            shift, shift, bit_or,  bit_xor, bit_and, product};
    switch (node->kind) {
    case Kind::Tuple: return node->as<Tuple>()->elts.empty() ? atom : tuple;
    case Kind::NamedExpr: return tuple;
    case Kind::Lambda:
    case Kind::IfExp: return conditional;
    case Kind::BoolOp: return node->as<BoolOp>()->op == BoolOperator::Or ? disjunction : conjunction;
    case Kind::UnaryOp: return node->as<UnaryOp>()->op == UnaryOperator::Not ? inversion : sign;
    case Kind::Compare: return comparison;
    case Kind::BinOp: return of_operator[static_cast<int>(node->as<BinOp>()->op)];
    case Kind::Await: return awaited;
    default: return atom;
    }
}

struct At {
    const Expression* node;
    Level level;
};

class Writer {
public:
    const Unicode& unicode;
    std::string text;

    template <class... Parts>
    void write(const Parts&... parts) {
        (put(parts), ...);
    }

private:
    void put(std::string_view part) { text += part; }
    void put(const Expression* node) { put(At{node, conditional}); }
    void put(At part) {
        const bool bracketed = level_of(part.node) < part.level;
        if (bracketed) text += '(';
        visit(const_cast<Expression*>(part.node), [&](const auto& typed) {
            if constexpr (std::is_base_of_v<Expression, std::decay_t<decltype(typed)>>) spell(typed);
        });
        if (bracketed) text += ')';
    }
    void put(Expressions items) {
        for (const auto& item : items) write(&item == items.data() ? "" : ", ", item);
    }
    void put(Span<Comprehension*> clauses) {
        for (const Comprehension* clause : clauses) {
            write(clause->is_async != 0 ? " async for " : " for ", At{clause->target, tuple}, " in ",
                  At{clause->iter, disjunction});
            for (const Expression* condition : clause->ifs) write(" if ", At{condition, disjunction});
        }
    }

    void spell(const Name& node) { write(node.id); }
    void spell(const NamedExpr& node) { write(At{node.target, atom}, " := ", At{node.value, atom}); }
    void spell(const UnaryOp& node) { write(spelling(node.op), At{node.operand, level_of(&node)}); }
    void spell(const Await& node) { write("await ", At{node.value, atom}); }
    void spell(const YieldFrom& node) { write("(yield from ", node.value, ")"); }
    void spell(const Yield& node) { node.value != nullptr ? write("(yield ", node.value, ")") : write("(yield)"); }
    void spell(const Starred& node) { write("*", At{node.value, bit_or}); }
    void spell(const Subscript& node) { write(At{node.value, atom}, "[", At{node.slice, tuple}, "]"); }
    void spell(const List& node) { write("[", node.elts, "]"); }
    void spell(const Set& node) { write("{", node.elts, "}"); }
    void spell(const Tuple& node) { write(node.elts, node.elts.empty() ? "()" : node.elts.size() == 1 ? "," : ""); }
    void spell(const ListComp& node) { write("[", node.elt, node.generators, "]"); }
    void spell(const SetComp& node) { write("{", node.elt, node.generators, "}"); }
    void spell(const GeneratorExp& node) { write("(", node.elt, node.generators, ")"); }
    void spell(const DictComp& node) { write("{", node.key, ": ", node.value, node.generators, "}"); }
    void spell(const IfExp& node) {
        write(At{node.body, disjunction}, " if ", At{node.test, disjunction}, " else ", node.orelse);
    }

    void spell(const BoolOp& node) {
        const char* word = node.op == BoolOperator::Or ? " or " : " and ";
        for (const auto& value : node.values) {
            write(&value == node.values.data() ? "" : word, At{value, tighter(level_of(&node))});
        }
    }

    void spell(const BinOp& node) {
        const Level level = level_of(&node);
        write(At{node.left, level == power ? tighter(level) : level}, " ", spelling(node.op), " ",
              At{node.right, level == power ? level : tighter(level)});
    }

    void spell(const Compare& node) {
        write(At{node.left, bit_or});
        for (std::size_t index = 0; index < node.ops.size(); ++index) {
            write(" ", spelling(node.ops[index]), " ", At{node.comparators[index], bit_or});
        }
    }

    void spell(const Attribute& node) {
        const bool of_int = node.value->is<Constant>() && node.value->as<Constant>()->value.kind == LiteralKind::Int;
        write(At{node.value, atom}, of_int ? " ." : ".", node.attr);
    }

    void spell(const Slice& node) {
        if (node.lower != nullptr) write(node.lower);
        write(":");
        if (node.upper != nullptr) write(node.upper);
        if (node.step != nullptr) write(":", node.step);
    }

    void spell(const Dict& node) {
        write("{");
        for (std::size_t index = 0; index < node.keys.size(); ++index) {
            if (index > 0) write(", ");
            node.keys[index] != nullptr ? write(node.keys[index], ": ", node.values[index])
                                        : write("**", At{node.values[index], bit_or});
        }
        write("}");
    }

    void spell(const Call& node) {
        write(At{node.func, atom});
        if (node.args.size() == 1 && node.keywords.empty() && node.args[0]->is<GeneratorExp>()) return write(node.args);
        write("(", node.args);
        for (const Keyword* keyword : node.keywords) {
            write(node.args.empty() && keyword == node.keywords[0] ? "" : ", ", keyword->arg,
                  keyword->arg.empty() ? "**" : "=", keyword->value);
        }
        write(")");
    }

    void spell(const Lambda& node) {
        const Arguments& all = *node.args;
        std::size_t positional_left = all.posonlyargs.size() + all.args.size();
        write(positional_left > 0 ? "lambda " : "lambda");
        const char* separator = "";
        const auto parameter = [&](std::string_view stars, const Arg* name, const Expression* value = nullptr) {
            write(std::exchange(separator, ", "), stars, name != nullptr ? name->arg : "");
            if (value != nullptr) write("=", value);
        };
        const auto positional = [&](const Arg* name) {
            const std::size_t left = positional_left--;
            parameter("", name, left <= all.defaults.size() ? all.defaults.last(left)[0] : nullptr);
        };
        for (const Arg* name : all.posonlyargs) positional(name);
        if (!all.posonlyargs.empty()) parameter("/", nullptr);
        for (const Arg* name : all.args) positional(name);
        if (all.vararg != nullptr || !all.kwonlyargs.empty()) parameter("*", all.vararg);
        for (std::size_t index = 0; index < all.kwonlyargs.size(); ++index) {
            parameter("", all.kwonlyargs[index], all.kw_defaults[index]);
        }
        if (all.kwarg != nullptr) parameter("**", all.kwarg);
        write(": ", node.body);
    }

    void spell(const Constant& node) {
        if (node.value.kind == LiteralKind::Ellipsis) return write("...");
        if (std::isinf(node.value.number)) return write(node.value.kind == LiteralKind::Float ? "1e309" : "1e309j");
        write(node.kind_, spelling(unicode, node.value));
    }

    void spell(const JoinedStr& node) {
        Writer body{unicode};
        body.spell_fstring_body(node);
        write("f", spelling(unicode, Literal{LiteralKind::Str, body.text}));
    }

    void spell_fstring_body(const JoinedStr& node) {
        for (const Expression* part : node.values) {
            if (!part->is<Constant>()) {
                write(part);
                continue;
            }
            for (const char symbol : part->as<Constant>()->value.text) {
                text.append(symbol == '{' || symbol == '}' ? 2 : 1, symbol);
            }
        }
    }

    void spell(const FormattedValue& node) {
        Writer value{unicode};
        value.write(At{node.value, disjunction});
        write(value.text.starts_with('{') ? "{ " : "{", value.text);
        if (node.conversion >= 0) (text += '!') += static_cast<char>(node.conversion);
        if (node.format_spec != nullptr) write(":");
        if (node.format_spec != nullptr && node.format_spec->is<JoinedStr>()) {
            spell_fstring_body(*node.format_spec->as<JoinedStr>());
        } else if (node.format_spec != nullptr) {
            write(node.format_spec->as<Constant>()->value.text);
        }
        write("}");
    }
};

}  // namespace

std::string unparse(const Unicode& unicode, const Expression* expression) {
    Writer writer{unicode};
    writer.write(expression);
    return writer.text;
}

}  // namespace longhand::grammar
