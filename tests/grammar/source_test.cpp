#include "tests/grammar/support.hpp"

namespace longhand::compiler {
namespace {

using namespace std::string_view_literals;

std::string decoded(std::string_view bytes) {
    const DecodedSource source = decode_source(bytes);
    return source.error ? "error: " + source.error->message : source.text;
}

TEST(Source, UnifiesLineEnds) { EXPECT_EQ(decoded("a\r\nb\rc\n"), "a\nb\nc\n"); }

TEST(Source, HonoursByteOrderMarks) {
    EXPECT_EQ(decoded("\xEF\xBB\xBFx"), "x");
    EXPECT_EQ(decoded("\xFF\xFEx\0\xE9\0"sv), "xé");
    EXPECT_EQ(decoded("\xFE\xFF\xD8\x3D\xDE\x00"sv), "\U0001F600");
}

TEST(Source, HonoursACodingLine) {
    EXPECT_EQ(decoded("# coding: latin-1\n'\xE9'"), "# coding: latin-1\n'é'");
    EXPECT_EQ(decoded("\n# coding=cp1252\n'\x80'"), "\n# coding=cp1252\n'€'");
    EXPECT_EQ(decoded("# coding: klingon\n"), "error: unknown encoding: klingon");
}

TEST(Source, RejectsWhatIsNotText) {
    EXPECT_EQ(decoded("a\0b"sv), "error: source code cannot contain null bytes");
    EXPECT_TRUE(decoded("\n'\xE9'").starts_with(R"(error: Non-UTF-8 code starting with '\xe9' on line 2)"));
    EXPECT_EQ(decode_source("'\xE9'").error.value().source_line, "'\uFFFD'");
}

}  // namespace
}  // namespace longhand::compiler
