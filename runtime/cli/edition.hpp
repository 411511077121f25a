// What differs between the command with the full library and the one with the core library. Each links one edition.cpp.
#pragma once

#include <string>

#include "runtime/vm/services.hpp"

namespace longhand::cli {

const vm::Services& edition_services();
// For --version.
std::string edition_name();

}  // namespace longhand::cli
