// Reading lines at the prompt: with an editor on a terminal, and plainly from anything else.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace longhand::cli {

class LineReader {
public:
    enum class Outcome : unsigned char { Line, Cancelled, End };
    // Given the dotted name before the cursor, lists the names that start with it.
    using Completer = std::function<std::vector<std::string>(const std::string&)>;

    static std::unique_ptr<LineReader> make(Completer completer);
    virtual ~LineReader() = default;

    // The line comes without its newline.
    virtual Outcome read(const std::string& prompt, std::string& line);
    // Whether more has been typed already, as it has in the middle of pasted text.
    virtual bool has_waiting_input() const;
};

// Null if there is no terminal, or no libedit.
std::unique_ptr<LineReader> make_line_editor(LineReader::Completer completer);

}  // namespace longhand::cli
