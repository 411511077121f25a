// Stands in for the debugger and the profiler in a build that has neither.
#include "runtime/debug/tools.hpp"

namespace longhand::debug {

std::unique_ptr<Adapter> make_adapter(vm::Machine&, Connection) { return nullptr; }
std::unique_ptr<Profiler> make_profiler(vm::Machine&) { return nullptr; }

}  // namespace longhand::debug
