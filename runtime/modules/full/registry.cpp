// The list of the full library's native modules.
#include "runtime/modules/registry.hpp"

#include "runtime/import/full/full_library.hpp"
#include "runtime/import/importer.hpp"
#include "runtime/traceback/report.hpp"

namespace longhand::modules {

#define CORE_MODULE(name) extern constinit const objects::ModuleSpec name##_module;
#define FULL_MODULE(name) CORE_MODULE(name)
#include "runtime/modules/modules.def"

namespace {

// The first with a name wins.
constexpr const objects::ModuleSpec* specs[] = {
#define CORE_MODULE(name)
#define FULL_MODULE(name) &name##_module,
#include "runtime/modules/modules.def"
#define CORE_MODULE(name) &name##_module,
#define FULL_MODULE(name)
#include "runtime/modules/modules.def"
};

constexpr importing::FullLibrary library(specs);
constexpr vm::Services services = {library, importing::import_absolute, importing::import_as_statement,
                                   traceback::report_ignored, true};

}  // namespace

const vm::Services& full_services() { return services; }

}  // namespace longhand::modules
