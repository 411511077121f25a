#include "runtime/traceback/colours.hpp"

#include <algorithm>

#include "objects/platform/process.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::traceback {

using namespace objects;
using vm::machine;

namespace {

constexpr std::size_t nowhere = std::string_view::npos;

std::string_view setting(const char* variable) {
    const char* value = platform::environment_value(variable);
    return value != nullptr ? value : "";
}

bool wants_colour() {
    Dict* sys = machine().sys->globals;
    return machine().channels[2].is_terminal() && sys->get_name("stderr") == sys->get_name("__stderr__") &&
           setting("NO_COLOR").empty() && setting("TERM") != "dumb";
}

// The escape sequence for one line, less any margin of an exception group.
std::string_view colour_of(std::string_view line) {
    if (line.starts_with("  File \"")) return "\033[35m";
    if (line.starts_with("    ")) return line.find_first_not_of(" ~^") == nowhere ? "\033[1;31m" : "";
    const std::string_view title = line.substr(0, line.find(':'));
    return !title.empty() && title.find_first_of(" +") == nowhere ? "\033[1;35m" : "";
}

}  // namespace

Text with_colour_if_wanted(Text report) {
    if (!wants_colour()) return report;
    Text output;
    for (std::string_view rest = report; !rest.empty();) {
        const std::string_view line = rest.substr(0, rest.find('\n'));
        rest.remove_prefix(std::min(line.size() + 1, rest.size()));
        const std::size_t first = std::min(line.find_first_not_of(' '), line.size());
        const std::size_t margin = line.substr(first).starts_with("| ") ? first + 2 : 0;
        const std::string_view colour = colour_of(line.substr(margin));
        ((output += line.substr(0, margin)) += colour) += line.substr(margin);
        output += colour.empty() ? "\n" : "\033[0m\n";
    }
    return output;
}

}  // namespace longhand::traceback
