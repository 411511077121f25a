// The slow path of calling a native function: keywords, and the messages for a wrong call.
#include "objects/core/native.hpp"

#include "objects/dict/dict.hpp"

namespace longhand::objects {

Ref<Dict> Keywords::to_dict() const {
    Ref<Dict> result = Dict::make();
    for (std::size_t index = 0; index < size(); ++index) {
        result->set_name(static_cast<Str*>(names->at(index)), values[index]);
    }
    return result;
}

namespace binding {

namespace {

struct ParameterNames {
    static constexpr std::size_t most = 16;

    explicit ParameterNames(const char* parameters) {
        for (std::string_view rest = parameters != nullptr ? parameters : ""; !rest.empty();) {
            const std::string_view word(rest.begin(), std::ranges::find(rest, ' '));
            rest.remove_prefix(std::min(word.size() + 1, rest.size()));
            if (word == "/") {
                positional_only = count;
            } else if (word != "*") {
                new (&names[count++]) std::string_view(word);
            }
        }
    }

    union {
        std::string_view names[most];  // Left as they are, since clearing them all would slow each call.
    };
    std::size_t count = 0;
    std::size_t positional_only = 0;
};

Failure wrong_count(const Native& native, std::size_t least, std::size_t most, std::size_t given) {
    if (most == 0 && native.parameters != nullptr)
        return raise(TypeError, "{}() takes no positional arguments", native.name);
    if (most == 0) return raise(TypeError, "{}() takes no arguments ({} given)", native.name, given);
    if (least == 1 && most == 1)
        return raise(TypeError, "{}() takes exactly one argument ({} given)", native.name, given);
    const std::size_t bound = given < least ? least : most;
    const char* qualifier = least == most ? "" : given < least ? "at least " : "at most ";
    const char* pattern =
        native.parameters != nullptr ? "{}() takes {}{} argument{} ({} given)" : "{} expected {}{} argument{}, got {}";
    return raise(TypeError, pattern, native.name, qualifier, bound, bound == 1 ? "" : "s", given);
}

}  // namespace

Status bind(const Native& native, Native::Arity signature, const Arguments& arguments, Object** bound) {
    const std::size_t positional = std::min(signature.fixed, native.most_positional);
    const std::size_t most = signature.takes_rest ? SIZE_MAX : positional;
    const Keywords keywords = keywords_of(arguments);
    if (keywords.size() != 0 && native.parameters == nullptr && !signature.takes_keywords) {
        return raise(TypeError, "{}() takes no keyword arguments", native.name);
    }
    if (arguments.count > most) return wrong_count(native, signature.required, most, arguments.count);
    std::copy_n(arguments.values, std::min(arguments.count, positional), bound);

    const ParameterNames parameters(native.parameters);
    for (std::size_t index = 0; index < keywords.size(); ++index) {
        const std::string_view key = static_cast<Str*>(keywords.names->at(index))->view();
        const std::size_t position =
            std::find(parameters.names + parameters.positional_only, parameters.names + parameters.count, key) -
            parameters.names;
        if (position == parameters.count) {
            if (signature.takes_keywords) continue;
            return raise(TypeError, "{}() got an unexpected keyword argument '{}'", native.name, key);
        }
        if (bound[position] != nullptr) {
            return raise(TypeError, "argument for {}() given by name ('{}') and position ({})", native.name, key,
                         position + 1);
        }
        bound[position] = keywords.values[index];
    }
    for (std::size_t position = 0; position < signature.required; ++position) {
        if (bound[position] != nullptr) continue;
        if (position < parameters.positional_only || position >= parameters.count) {
            return wrong_count(native, signature.required, most, arguments.count);
        }
        return raise(TypeError, "{}() missing required argument '{}' (pos {})", native.name, parameters.names[position],
                     position + 1);
    }
    return success;
}

Failure wrong_type(const Native& native, std::size_t position, const TypeSpec& expected, Object* given) {
    const std::string_view found = is_none(given) ? "None" : type_name(given);
    const ParameterNames parameters(native.parameters);
    if (position >= parameters.positional_only && position < parameters.count) {
        return raise(TypeError, "{}() argument '{}' must be {}, not {}", native.name, parameters.names[position],
                     expected.name, found);
    }
    return raise(TypeError, "{}() argument {} must be {}, not {}", native.name, position + 1, expected.name, found);
}

}  // namespace binding

}  // namespace longhand::objects
