// Builds a tree from data that was made elsewhere, checking the type of every field against nodes.def.
#include <algorithm>

#include "grammar/parse.hpp"
#include "objects/bytes/bytes.hpp"
#include "objects/core/native.hpp"
#include "objects/dict/dict.hpp"
#include "objects/list/list.hpp"
#include "objects/str/text.hpp"
#include "runtime/modules/introspection/stages.hpp"
#include "runtime/modules/introspection/tree_kinds.hpp"

namespace longhand::modules {

using namespace objects;
namespace ast = grammar;

namespace {

// A Python exception is pending.
struct Refused {};

template <class T>
constexpr std::string_view description() {
    if constexpr (requires { T::node_name; }) {
        return T::node_name;
    } else {
        return std::is_same_v<T, ast::Statement>    ? "a statement"
               : std::is_same_v<T, ast::Expression> ? "an expression"
               : std::is_same_v<T, ast::Pattern>    ? "a pattern"
                                                    : "a type parameter";
    }
}

class TreeReader {
public:
    explicit TreeReader(ast::Arena& arena) : arena_(arena) {}

    template <class T>
    void read(Object* data, T*& node) {
        node = static_cast<T*>(read_node(data, derives_from<T>, description<T>()));
    }

private:
    [[noreturn]] void refuse(std::string_view problem) const {
        static_cast<void>(take_exception());
        static_cast<void>(raise(ValueError, "{}: {}", path_, problem));
        throw Refused{};
    }

    [[noreturn]] void expected(std::string_view wanted, Object* data) const {
        constexpr std::size_t longest = 60;
        const Ref<Str> shown = is<Dict>(data)   ? Str::make("an object")
                               : is<List>(data) ? Str::make("a list")
                                                : repr(data);
        refuse(format_text("expected {}, not {}", wanted, shown ? leading_characters(shown->view(), longest) : "")
                   ->view());
    }

    ast::Node* read_node(Object* data, bool (*fits)(ast::Kind), std::string_view wanted) {
        auto* fields = as<Dict>(data);
        Object* title = fields != nullptr ? fields->get_name("_type") : nullptr;
        if (title == nullptr || !is<Str>(title)) expected(std::string(wanted) + " with its \"_type\"", data);
        const auto* kind =
            std::ranges::find(all_kinds, as<Str>(title)->view(), [](ast::Kind each) { return name_of(each); });
        if (kind == std::end(all_kinds) || !fits(*kind)) expected(wanted, title);
        // As in the parser, a chain of `elif` branches does not count toward the height.
        const bool is_link = std::exchange(in_lone_else_, false) && *kind == ast::Kind::If;
        if ((height_ += !is_link) > ast::max_tree_height || !check_stack()) refuse("the tree is too deep");

        ast::Node* node = make_node(*kind, arena_);
        const ast::Range outer = range_;
        Object* place = fields->get_name("range");
        if (place != nullptr) read_range(place);
        static_cast<ast::Range&>(*node) = range_;
        std::size_t known = 1 + (place != nullptr);
        visit(node, [&](auto& typed) {
            for_each_field(typed,
                           [&](ast::FieldInfo field, auto& value) { known += read_field(node, fields, field, value); });
        });
        if (known != fields->size) refuse_extra_field(node, fields);
        if (const char* rule = broken_rule(node)) refuse(std::string(name_of(*kind)) + " " + rule);
        range_ = outer;
        height_ -= !is_link;
        return node;
    }

    [[noreturn]] void refuse_extra_field(ast::Node* node, Dict* fields) const {
        const Ref<Dict> extra = fields->copy();
        const auto drop = [&](std::string_view key) { static_cast<void>(extra->take_name(intern(key).get())); };
        for (const char* key : {"_type", "range"}) drop(key);
        visit(node, [&](auto& typed) {
            for_each_field(typed, [&](ast::FieldInfo field, auto&) { drop(field_key(field.name)); });
        });
        const Ref<Str> message = format_text("{} has no field {}", name_of(node->kind), Repr{extra->last_entry()->key});
        refuse(message ? message->view() : "");
    }

    // Returns whether the field was given. A list, a context or an optional field may be left out.
    template <class T>
    bool read_field(const ast::Node* node, Dict* fields, ast::FieldInfo field, T& value) {
        constexpr bool is_list = requires { typename T::element_type; };
        const std::string_view key = field_key(field.name);
        Object* data = fields->get_name(key);
        if (data == nullptr && !field.optional && !is_list && !std::is_same_v<T, ast::Context>) {
            refuse(std::string(name_of(node->kind)) + " lacks its field '" + std::string(key) + "'");
        }
        if (data == nullptr || (field.optional && is_none(data))) return data != nullptr;
        const std::size_t length = path_.size();
        (path_ += '.') += key;
        allows_gaps_ = key == "kw_defaults" || (key == "keys" && node->is<ast::Dict>());
        allows_dots_ = key == "module" || (key == "name" && node->is<ast::Alias>());
        in_lone_else_ = node->is<ast::If>() && key == "orelse" && is<List>(data) && as<List>(data)->size == 1;
        read(data, value);
        path_.resize(length);
        return true;
    }

    template <class T>
    void read(Object* data, ast::Span<T>& items) {
        if (!is<List>(data)) expected("a list", data);
        items = arena_.array<T>(as<List>(data)->size);
        const bool allows_gaps = allows_gaps_;
        const std::size_t length = path_.size();
        for (std::size_t index = 0; index < items.size(); ++index, path_.resize(length)) {
            path_ += "[" + std::to_string(index) + "]";
            if (!allows_gaps || !is_none(as<List>(data)->at(index))) read(as<List>(data)->at(index), items[index]);
        }
    }

    template <class Enumeration>
    requires std::is_enum_v<Enumeration>
    void read(Object* data, Enumeration& value) {
        std::string choices = "one of";
        for (int index = 0; index <= static_cast<int>(last_of(value)); ++index) {
            value = static_cast<Enumeration>(index);
            if (is<Str>(data) && as<Str>(data)->view() == name_of(value)) return;
            (choices += ' ') += name_of(value);
        }
        expected(choices, data);
    }

    void read(Object* data, int& number) {
        constexpr int largest = 1 << 30;
        if (data->kind != objects::Kind::Int || as<LongObject>(data)->word < -1 ||
            as<LongObject>(data)->word > largest) {
            expected("a small whole number", data);
        }
        number = static_cast<int>(as<LongObject>(data)->word);
    }

    void read(Object* data, ast::Identifier& name) {
        if (!is<Str>(data)) expected("a name", data);
        name = arena_.copy(as<Str>(data)->view());
        if (allows_dots_ && name == "*") return;
        for (std::size_t start = 0; start <= name.size();) {
            const std::size_t end = allows_dots_ ? std::min(name.find('.', start), name.size()) : name.size();
            if (!is_identifier(name.substr(start, end - start))) expected("a name", data);
            start = end + 1;
        }
    }

    // The value of {"int": "123"} and its kin.
    Ref<> untag(Dict* tagged) const {
        if (tagged->size != 1) return nullptr;
        if (tagged->get_name("ellipsis") != nullptr) return ellipsis();
        Object* text = tagged->last_entry()->value;
        if (!is<Str>(text)) return nullptr;
        if (tagged->get_name("bytes") != nullptr) return call_method(type_for(Bytes::spec), "fromhex", {text});
        if (tagged->get_name("int") != nullptr) return call(type_for(LongObject::spec), {text});
        const bool is_real = tagged->get_name("float") != nullptr || tagged->get_name("imaginary") != nullptr;
        return is_real ? call(type_for(Float::spec), {text}) : nullptr;
    }

    void read(Object* data, ast::Literal& literal) {
        using Form = ast::LiteralKind;
        const Ref<> value = is<Dict>(data) ? untag(as<Dict>(data)) : Ref(data);
        if (!value || is<List>(value)) expected("a constant", data);
        if (value->kind == objects::Kind::Bool) {
            literal.kind = value == boolean(true) ? Form::True : Form::False;
        } else if (is<LongObject>(value)) {
            const Ref<Str> text = long_to_text(as<LongObject>(value), 10);
            if (!text) expected("a shorter int", data);
            literal = {Form::Int, arena_.copy(text->view())};
        } else if (is<Float>(value)) {
            const bool imaginary = is<Dict>(data) && as<Dict>(data)->get_name("imaginary") != nullptr;
            literal = {imaginary ? Form::Imaginary : Form::Float, {}, as<Float>(value)->value};
        } else if (is<Str>(value)) {
            literal = {Form::Str, arena_.copy(as<Str>(value)->view())};
        } else if (is<Bytes>(value)) {
            literal = {Form::Bytes, arena_.copy(as<Bytes>(value)->view())};
        } else {
            literal.kind = value == ellipsis() ? Form::Ellipsis : Form::None;
        }
    }

    void read_range(Object* data) {
        ast::Span<int> numbers;
        const std::size_t length = path_.size();
        path_ += ".range";
        allows_gaps_ = false;
        read(data, numbers);
        if (numbers.size() != 4 || std::ranges::min(numbers) < 0)
            refuse("expected a line, a column, an end line and an end column");
        path_.resize(length);
        range_ = {numbers[0], numbers[1], numbers[2], numbers[3]};
    }

    ast::Arena& arena_;
    std::string path_ = "tree";
    ast::Range range_ = {1, 0, 1, 0};  // A node that gives none has its parent's.
    int height_ = 0;
    // These describe the field that is being read.
    bool allows_gaps_ = false, allows_dots_ = false, in_lone_else_ = false;
};

}  // namespace

ast::Root* tree_from_data(Object* data, ast::Arena& arena) {
    ast::Module* module = nullptr;
    try {
        TreeReader(arena).read(data, module);
    } catch (const Refused&) {
        return nullptr;
    }
    return module;
}

}  // namespace longhand::modules
