// The check on what __index__, __int__, __float__ and __complex__ return.
#pragma once

#include "objects/exceptions/errors.hpp"
#include "objects/str/str.hpp"

namespace longhand::objects {

// The result of the method, which must be a T. A subclass is deprecated. `owner` may name the method's class.
template <class T>
Ref<T> checked_conversion(Ref<> result, std::string_view method, Object* owner = nullptr) {
    if (!result || is_exactly<T>(result)) return static_ref_cast<T>(std::move(result));
    const Ref<Str> problem = format_text("{}{}{} returned non-{} (type {})", owner != nullptr ? type_name(owner) : "",
                                         owner != nullptr ? "." : "", method, T::spec.name, type_name(result));
    if (!is<T>(result)) return raise(TypeError, "{}", problem);
    const Ref<Str> warning = format_text(
        "{}.  The ability to return an instance of a strict subclass of {} is deprecated, and may be removed in a "
        "future version of Python.",
        problem, T::spec.name);
    return warn(DeprecationWarning, warning->view()) ? static_ref_cast<T>(std::move(result)) : failure;
}

}  // namespace longhand::objects
