// Code objects, functions, bound methods and cells.
#pragma once

#include <memory>

#include "objects/dict.hpp"
#include "objects/str/str.hpp"
#include "objects/tuple.hpp"

namespace longhand::objects {

// Lines count from 1 and columns are byte offsets from 0, as in the syntax tree.
struct SourceRange {
    int line = 0, column = 0, end_line = 0, end_column = 0;
};

// The instructions and their tables, which only the compiler and the VM understand.
class CodeBody {
public:
    virtual ~CodeBody() = default;
    virtual SourceRange range_of(const void* instruction) const = 0;
    // Whether an exception raised there would reach a handler in the same code.
    virtual bool is_guarded(const void* instruction) const = 0;
};

// The values are those of CPython's co_flags.
enum CodeFlag : std::uint32_t {
    has_fast_locals = 3,
    collects_positional = 4,
    collects_keywords = 8,
    makes_generator = 0x20,
    makes_coroutine = 0x80,
    makes_iterable_coroutine = 0x100,
    makes_async_generator = 0x200,
    postpones_annotations = 0x1000000,
};

struct Code : Object {
    static const TypeSpec spec;
    static constexpr std::uint32_t no_simple_arity = UINT32_MAX;

    bool has(CodeFlag flag) const { return (code_flags & flag) != 0; }
    // The registers that a call fills: positional, keyword-only, then *args and **kwargs.
    std::uint32_t parameter_count() const {
        return positional_count + keyword_only_count + has(collects_positional) + has(collects_keywords);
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
    Ref<Str> source;  // For tracebacks, which then stay right if the file changes.
    Ref<> doc;
    std::shared_ptr<CodeBody> body;
};

struct Cell : Object {
    static constexpr Kind own_kind = Kind::Cell;
    static const TypeSpec spec;

    explicit Cell(Ref<> content) : value(std::move(content)) {}
    void visit(Visitor& visitor) { visitor(value); }

    Ref<> value;  // Null while unbound.
};

struct Function : Object {
    static constexpr Kind own_kind = Kind::Function;
    static const TypeSpec spec;

    Function(Ref<Code> body, Ref<Dict> module_globals, Ref<Dict> module_builtins)
        : code(std::move(body)), globals(std::move(module_globals)), builtins(std::move(module_builtins)) {}
    void visit(Visitor& visitor);

    static Ref<Function> make(Code* code, Dict* globals, Dict* builtins);
    Str* simple_name() const { return given_name ? given_name.get() : code->simple_name.get(); }
    Str* qualified_name() const {
        return given_qualified_name ? given_qualified_name.get() : code->qualified_name.get();
    }

    Ref<Code> code;
    Ref<Dict> globals, builtins;
    Ref<Tuple> closure, defaults;  // These and all that follow may be null.
    Ref<Dict> keyword_defaults;
    Ref<> annotations;  // A dict, or until that is asked for, a tuple of names and values in turn.
    Ref<> module, doc, type_parameters;
    Ref<Str> given_name, given_qualified_name;
    Ref<Tuple> former_code;  // What __code__ has replaced, which a frame may still be running.
};

struct Method : Object {
    static constexpr Kind own_kind = Kind::Method;
    static const TypeSpec spec;

    Method(Ref<> callable, Ref<> receiver) : function(std::move(callable)), self(std::move(receiver)) {}
    void visit(Visitor& visitor) {
        visitor(function);
        visitor(self);
    }

    Ref<> function, self;
};

// What Python code sees of a frame: a picture taken when it was asked for.
struct FrameSnapshot : Object {
    static const TypeSpec spec;

    FrameSnapshot(Ref<Code> running, Ref<Function> owner, int at_line)
        : code(std::move(running)), function(std::move(owner)), line(at_line) {}
    void visit(Visitor& visitor) {
        visitor(function);
        visitor(locals);
        visitor(caller);
    }

    Ref<Code> code;
    Ref<Function> function;
    int line;
    Ref<> locals;
    Ref<FrameSnapshot> caller;
};

}  // namespace longhand::objects
