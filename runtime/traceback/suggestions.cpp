#include "runtime/traceback/suggestions.hpp"

#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "objects/str/similarity.hpp"
#include "runtime/import/library.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::traceback {

using namespace objects;
using vm::machine;

namespace {

Ref<List> candidates_for(ExceptionObject* exception, Str* wrong) {
    Ref<List> names = List::make();
    if (exception->matches(NameError)) {
        Traceback* innermost = exception->traceback;
        if (innermost == nullptr) return names;
        while (innermost->next) innermost = innermost->next;
        names->append_all(innermost->frame->code->local_names->items());
        return names->extend(innermost->frame->function->globals) && names->extend(innermost->frame->function->builtins)
                   ? names
                   : nullptr;
    }
    Object* object = exception->detail(Detail::object);
    const Ref<> all = object != nullptr ? call_method(machine().builtins, "dir", {object}) : nullptr;
    if (!all || !is<List>(all)) return nullptr;
    for (Object* item : as<List>(all)->items()) {
        if (is<Str>(item) && (wrong->view().starts_with('_') || !as<Str>(item)->view().starts_with('_')))
            names->append(item);
    }
    return names;
}

}  // namespace

std::string suggestion_for(ExceptionObject* exception) {
    if (!exception->matches(NameError) && !exception->matches(AttributeError)) return "";
    const Ref<Str> wrong = as<Str>(exception->detail_or_none(Detail::name));
    if (!wrong) return "";
    const Ref<List> candidates = candidates_for(exception, wrong);
    static_cast<void>(take_exception());
    std::string text;
    if (Str* similar = candidates ? closest_name(wrong, candidates->items()) : nullptr) {
        text = ". Did you mean: '" + std::string(similar->view()) + "'?";
    }
    if (exception->matches(NameError) && importing::is_standard_module(wrong->view())) {
        text += (text.empty() ? ". Did you forget to import '" : " Or did you forget to import '") +
                std::string(wrong->view()) + "'?";
    }
    return text;
}

}  // namespace longhand::traceback
