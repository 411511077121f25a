// Writes JSON without making a Python object, so that it can describe a heap and leave it as it was.
#pragma once

#include <concepts>
#include <string>
#include <string_view>
#include <vector>

#include "objects/callables/code.hpp"

namespace longhand::playground {

// A value that has been written already.
struct Json {
    Json() : text("null") {}
    Json(bool truth) : text(truth ? "true" : "false") {}
    template <std::integral Integer>
    Json(Integer number) : text(std::to_string(number)) {}
    Json(std::string_view string);
    Json(const char* string) : Json(std::string_view(string)) {}
    Json(const std::string& string) : Json(std::string_view(string)) {}
    Json(const objects::SourceRange& range);  // Null if it stands for no text.

    static Json list(const std::vector<Json>& items);
    static Json object(std::initializer_list<std::pair<std::string_view, Json>> fields);

    std::string text;
};

}  // namespace longhand::playground
