#include "examples/playground/runtime/json.hpp"

#include "objects/unicode/json_quoting.hpp"

namespace longhand::playground {

Json::Json(std::string_view string) : text(unicode::quote_for_json(string)) {}

Json::Json(const objects::SourceRange& range)
    : Json(range.is_empty() ? Json() : list({range.line, range.column, range.end_line, range.end_column})) {}

Json Json::list(const std::vector<Json>& items) {
    Json result;
    result.text = "[";
    for (const Json& item : items) (result.text += result.text.size() > 1 ? "," : "") += item.text;
    result.text += ']';
    return result;
}

Json Json::object(std::initializer_list<std::pair<std::string_view, Json>> fields) {
    Json result;
    result.text = "{";
    for (const auto& [key, value] : fields) {
        result.text.append(result.text.size() > 1 ? ",\"" : "\"").append(key).append("\":").append(value.text);
    }
    result.text += '}';
    return result;
}

}  // namespace longhand::playground
