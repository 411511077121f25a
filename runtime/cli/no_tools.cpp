// Stands in for tools.cpp in longhand-core, which must stay small.
#include "runtime/cli/tools.hpp"

namespace longhand::cli {

std::unique_ptr<Tool> make_tool(vm::Machine&, const Options&) { return nullptr; }

}  // namespace longhand::cli
