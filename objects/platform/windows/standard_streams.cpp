#include "objects/platform/standard_streams.hpp"

#include <io.h>

#include "objects/platform/files.hpp"
#include "objects/platform/platform.hpp"

namespace longhand::platform {

std::optional<PrivateStreams> take_standard_streams() {
    using namespace files;
    const PrivateStreams taken = {_dup(standard_input), _dup(standard_output)};
    const int nothing = files::open("NUL", O_RDWR);
    const bool worked = keep_from_children(taken.input) == 0 && keep_from_children(taken.output) == 0 && nothing >= 0 &&
                        _dup2(nothing, standard_input) == 0 &&
                        _dup2(is_open(standard_error) ? standard_error : nothing, standard_output) == 0;
    if (nothing > standard_error) files::close(nothing);
    return worked ? std::optional(taken) : std::nullopt;
}

}  // namespace longhand::platform
