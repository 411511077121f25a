// sys.flags.
#pragma once

#include "objects/tuple/record.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::modules {

inline objects::Ref<> describe_flags() {
    const vm::Flags& flags = vm::machine().flags;
    return objects::make_record(
        objects::record_spec<"sys.flags",
                             "debug inspect interactive optimize dont_write_bytecode no_user_site no_site "
                             "ignore_environment verbose bytes_warning quiet hash_randomization isolated dev_mode "
                             "utf8_mode warn_default_encoding safe_path int_max_str_digits | gil">,
        0, int{flags.inspects}, int{flags.inspects}, objects::context().optimization, int{flags.writes_no_bytecode},
        int{flags.has_no_user_site}, int{flags.has_no_site}, int{flags.ignores_environment}, 0, 0, int{flags.is_quiet},
        int{!flags.has_fixed_hashes}, int{flags.is_isolated}, flags.is_for_development, 1,
        int{flags.warns_of_default_encoding}, flags.has_safe_path, objects::context().max_int_digits);
}

}  // namespace longhand::modules
