// The compiler: source text to a code object.
//
//     text --grammar/--> tree --symbols.cpp--> names --scopes.cpp--> homes --emitter.hpp--> Code
//
// The first pass over the tree notes how each scope uses each name. From that, each name gets a home: a register, a
// cell that inner functions share, or a dict. The second pass emits instructions (opcodes.def) through the Assembler,
// folding constants on the way. There is no intermediate form and no optimising pass: the VM specialises as it runs.
//
// The VM checks nothing about the bytecode, so all that reaches it must have come from here. A tree that a script has
// made is first held to the grammar's rules, and code that is loaded from bytes is sealed (serial/serial_form.hpp).
#pragma once

#include "grammar/parse.hpp"
#include "objects/callables/function.hpp"

namespace longhand::compiler {

using grammar::Mode;

// Puts the tree on the counted heap. A tree that grows is also the sign that a long parse is under way.
class CountedMemory final : public std::pmr::memory_resource {
    void* do_allocate(std::size_t bytes, std::size_t) override {
        objects::context().tick();
        return objects::context().allocate(bytes);
    }
    void do_deallocate(void* memory, std::size_t bytes, std::size_t) override {
        objects::context().release(memory, bytes);
    }
    bool do_is_equal(const memory_resource& other) const noexcept override { return this == &other; }
};

// A flag for compile(): the top level may use `await`, which makes the code a coroutine.
inline constexpr std::uint32_t allows_top_level_await = 0x2000;

// The other flags are CodeFlags that the code inherits, as if it had imported them from __future__. With no level of
// optimization, it is the interpreter's.
objects::Ref<objects::Code> compile(objects::Str* source, objects::Str* filename, Mode mode, std::uint32_t flags = 0,
                                    std::optional<int> optimization = {});

// The same from a tree. The source is only for tracebacks, and may be empty.
objects::Ref<objects::Code> compile_tree(grammar::Root* root, objects::Str* source, objects::Str* filename,
                                         std::uint32_t flags = 0, std::optional<int> optimization = {});

objects::Failure raise_syntax_error(const grammar::SyntaxError& error, objects::Str* filename);
objects::Status report_warnings(const std::vector<grammar::Warning>& warnings, objects::Str* filename);

// The text of a source file, whatever its encoding and line ends, or SyntaxError.
objects::Ref<objects::Str> source_text(std::string_view bytes, objects::Str* filename);

}  // namespace longhand::compiler
