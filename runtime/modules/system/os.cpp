// `_os`: the system calls under the core library's `os`.
#include "objects/list/list.hpp"
#include "objects/platform/process.hpp"
#include "runtime/modules/system/files.hpp"

namespace longhand::modules {

using namespace os;

namespace {

Ref<List> environment() {
    Ref<List> settings = List::make();
    if (!is_granted(Power::environment)) return settings;
    for (char* const* setting = platform::environment_settings(); *setting != nullptr; ++setting)
        settings->append(decode_name(*setting));
    return settings;
}

constexpr Native functions[] = {function<environment>("environment"),
                                guarded<Power::files, platform::process_number>("getpid")};

Status populate(Module* module) {
    add_file_functions(module);
    return success;
}

}  // namespace

extern constinit const ModuleSpec os_module = {"_os", functions, populate};

}  // namespace longhand::modules
