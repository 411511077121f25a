// Where installed packages are: the part of Python's `site` that every start needs, without the cost of importing it.
#include <glob.h>
#include <unistd.h>

#include <cstdlib>

#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "runtime/import/full/full_library.hpp"
#include "runtime/import/importer.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::importing {

using namespace objects;
using vm::machine;

namespace {

// The paths below a folder that match a pattern. The folder's own name is not a pattern, whatever it holds.
std::vector<std::string> matching(std::string_view folder, std::string_view pattern) {
    std::string whole;
    for (const char character : folder) (whole += character == '/' ? "" : "\\") += character;
    glob_t found = {};
    std::vector<std::string> paths;
    if (glob((whole += pattern).c_str(), 0, nullptr, &found) == 0)
        paths.assign(found.gl_pathv, found.gl_pathv + found.gl_pathc);
    globfree(&found);
    return paths;
}

std::string variable(const char* name) {
    const char* value = machine().flags.ignores_environment ? nullptr : std::getenv(name);
    return value != nullptr ? value : "";
}

// The one whose bin folder holds the command or a link to it, or else the one that the shell has activated.
std::string virtual_environment(std::string_view executable) {
    const std::string_view bin = executable.substr(0, executable.rfind('/'));
    for (const std::string& root : {std::string(bin.substr(0, bin.rfind('/'))), variable("VIRTUAL_ENV")}) {
        if (!root.empty() && access((root + "/pyvenv.cfg").c_str(), F_OK) == 0) return root;
    }
    return "";
}

}  // namespace

Status FullLibrary::extend_search_path(std::string_view executable) const {
    Module* sys = machine().sys;
    const Ref<List> path = as<List>(sys->globals->get_name("path"));
    path->append(Str::make(library_directory));
    if (machine().flags.has_no_site) return success;
    std::vector<std::string> folders;
    if (const std::string root = virtual_environment(executable); !root.empty()) {
        for (const char* key : {"prefix", "exec_prefix"}) sys->add(key, system_text(root));
        // Pure Python is the same whichever version installed it.
        folders = matching(root, "/lib/python3*/site-packages");
    } else if (const std::string own = variable("HOME") + "/.local/lib/python3.13/site-packages";
               !machine().flags.has_no_user_site && access(own.c_str(), F_OK) == 0) {
        folders = {own};
    }
    for (const std::string& folder : folders) {
        if (matching(folder, "/*.pth").empty()) {
            path->append(system_text(folder));
            continue;
        }
        const Ref<> add = import_name("site", "addsitedir");
        if (!add || !call(add, {system_text(folder).get()})) return failure;
    }
    return success;
}

bool FullLibrary::has_extension(Objects directories, std::string_view stem) const {
    return machine().may_use_files && std::ranges::any_of(directories, [&](Object* directory) {
               if (!is<Str>(directory) || as<Str>(directory)->view().starts_with(library_directory)) return false;
               const std::string_view folder = as<Str>(directory)->size != 0 ? as<Str>(directory)->view() : ".";
               return !matching(std::string(folder) + "/" + std::string(stem), ".*so").empty();
           });
}

}  // namespace longhand::importing
