#include "objects/core/names.hpp"

namespace longhand::objects {

const char* spelling(Name name) {
    static constexpr const char* spellings[] = {
#define LONGHAND_NAME(text) "__" #text "__",
        LONGHAND_SPECIAL_NAMES(LONGHAND_NAME)
#undef LONGHAND_NAME
#define LONGHAND_NAME(enumerator, symbol, stem) "__" #stem "__", "__r" #stem "__", "__i" #stem "__",
            LONGHAND_OPERATORS(LONGHAND_NAME)
#undef LONGHAND_NAME
    };
    return spellings[static_cast<int>(name)];
}

const char* spelling(Operator operation) {
    static constexpr const char* symbols[] = {
#define LONGHAND_SYMBOL(enumerator, symbol, stem) symbol,
        LONGHAND_OPERATORS(LONGHAND_SYMBOL)
#undef LONGHAND_SYMBOL
    };
    return symbols[static_cast<int>(operation)];
}

const char* spelling(Compare comparison) {
    static constexpr const char* symbols[] = {"<", "==", "<=", ">", "!=", ">="};
    return symbols[static_cast<int>(comparison) - 1];
}

Name method_name(Compare comparison) {
    static constexpr Name names[] = {Name::lt_, Name::eq_, Name::le_, Name::gt_, Name::ne_, Name::ge_};
    return names[static_cast<int>(comparison) - 1];
}

Name method_name(Unary operation) {
    static constexpr Name names[] = {Name::neg_, Name::pos_, Name::invert_, Name::abs_};
    return names[static_cast<int>(operation)];
}

}  // namespace longhand::objects
