// Functions, bound methods and cells.
//
//     Method --> Function --> Code            made once, by the compiler, and shared
//       '-> self    |-------> globals         the dict of the module that defined it
//                   '-------> closure --> Cell --> a variable of an enclosing call
//
// Each `def` that runs makes a new Function round the same Code. A variable that an inner function uses lives in a
// Cell, so both see each assignment, and it can outlive the call that made it. Nothing in this folder runs code: a
// call goes to the VM through the Executor.
#pragma once

#include "objects/callables/code.hpp"
#include "objects/dict/dict.hpp"
#include "objects/str/str.hpp"
#include "objects/tuple/tuple.hpp"

namespace longhand::objects {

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

}  // namespace longhand::objects
