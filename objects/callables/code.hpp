// Code objects: what the compiler makes of one function, class body or module.
#pragma once

#include <memory>

#include "objects/str/str.hpp"
#include "objects/tuple/tuple.hpp"

namespace longhand::objects {

// Lines count from 1 and columns are byte offsets from 0, as in the syntax tree.
struct SourceRange {
    // Such a range is that of an instruction which stands for no text, such as the `return None` that ends a body.
    bool is_empty() const { return line == end_line && end_column == 0; }
    bool operator==(const SourceRange&) const = default;

    int line = 0, column = 0, end_line = 0, end_column = 0;
};

// A named register. A comprehension's variables exist for only the instructions from `start` up to `end`.
struct Variable {
    Ref<Str> name;
    std::int32_t index;
    bool is_cell;
    std::int32_t start, end;
};

// The instructions and their tables, which only the compiler and the VM understand.
class CodeBody {
public:
    virtual ~CodeBody() = default;
    virtual void unpack(struct Code* owner) = 0;
    virtual std::int32_t size() const = 0;
    virtual void* instruction_at(std::int32_t index) = 0;
    virtual std::int32_t index_of(const void* instruction) const = 0;
    virtual SourceRange range_of(const void* instruction) const = 0;
    // Whether an exception raised there would reach a handler in the same code.
    virtual bool is_guarded(const void* instruction) const = 0;
    virtual std::span<const Variable> named_registers() const = 0;

    // These serve co_code, co_names, `==` and replace().
    virtual Text opcodes() const = 0;
    virtual Ref<Tuple> names_used(const Tuple* constants) const = 0;
    virtual bool is_same_as(const CodeBody& other) const = 0;
    // Whether any object at all could stand in the place of this constant.
    virtual bool is_plain_value(std::int32_t constant) const = 0;
    virtual std::shared_ptr<CodeBody> copy(const Tuple* constants, int line_shift) const = 0;
};

// The values are those of CPython's co_flags.
enum CodeFlag : std::uint32_t {
    has_fast_locals = 3,
    collects_positional = 4,
    collects_keywords = 8,
    is_nested = 0x10,
    makes_generator = 0x20,
    makes_coroutine = 0x80,
    makes_iterable_coroutine = 0x100,
    makes_async_generator = 0x200,
    postpones_annotations = 0x1000000,
};

struct Code : Object {
    static const TypeSpec spec;
    static constexpr std::uint32_t no_simple_arity = UINT32_MAX;

    // Python code counts offsets as if each instruction took two bytes, as in CPython.
    static constexpr int offset_step = 2;

    int offset_of(const void* instruction) const { return offset_step * body->index_of(instruction); }
    bool has(CodeFlag flag) const { return (code_flags & flag) != 0; }
    // The registers that a call fills: positional, keyword-only, then *args and **kwargs.
    std::uint32_t parameter_count() const {
        return positional_count + keyword_only_count + has(collects_positional) + has(collects_keywords);
    }

    // Records whose code it is. Compiled code can rely on the globals only while all its functions have the same.
    void note_home(const Dict* globals, const Dict* builtins) {
        if (home[0] == globals && home[1] == builtins) [[likely]]
            return;
        if (home[0] != nullptr && !std::exchange(has_many_homes, true)) note_change(this);
        home[0] = globals;
        home[1] = builtins;
    }

    // Most functions of a large package never run, so loaded code keeps its instructions packed until they are needed.
    // Until then it has no entry and no simple arity, which sends every call the general way.
    CodeBody& unpacked_body() const {
        if (entry == nullptr) [[unlikely]]
            body->unpack(const_cast<Code*>(this));
        return *body;
    }

    void* entry = nullptr;
    std::uint32_t simple_arity = no_simple_arity;  // The count of parameters, if all are plain positional ones.
    std::uint32_t local_count = 0;                 // Parameters included.
    std::uint32_t register_count = 0;              // Locals included.
    std::uint32_t positional_count = 0, positional_only_count = 0, keyword_only_count = 0;
    std::uint32_t code_flags = 0;
    int first_line = 1;
    Ref<Tuple> constants;
    Ref<Tuple> local_names, free_names;
    Ref<Str> simple_name, qualified_name, filename;
    Ref<Str> source;  // For tracebacks, which then stay right if the file changes. Empty in code that was loaded.
    Ref<> doc;
    std::shared_ptr<CodeBody> body;
    const Dict* home[2] = {};  // Only ever compared.
    bool has_many_homes = false;
};

}  // namespace longhand::objects
