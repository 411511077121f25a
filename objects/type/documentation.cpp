#include "objects/type/documentation.hpp"

#include "objects/core/executor.hpp"
#include "objects/core/native.hpp"

namespace longhand::objects {

namespace {

template <class... Values>
Ref<> ask(std::string_view function, Values... values) {
    if (context().executor == nullptr || !context().executor->has_full_library()) return none();
    const Ref<> target = import_name("_documentation", function);
    return target ? call_unpacked(target, tuple_of(values...)->items(), nullptr) : nullptr;
}

}  // namespace

Ref<> documentation_for(std::string_view key) { return ask("docstring", key); }

Ref<> signature_for(std::string_view key, const Native* row, std::string_view receiver) {
    if (row == nullptr || !row->arity.is_known) return ask("signature", key, receiver);
    return ask("signature", key, receiver, row->parameters != nullptr ? row->parameters : "", row->arity.fixed,
               row->arity.required, row->arity.takes_rest, row->arity.takes_keywords);
}

}  // namespace longhand::objects
