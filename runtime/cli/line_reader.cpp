#include "runtime/cli/line_reader.hpp"

#include "objects/core/native.hpp"
#include "runtime/modules/system/streams.hpp"
#include "runtime/traceback/report.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::cli {

using namespace objects;

namespace {

// The script may have replaced sys.stdin, but the prompt still reads the real one.
Object* standard_input() { return vm::machine().sys->globals->get_name("__stdin__"); }

}  // namespace

std::unique_ptr<LineReader> LineReader::make([[maybe_unused]] Completer completer) {
#ifdef LONGHAND_LINE_EDITOR
    if (std::unique_ptr<LineReader> editor = make_line_editor(std::move(completer))) return editor;
#endif
    return std::make_unique<LineReader>();
}

LineReader::Outcome LineReader::read(const std::string& prompt, std::string& line) {
    if (!vm::machine().channels[2].write(prompt)) static_cast<void>(take_exception());
    const Ref<> input = standard_input();
    const Ref<> text = input ? call_method(input, "readline") : nullptr;
    if (catch_exception(UnicodeError))
        return traceback::write_error("longhand: the line is not valid text"), Outcome::Cancelled;
    if (!text || !is<Str>(text) || as<Str>(text)->size == 0) return static_cast<void>(take_exception()), Outcome::End;
    line = as<Str>(text)->view();
    if (line.ends_with('\n')) line.pop_back();
    return Outcome::Line;
}

bool LineReader::has_waiting_input() const {
    return standard_input() != nullptr && modules::has_input_ahead(standard_input());
}

}  // namespace longhand::cli
