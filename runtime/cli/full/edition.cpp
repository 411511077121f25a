#include "runtime/cli/edition.hpp"

#include "runtime/import/full/archive.hpp"
#include "runtime/modules/registry.hpp"

namespace longhand::cli {

const vm::Services& edition_services() { return modules::full_services(); }
std::string edition_name() { return std::string("the library of CPython ") + importing::archive_header().version; }

}  // namespace longhand::cli
