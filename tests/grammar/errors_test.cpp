#include "tests/grammar/support.hpp"

namespace longhand::grammar {
namespace {

struct Mistake {
    std::string_view source;
    int line;
    std::string_view message;
};

// The lines and messages are those of CPython 3.13.
constexpr Mistake mistakes[] = {
    {"if a\n  pass", 1, "expected ':'"},
    {"if a:\npass", 2, "expected an indented block after 'if' statement on line 1"},
    {"  a", 1, "unexpected indent"},
    {"if a:\n    b\n  c", 3, "unindent does not match any outer indentation level"},
    {"if a:\n\tb\n        c", 3, "inconsistent use of tabs and spaces in indentation"},
    {"(1, 2", 1, "'(' was never closed"},
    {"1)", 1, "unmatched ')'"},
    {"(1]", 1, "closing parenthesis ']' does not match opening parenthesis '('"},
    {"'abc", 1, "unterminated string literal (detected at line 1)"},
    {"'''abc\n", 1, "unterminated triple-quoted string literal (detected at line 1)"},
    {"f(a b)", 1, "invalid syntax. Perhaps you forgot a comma?"},
    {"if a = 1: pass", 1, "invalid syntax. Maybe you meant '==' or ':=' instead of '='?"},
    {"1 = a", 1, "cannot assign to literal here. Maybe you meant '==' instead of '='?"},
    {"f() += 1", 1, "'function call' is an illegal expression for augmented assignment"},
    {"del f()", 1, "cannot delete function call"},
    {"for 1 in a: pass", 1, "cannot assign to literal"},
    {"print 'a'", 1, "Missing parentheses in call to 'print'. Did you mean print(...)?"},
    {"a if b", 1, "expected 'else' after 'if' expression"},
    {"def f(a=1, b): pass", 1, "parameter without a default follows parameter with a default"},
    {"def f(*): pass", 1, "named arguments must follow bare *"},
    {"f(a=1, b)", 1, "positional argument follows keyword argument"},
    {"f(a for a in b, c)", 1, "Generator expression must be parenthesized"},
    {"try:\n  pass\na", 3, "expected 'except' or 'finally' block"},
    {"try: pass\nexcept A, B: pass", 2, "multiple exception types must be parenthesized"},
    {"from a import b,", 1, "trailing comma not allowed without surrounding parentheses"},
    {"{a: 1, b}", 1, "':' expected after dictionary key"},
    {"012", 1, "leading zeros in decimal integer literals are not permitted; use an 0o prefix for octal integers"},
    {"1__0", 1, "invalid decimal literal"},
    {"0b2", 1, "invalid digit '2' in binary literal"},
    {"1abc", 1, "invalid decimal literal"},
    {"a = €", 1, "invalid character '€' (U+20AC)"},
    {"b'é'", 1, "bytes can only contain ASCII literal characters"},
    {"'a' b'b'", 1, "cannot mix bytes and nonbytes literals"},
    {"'\\N{NO SUCH}'", 1,
     "(unicode error) 'unicodeescape' codec can't decode bytes in position 0-10: unknown Unicode character name"},
    {"f'{}'", 1, "f-string: valid expression required before '}'"},
    {"f'{a!x}'", 1, "f-string: invalid conversion character 'x': expected 's', 'r', or 'a'"},
    {"f'}'", 1, "f-string: single '}' is not allowed"},
    {"a \\ b", 1, "unexpected character after line continuation character"},
    {"(a, b): int", 1, "only single target (not tuple) can be annotated"},
    {"(a.b := 1)", 1, "cannot use assignment expressions with attribute"},
    {"None = 1", 1, "cannot assign to None"},
};

TEST(Errors, AgreeWithCPython) {
    for (const Mistake& mistake : mistakes) {
        const ParseResult result = compiler::parse(mistake.source);
        ASSERT_TRUE(result.error) << mistake.source;
        EXPECT_EQ(result.error->message, mistake.message) << mistake.source;
        EXPECT_EQ(result.error->range.line, mistake.line) << mistake.source;
    }
}

TEST(Errors, GiveTheLineAndARange) {
    const ParseResult result = compiler::parse("a = 1\né = f() = 2\n");
    ASSERT_TRUE(result.error);
    EXPECT_EQ(result.error->source_line, "é = f() = 2\n");
    EXPECT_EQ(result.error->range, (Range{2, 5, 2, 8}));
    EXPECT_EQ(character_offset(result.error->source_line, 5), 5);
}

TEST(Errors, AreNeverBare) {
    for (const std::string_view source : {"a +", "class", "import", "a b", "def", "lambda", "a..b", "else: pass"}) {
        EXPECT_NE(tree_of(source), "error: invalid syntax") << source;
        EXPECT_TRUE(compiler::parse(source).error) << source;
    }
}

TEST(Errors, TellUnfinishedInputFromWrongInput) {
    const auto is_incomplete = [](std::string_view source) {
        return compiler::parse(source, Mode::single).error.value().incomplete;
    };
    for (const std::string_view source : {"if a:", "(1,", "\"\"\"a"}) EXPECT_TRUE(is_incomplete(source)) << source;
    for (const std::string_view source : {"1 +", "'a", "(1]"}) EXPECT_FALSE(is_incomplete(source)) << source;
}

TEST(Errors, BoundNesting) {
    EXPECT_EQ(tree_of(std::string(100'000, '(')), "error: too many nested parentheses");
    EXPECT_EQ(tree_of(std::string(100'000, '-') + "1"), "error: code is nested too deeply: the limit is 1000 levels");
    std::string chain = "if a: pass\n";
    for (int count = 0; count < 5000; ++count) chain += "elif a: pass\n";
    EXPECT_FALSE(compiler::parse(chain).error);
}

TEST(Warnings, NameAnUnknownEscape) {
    const ParseResult result = compiler::parse(R"('\d')");
    ASSERT_EQ(result.warnings.size(), 1U);
    EXPECT_EQ(result.warnings[0].message, R"(invalid escape sequence '\d')");
}

}  // namespace
}  // namespace longhand::grammar
