// The values of numbers and strings, and the joining of adjacent strings.
#include <cstdlib>
#include <utility>

#include "grammar/builder.hpp"
#include "grammar/escapes.hpp"

namespace longhand::grammar {
namespace {

// The point is moved into the exponent, so that strtod() finds nothing that a host's locale may spell otherwise.
double float_value(std::string_view written) {
    constexpr std::int64_t beyond_any_double = std::int64_t{1} << 40;
    std::string digits(written);
    std::erase(digits, '_');
    const std::size_t mark = std::min(digits.find_first_of("eE"), digits.size());
    std::int64_t exponent = 0;
    for (const char digit : std::string_view(digits).substr(mark)) {
        if (digit >= '0' && digit <= '9') exponent = std::min(exponent * 10 + (digit - '0'), beyond_any_double);
    }
    if (digits.find('-') != std::string::npos) exponent = -exponent;
    digits.resize(mark);
    if (const std::size_t point = digits.find('.'); point != std::string::npos)
        exponent -= static_cast<std::int64_t>(digits.erase(point, 1).size() - point);
    return std::strtod((digits + 'e' + std::to_string(exponent)).c_str(), nullptr);
}

bool is_bytes(const Expression* part) {
    return part->is<Constant>() && part->as<Constant>()->value.kind == LiteralKind::Bytes;
}

}  // namespace

Expression* Builder::number(Extent extent) {
    const std::string_view text = token(extent.first).text;
    if (text.back() == 'j' || text.back() == 'J') {
        return make<Constant>(extent,
                              Literal{LiteralKind::Imaginary, {}, float_value(text.substr(0, text.size() - 1))});
    }
    if (text.find_first_of("xX") == std::string_view::npos && text.find_first_of(".eE") != std::string_view::npos) {
        return make<Constant>(extent, Literal{LiteralKind::Float, {}, float_value(text)});
    }
    return make<Constant>(extent, Literal{LiteralKind::Int, arena_.copy(text)});
}

Expression* Builder::text_constant(const Range& place, LiteralKind kind, std::string_view text, Identifier prefix) {
    return make_at<Constant>(place, Literal{kind, arena_.copy(text)}, prefix);
}

Expression* Builder::string(Extent extent) {
    const Token& literal = token(extent.first);
    const std::string_view prefix = literal.text.substr(0, literal.text.find_first_of("'\""));
    std::string_view body = literal.text.substr(prefix.size());
    const std::size_t quotes = body.size() >= 6 && body[1] == body[0] ? 3 : 1;
    body = body.substr(quotes, body.size() - 2 * quotes);
    const StringForm form{.raw = prefix.find_first_of("rR") != std::string_view::npos,
                          .bytes = prefix.find_first_of("bB") != std::string_view::npos};
    if (form.bytes && !is_ascii(body)) {
        fail(extent, "bytes can only contain ASCII literal characters");
    }
    return text_constant(literal.range, form.bytes ? LiteralKind::Bytes : LiteralKind::Str,
                         unescape(unicode_, body, form, literal.range, warnings_), prefix == "u" ? "u" : Identifier());
}

Expression* Builder::fstring_text(Extent extent) {
    const Token& text = token(extent.first);
    return text_constant(
        text.range, LiteralKind::Str,
        unescape(unicode_, text.text, {.raw = text.raw, .doubled_braces = true}, text.range, warnings_));
}

Expression* Builder::field(Extent extent, Expression* value, Extent echo, Extent conversion, Expression* format_spec) {
    int code = !echo.empty() && format_spec == nullptr ? 'r' : -1;
    if (!conversion.empty()) {
        const std::string_view letter = token(conversion.last).text;
        if (token(conversion.first).text.end() != letter.begin()) {
            fail(conversion, "f-string: conversion type must come right after the exclamation mark");
        }
        if (letter != "s" && letter != "r" && letter != "a") {
            fail({conversion.last, conversion.last},
                 "f-string: invalid conversion character '" + std::string(letter) + "': expected 's', 'r', or 'a'");
        }
        code = letter[0];
    }
    Expression* result = make<FormattedValue>(extent, value, code, format_spec);
    if (echo.empty()) return result;

    // {x = } shows its own text, with the blanks and without the comments.
    std::string text;
    for (int index = extent.first + 1; index <= echo.last + 1; ++index) {
        bool in_comment = false;
        for (const char gap : std::string_view(token(index - 1).text.end(), token(index).text.begin())) {
            in_comment = gap == '#' || (in_comment && gap != '\n');
            if (!in_comment) text += gap;
        }
        if (index <= echo.last) text += token(index).text;
    }
    const Range& after = token(echo.last + 1).range;
    Expression* label =
        text_constant({result->line, result->column + 1, after.line, after.column}, LiteralKind::Str, text);
    return make<JoinedStr>(extent, append(list(label), result));
}

Expression* Builder::merge_constants(Expressions run) {
    if (run.size() == 1) return run[0];
    std::string text;
    for (const Expression* part : run) text += part->as<Constant>()->value.text;
    const Constant* first = run[0]->as<Constant>();
    return text_constant(spanning(*first, *run.back()), first->value.kind, text, first->kind_);
}

// The result is flat, and has no empty constants and no two in a row.
Expression* Builder::joined_string(Extent extent, Expressions parts) {
    Sequence<Expression*> values{}, run{};
    const auto end_run = [&] {
        if (run.size == 0) return;
        Expression* constant = merge_constants(std::exchange(run, {}));
        if (!constant->as<Constant>()->value.text.empty()) values = append(values, constant);
    };
    for (Expression*& part : parts) {
        for (Expression* piece : part->is<JoinedStr>() ? part->as<JoinedStr>()->values : Expressions(&part, 1)) {
            if (piece->is<Constant>()) {
                run = append(run, piece);
            } else {
                end_run();
                values = append(values, piece);
            }
        }
    }
    end_run();
    return make<JoinedStr>(extent, values);
}

Expression* Builder::concatenate(Extent extent, Expressions parts) {
    if (parts.size() == 1) return parts[0];
    bool has_fstring = false;
    for (const Expression* part : parts) {
        if (is_bytes(part) != is_bytes(parts[0])) fail(extent, "cannot mix bytes and nonbytes literals");
        has_fstring |= part->is<JoinedStr>();
    }
    return has_fstring ? joined_string(extent, parts) : merge_constants(parts);
}

}  // namespace longhand::grammar
