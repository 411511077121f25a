// Stands in for the whole tier in a build that has none.
#include "runtime/jit/settings.hpp"

namespace longhand::jit {

void install(vm::Machine&, const Settings& settings) {
    if (settings.reports || settings.shows_ir || settings.shows_assembly)
        settings.show("This build has no compiled tier.\n");
}

}  // namespace longhand::jit
