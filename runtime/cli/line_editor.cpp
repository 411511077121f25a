// The prompt's line editor, which is libedit with Python's names to complete.
#include <histedit.h>

#include <algorithm>
#include <cwchar>

#include "objects/core/context.hpp"
#include "objects/platform/files.hpp"
#include "objects/platform/platform.hpp"
#include "objects/platform/process.hpp"
#include "objects/platform/shared_library.hpp"
#include "objects/platform/terminal.hpp"
#include "runtime/cli/line_reader.hpp"

namespace longhand::cli {

namespace {

using platform::TerminalGuard;

constexpr int history_size = 1000;
constexpr std::size_t listing_width = 80;

// libedit is loaded only for a prompt, so a script does not wait for it, and the command runs where it is missing.
struct Libedit : platform::SharedLibrary {
    Libedit() : SharedLibrary({"libedit.so.2", "libedit.so.0", "libedit.3.dylib"}) {}
    LONGHAND_SYMBOL(el_init);
    LONGHAND_SYMBOL(el_end);
    LONGHAND_SYMBOL(el_set);
    LONGHAND_SYMBOL(el_wset);
    LONGHAND_SYMBOL(el_get);
    LONGHAND_SYMBOL(el_gets);
    LONGHAND_SYMBOL(el_line);
    LONGHAND_SYMBOL(el_insertstr);
    LONGHAND_SYMBOL(el_resize);
    LONGHAND_SYMBOL(history);
    LONGHAND_SYMBOL(history_init);
    LONGHAND_SYMBOL(history_end);
};
const Libedit& library() { return platform::loaded<Libedit>(); }

std::string history_path() {
    if (const char* chosen = platform::environment_value("LONGHAND_HISTORY")) return chosen;
    const char* home = platform::environment_value("HOME");
    return home != nullptr ? std::string(home) + "/.longhand_history" : "";
}

History* load_history(const std::string& path) {
    History* lines = library().history_init();
    if (lines == nullptr) throw std::bad_alloc();
    HistEvent event;
    library().history(lines, &event, H_SETSIZE, history_size);
    library().history(lines, &event, H_SETUNIQUE, 1);
    library().history(lines, &event, H_LOAD, path.c_str());
    return lines;
}

// Other prompts use the same file. The line joins what is in it now, which may be more than this prompt has seen.
void add_to_history_file(const std::string& path, const std::string& line) {
    const platform::FileLock lock(path.c_str());
    History* lines = load_history(path);
    HistEvent event;
    library().history(lines, &event, H_ENTER, line.c_str());
    library().history(lines, &event, H_SAVE, path.c_str());
    library().history_end(lines);
}

// libedit types the tail of any sequence that it does not know, so each key is bound with each set of modifiers.
void bind_keys(EditLine* editor) {
    struct Key {
        const char *number, *ending, *plain, *modified;
    };
    constexpr const char* start = "ed-move-to-beg";
    constexpr const char* end = "ed-move-to-end";
    constexpr const char* nothing = "ed-ignore";
    constexpr Key keys[] = {
        {"1", "A", "ed-prev-history", "ed-prev-history"},
        {"1", "B", "ed-next-history", "ed-next-history"},
        {"1", "C", "ed-next-char", "em-next-word"},
        {"1", "D", "ed-prev-char", "ed-prev-word"},
        {"1", "H", start, start},
        {"1", "F", end, end},
        {"1", "~", start, start},
        {"4", "~", end, end},
        {"7", "~", start, start},
        {"8", "~", end, end},
        {"3", "~", "ed-delete-next-char", "em-delete-next-word"},
        {"2", "~", nothing, nothing},
        {"5", "~", nothing, nothing},
        {"6", "~", nothing, nothing},
    };
    const auto bind = [editor](const std::string& sequence, const char* action) {
        library().el_set(editor, EL_BIND, ("\033" + sequence).c_str(), action, nullptr);
    };
    for (const Key& key : keys) {
        const std::string number = key.number, ending = key.ending;
        bind("[" + (ending == "~" ? number : "") + ending, key.plain);
        if (ending != "~") bind("O" + ending, key.plain);
        for (char modifiers = '2'; modifiers <= '8'; ++modifiers)
            bind("[" + number + ";" + modifiers + ending, key.modified);
    }
    bind("Od", "ed-prev-word");
    bind("Oc", "em-next-word");
    for (const char* key : {"OP", "OQ", "OR", "OS", "[Z"}) bind(key, nothing);
    for (int number = 11; number <= 24; ++number) bind("[" + std::to_string(number) + "~", nothing);
    library().el_set(editor, EL_BIND, "^I", "complete", nullptr);
    library().el_set(editor, EL_BIND, "^R", "em-inc-search-prev", nullptr);
    library().el_set(editor, EL_BIND, "^W", "ed-delete-prev-word", nullptr);
}

bool is_interrupted() { return objects::context().interrupt_requested; }

bool has_input_within(std::int64_t nanoseconds) {
    return platform::wait_until_ready(platform::files::standard_input, platform::Direction::read, nanoseconds) > 0;
}

// libedit's own reader would try again after Ctrl-C.
int read_character(EditLine* editor, wchar_t* character) {
    std::mbstate_t state = {};
    while (!is_interrupted()) {
        if (TerminalGuard::has_resumed()) library().el_set(editor, EL_REFRESH);
        // Another program may have made the descriptor non-blocking.
        if (!has_input_within(-1)) continue;
        char byte = 0;
        const std::int64_t count = platform::files::read(platform::files::standard_input, {&byte, 1});
        if (count < 0 && (errno == EINTR || errno == EAGAIN)) continue;
        if (count <= 0) return static_cast<int>(count);
        const std::size_t used = std::mbrtowc(character, &byte, 1, &state);
        if (used <= 1) return 1;
        if (used == static_cast<std::size_t>(-1)) state = {};
    }
    return -1;
}

void list_choices(const std::vector<std::string>& choices) {
    std::size_t width = 0;
    for (const std::string& choice : choices) width = std::max(width, choice.size() + 2);
    const std::size_t columns = std::max<std::size_t>(listing_width / width, 1);
    for (std::size_t index = 0; index < choices.size(); ++index) {
        std::printf("%s%-*s", index % columns == 0 ? "\n" : "", static_cast<int>(width), choices[index].c_str());
    }
    std::puts("");
}

class LineEditor final : public LineReader {
public:
    explicit LineEditor(Completer completer);
    LineEditor(const LineEditor&) = delete;
    ~LineEditor() override;

    Outcome read(const std::string& prompt, std::string& line) override;
    bool has_waiting_input() const override { return has_input_within(0); }

private:
    static LineEditor& of(EditLine* editor);
    unsigned char complete();

    Completer completer_;
    EditLine* editor_ = nullptr;
    History* history_ = nullptr;
    std::string history_path_, prompt_;
};

LineEditor::LineEditor(Completer completer) : completer_(std::move(completer)) {
    platform::type_in_utf8();
    editor_ = library().el_init("longhand", stdin, stdout, stderr);
    if (editor_ == nullptr) throw std::bad_alloc();
    history_path_ = history_path();
    history_ = (platform::FileLock(history_path_.c_str()), load_history(history_path_));
    library().el_set(editor_, EL_CLIENTDATA, this);
    library().el_set(editor_, EL_EDITOR, "emacs");
    library().el_set(editor_, EL_HIST, library().history, history_);
    library().el_wset(editor_, EL_GETCFN, read_character);
    library().el_set(
        editor_, EL_PROMPT, +[](EditLine* editor) { return of(editor).prompt_.data(); });
    library().el_set(
        editor_, EL_ADDFN, "complete", "Complete a name", +[](EditLine* editor, int) { return of(editor).complete(); });
    bind_keys(editor_);
}

LineEditor::~LineEditor() {
    library().el_end(editor_);
    library().history_end(history_);
}

LineEditor& LineEditor::of(EditLine* editor) {
    void* self = nullptr;
    library().el_get(editor, EL_CLIENTDATA, &self);
    return *static_cast<LineEditor*>(self);
}

unsigned char LineEditor::complete() {
    const LineInfo* line = library().el_line(editor_);
    const std::string before(line->buffer, line->cursor);
    const auto is_part = [](unsigned char byte) {
        return std::isalnum(byte) != 0 || byte == '_' || byte == '.' || byte > 0x7f;
    };
    const std::string word(std::find_if_not(before.rbegin(), before.rend(), is_part).base(), before.end());
    if (word.empty()) {
        library().el_insertstr(editor_, before.find_first_not_of(' ') == std::string::npos ? "    " : "\t");
        return CC_REFRESH;
    }
    const std::vector<std::string> choices = completer_(word);
    if (choices.empty()) return CC_REFRESH_BEEP;
    // They are sorted, so the first and the last have the least in common.
    std::size_t shared = std::ranges::mismatch(choices.front(), choices.back()).in1 - choices.front().begin();
    while ((choices.front()[shared] & 0xc0) == 0x80) --shared;
    if (shared > word.size())
        library().el_insertstr(editor_, choices.front().substr(word.size(), shared - word.size()).c_str());
    if (shared > word.size() || choices.size() == 1) return CC_REFRESH;
    list_choices(choices);
    return CC_REDISPLAY;
}

LineEditor::Outcome LineEditor::read(const std::string& prompt, std::string& line) {
    prompt_ = prompt;
    int count = 0;
    const TerminalGuard guard;
    library().el_resize(editor_);
    library().el_set(editor_, EL_PREP_TERM, 1);  // Before the prompt shows, or a quick Ctrl-D would be lost.
    TerminalGuard::keep_mode();
    const char* text = library().el_gets(editor_, &count);
    if (objects::context().interrupt_requested.exchange(false)) return Outcome::Cancelled;
    if (text == nullptr) return Outcome::End;
    line = text;
    if (line.ends_with('\n')) line.pop_back();
    // It is saved at once, so that it survives however the process ends.
    if (HistEvent event; line.find_first_not_of(' ') != std::string::npos) {
        library().history(history_, &event, H_ENTER, line.c_str());
        add_to_history_file(history_path_, line);
    }
    return Outcome::Line;
}

}  // namespace

std::unique_ptr<LineReader> make_line_editor(LineReader::Completer completer) {
    using namespace platform;
    if (!is_terminal(files::standard_input) || !is_terminal(files::standard_output)) return nullptr;
    if (library().problem().empty()) return std::make_unique<LineEditor>(std::move(completer));
    std::fputs("longhand: libedit is not installed, so lines cannot be edited\n", stderr);
    return nullptr;
}

}  // namespace longhand::cli
