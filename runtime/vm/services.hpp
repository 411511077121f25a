// What the VM needs of the folders that are built on it. Whoever makes a Machine supplies this, so that includes
// point one way, and so that a program links only the modules that its Services list.
#pragma once

#include "objects/exceptions/exception.hpp"

namespace longhand::importing {
class Library;
}

namespace longhand::vm {

struct Services {
    const importing::Library& library;
    objects::Ref<> (*import_absolute)(objects::Str* name);
    objects::Ref<> (*import_as_statement)(objects::Str* name, objects::Dict* globals, objects::Object* names,
                                          std::int64_t level);
    void (*report_ignored)(objects::ExceptionObject* exception, objects::Object* culprit);
    bool has_full_library = false;
};

}  // namespace longhand::vm
