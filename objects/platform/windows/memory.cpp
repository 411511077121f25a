// Windows's large pages need a privilege, and its allocator takes no hints.
#include "objects/platform/memory.hpp"

namespace longhand::platform {

void prefer_huge_pages(void*, std::size_t) {}
void tune_allocator() {}
void grow_allocator() {}
std::size_t address_space_limit() { return SIZE_MAX; }

}  // namespace longhand::platform
