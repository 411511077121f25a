#include "examples/playground/runtime/json.hpp"

namespace longhand::playground {

Json::Json(std::string_view string) : text("\"") {
    constexpr std::string_view hexadecimal = "0123456789abcdef";
    for (const char character : string) {
        const auto byte = static_cast<unsigned char>(character);
        if (byte < ' ' || byte == '"' || byte == '\\') {
            text += {'\\', 'u', '0', '0', hexadecimal[byte / 16], hexadecimal[byte % 16]};
        } else {
            text += character;
        }
    }
    text += '"';
}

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
