// sys.stdin, sys.stdout and sys.stderr: ordinary streams of `_io`, made without loading any module.
#pragma once

#include "objects/str/str.hpp"

namespace longhand::modules {

// It is strict UTF-8, and makes no system call.
objects::Ref<> make_standard_stream(int descriptor);

// For the command: suits the streams to their descriptors. One whose descriptor is closed becomes None.
objects::Status configure_standard_streams(std::string_view encoding, std::string_view errors, bool is_unbuffered);

// Whether it is one that make_standard_stream() made, and so holds no output but what its channel can drain.
bool is_standard_stream(objects::Object* stream);

// stream.write(text), for a stream of any kind.
objects::Status write_text(objects::Object* stream, objects::Str* text);

// Whether a line can be read from the stream without waiting for more input.
bool has_input_ahead(objects::Object* stream);

}  // namespace longhand::modules
