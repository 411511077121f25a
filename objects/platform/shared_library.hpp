// Libraries of the system that are loaded when they are first needed, so that they add nothing to start-up.
// Only the full library and the line editor have any, so only POSIX systems supply this.
//
//   struct Zlib : SharedLibrary {
//       Zlib() : SharedLibrary({"libz.so.1"}) {}
//       LONGHAND_SYMBOL(deflate);
//   };
//   loaded<Zlib>().deflate(...);
#pragma once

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
    explicit SharedLibrary(std::initializer_list<const char*> files);

    void* find_if_present(const char* name);
    void* find(const char* name);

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
