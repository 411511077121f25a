// Libraries of the system that are loaded when they are first needed, so that they add nothing to start-up.
//
//   struct Zlib : SharedLibrary {
//       Zlib() : SharedLibrary({"libz.so.1"}) {}
//       LONGHAND_SYMBOL(deflate);
//   };
//   loaded<Zlib>().deflate(...);
#pragma once

#include <dlfcn.h>

#include <initializer_list>
#include <string>

// A member that points to the library's function of that name, as its header declares it.
#define LONGHAND_SYMBOL(name) decltype(&::name) name = reinterpret_cast<decltype(&::name)>(find(#name))

namespace longhand::platform {

class SharedLibrary {
public:
    // Empty if the library and all its functions were found.
    const std::string& problem() const { return problem_; }

protected:
    // The first file that exists serves. It is never unloaded.
    explicit SharedLibrary(std::initializer_list<const char*> files) {
        for (const char* file : files) {
            if (handle_ == nullptr) handle_ = dlopen(file, RTLD_LAZY | RTLD_LOCAL);
        }
        if (handle_ == nullptr) problem_ = std::string("the library ") + *files.begin() + " is not installed";
    }

    void* find_if_present(const char* name) { return handle_ != nullptr ? dlsym(handle_, name) : nullptr; }
    void* find(const char* name) {
        void* symbol = find_if_present(name);
        if (symbol == nullptr && problem_.empty()) problem_ = std::string("the installed library has no ") + name;
        return symbol;
    }

private:
    void* handle_ = nullptr;
    std::string problem_;
};

template <class Library>
const Library& loaded() {
    static const Library library;
    return library;
}

}  // namespace longhand::platform
