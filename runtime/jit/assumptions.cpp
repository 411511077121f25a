#include "runtime/jit/assumptions.hpp"

#include <algorithm>

#include "objects/str/str.hpp"

namespace longhand::jit {

using namespace objects;

bool Assumptions::recheck() {
    const auto holds = [](const Binding& binding) {
        if (binding.hider != nullptr && binding.hider->find_name_entry(binding.name) != nullptr) return false;
        if (binding.position < 0) return (binding.name->flags & rebound) == 0;
        return binding.position < binding.home->used && binding.home->entries[binding.position].key == binding.name;
    };
    is_broken = is_broken || !std::ranges::all_of(bindings, holds);
    if (is_broken) return false;
    // A dict tells of a new key only while it has a version.
    for (Object* object : watched) {
        if (is<Dict>(object)) as<Dict>(object)->watch();
    }
    is_suspect = false;
    return true;
}

}  // namespace longhand::jit
