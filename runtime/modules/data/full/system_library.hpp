// What the modules that stand on a library of the system share.
#pragma once

#include "objects/module/state.hpp"
#include "objects/platform/shared_library.hpp"

namespace longhand::modules {

using platform::loaded;
using platform::SharedLibrary;

// An ImportError if there is a problem with the library.
objects::Status check_library(objects::Module* module, std::string_view problem);

// The `populate` of a module whose library's header was missing when Longhand was built.
objects::Status built_without_library(objects::Module* module);

// Memory from the counted heap, for a library that does not say how large a block is when it frees it. Null if there
// is none, since no C++ exception may pass through C.
void* allocate_counted(std::size_t size) noexcept;
void* reallocate_counted(void* memory, std::size_t size) noexcept;
void release_counted(void* memory) noexcept;

struct NamedNumber {
    const char* name;
    std::int64_t value;
};
void add_numbers(objects::Module* module, std::initializer_list<NamedNumber> numbers);

}  // namespace longhand::modules
