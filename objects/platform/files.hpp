// Files that the host, or the command's user, has asked for. No script reaches this.
#pragma once

#include <string>
#include <string_view>

namespace longhand::platform {

// Makes the folders that lead to it, and replaces what was there. Gives zero or an errno value.
int write_file(const std::string& path, std::string_view bytes);
// The same, but it makes the file only if it is not there, and writes nothing.
int check_writable(const std::string& path);

}  // namespace longhand::platform
