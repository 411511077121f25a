// sys.stdin, sys.stdout and sys.stderr. They are native, so that a script which only prints never loads `io`.
#pragma once

#include "objects/str/str.hpp"

namespace longhand::modules {

objects::Ref<> make_standard_stream(int descriptor);

// stream.write(text), for a stream of any kind.
objects::Status write_text(objects::Object* stream, objects::Str* text);

}  // namespace longhand::modules
