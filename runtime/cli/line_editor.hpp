// Reading lines at the prompt: with libedit on a terminal, and plainly from anything else.
#pragma once

#include <functional>
#include <string>
#include <vector>

struct editline;
struct history;

namespace longhand::cli {

class LineEditor {
public:
    enum class Outcome : unsigned char { Line, Cancelled, End };
    // Given the dotted name before the cursor, lists the names that start with it.
    using Completer = std::function<std::vector<std::string>(const std::string&)>;

    explicit LineEditor(Completer completer);
    LineEditor(const LineEditor&) = delete;
    ~LineEditor();

    // The line comes without its newline.
    Outcome read(const std::string& prompt, std::string& line);
    // Whether more has been typed already, as it has in the middle of pasted text.
    bool has_waiting_input() const;

private:
    static LineEditor& of(editline* editor);
    Outcome read_plainly(std::string& line);
    unsigned char complete();

    Completer completer_;
    editline* editor_ = nullptr;
    struct history* history_ = nullptr;
    std::string history_path_, prompt_;
};

}  // namespace longhand::cli
