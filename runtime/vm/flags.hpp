// What the command line has asked for, as sys.flags shows it. The defaults are those of an embedded interpreter.
#pragma once

namespace longhand::vm {

struct Flags {
    bool inspects = false;
    bool writes_no_bytecode = true;
    bool has_no_site = true, has_no_user_site = true;  // No site-packages at all, or not the user's.
    bool ignores_environment = false;
    bool is_quiet = false;
    bool has_fixed_hashes = false;
    bool is_isolated = false;
    bool is_for_development = false;
    bool warns_of_default_encoding = false;
    bool has_safe_path = false;
};

}  // namespace longhand::vm
