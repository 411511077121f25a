#include "runtime/cli/edition.hpp"

#include "runtime/modules/registry.hpp"

namespace longhand::cli {

const vm::Services& edition_services() { return modules::core_services(); }
std::string edition_name() { return "the core library"; }

}  // namespace longhand::cli
