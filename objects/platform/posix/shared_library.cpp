#include "objects/platform/shared_library.hpp"

#include <dlfcn.h>

namespace longhand::platform {

SharedLibrary::SharedLibrary(std::initializer_list<const char*> files) {
    for (const char* file : files) {
        if (handle_ == nullptr) handle_ = dlopen(file, RTLD_LAZY | RTLD_LOCAL);
    }
    if (handle_ == nullptr) problem_ = std::string("the library ") + *files.begin() + " is not installed";
}

void* SharedLibrary::find_if_present(const char* name) { return handle_ != nullptr ? dlsym(handle_, name) : nullptr; }

void* SharedLibrary::find(const char* name) {
    void* symbol = find_if_present(name);
    if (symbol == nullptr && problem_.empty()) problem_ = std::string("the installed library has no ") + name;
    return symbol;
}

}  // namespace longhand::platform
