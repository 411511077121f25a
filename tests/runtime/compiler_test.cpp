#include <gtest/gtest.h>

#include "runtime/compiler/compile.hpp"
#include "runtime/modules/registry.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::vm {
namespace {

class Compiler : public testing::Test {
protected:
    // Runs the source, and gives the instructions that its function `f` has afterwards.
    std::string listing(const char* source) {
        const Ref<Code> code = compiler::compile(Str::make(source).get(), intern("test").get(), compiler::Mode::file);
        const Ref<Dict> globals = Dict::make();
        if (!code || !machine_.run_code(code, globals, globals)) return "failed";
        const std::string text = *compiler::disassemble(as<Function>(globals->get_name("f"))->code);
        std::string instructions;
        for (std::size_t start = 0; start < text.size(); start = text.find('\n', start) + 1) {
            if (text.compare(start, 4, "    ") == 0)
                instructions += text.substr(start + 8, text.find('\n', start) - start - 8) + "; ";
        }
        return instructions;
    }

    Machine machine_{longhand::modules::core_services()};
};

TEST_F(Compiler, VariablesAreRegistersAndConstantsAreFolded) {
    EXPECT_EQ(listing("def f(a, b):\n a = b + 2 ** 10"), "Binary + r0 r1 1024; Return 2; ");
}

TEST_F(Compiler, ALoopTestsAtItsEndWithoutMakingABool) {
    EXPECT_EQ(listing("def f(n):\n while n < 9: n += 1"),
              "Jump ->2; Binary += r0 r0 1; JumpIfCompare < ->1 r0 9; Return 1; ");
}

TEST_F(Compiler, OnlyAVariableThatMayBeUnboundIsChecked) {
    EXPECT_EQ(listing("def f(c):\n if c: x = 1\n else: x = 2\n return x").find("CheckBound"), std::string::npos);
    EXPECT_NE(listing("def f(c):\n if c: x = 1\n return x").find("CheckBound r1 'x'"), std::string::npos);
}

TEST_F(Compiler, EnteringTryTakesNoInstruction) {
    EXPECT_TRUE(listing("def f(a):\n try: a = -a\n except: pass").starts_with("Unary __neg__ r0 r0  except ->2; "));
}

TEST_F(Compiler, InstructionsFollowTheTypesThatTheyMeet) {
    EXPECT_TRUE(listing("def f(a, b): return a * b\nf(2, 3)").starts_with("MultiplyInt "));
    EXPECT_TRUE(listing("def f(a, b): return a * b\nf(2, 3); f(2.0, 3.0)").starts_with("MultiplyFloat "));
    machine_.specialises = false;
    EXPECT_TRUE(listing("def f(a, b): return a * b\nf(2, 3)").starts_with("Binary "));
}

}  // namespace
}  // namespace longhand::vm
