#include "runtime/modules/registry.hpp"

#include "runtime/import/importer.hpp"
#include "runtime/import/library.hpp"
#include "runtime/traceback/report.hpp"

namespace longhand::modules {

#define CORE_MODULE(name) extern constinit const objects::ModuleSpec name##_module;
#define FULL_MODULE(name)
#include "runtime/modules/modules.def"

namespace {

constexpr const objects::ModuleSpec* specs[] = {
#define CORE_MODULE(name) &name##_module,
#define FULL_MODULE(name)
#include "runtime/modules/modules.def"
};

struct CoreLibrary final : importing::Library {
    using Library::Library;
};

constexpr CoreLibrary library(specs);
constexpr vm::Services services = {library, importing::import_absolute, importing::import_as_statement,
                                   traceback::report_ignored};

}  // namespace

const vm::Services& core_services() { return services; }

}  // namespace longhand::modules
