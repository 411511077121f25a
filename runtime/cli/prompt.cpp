#include "runtime/cli/prompt.hpp"

#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "runtime/cli/line_reader.hpp"
#include "runtime/compiler/compile.hpp"
#include "runtime/compiler/front_end.hpp"
#include "runtime/traceback/report.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::cli {

using namespace objects;

namespace {

enum class Progress : std::uint8_t {
    Unfinished,  // More lines must come.
    Block,       // It could run now, but more lines could belong to it.
    Finished,    // Or wrong.
};

Progress progress_of(const std::string& text) {
    const grammar::ParseResult tree = compiler::parse(text);
    if (tree.error) return tree.error->incomplete ? Progress::Unfinished : Progress::Finished;
    const grammar::Statements body = tree.root->as<grammar::Module>()->body;
    bool has_block = false;
    if (!body.empty()) {
        grammar::for_each_child(body.back(), [&](const grammar::Node* child) {
            has_block |= child->is<grammar::MatchCase>() ||
                         (child->kind >= grammar::Kind::FunctionDef && child->kind <= grammar::Kind::Continue);
        });
    }
    return has_block ? Progress::Block : Progress::Finished;
}

bool is_blank(const std::string& line) { return line.find_first_not_of(" \t\r") == std::string::npos; }

// Whether the line cannot be part of the block before it.
bool starts_statement(const std::string& line) {
    const std::string word = line.substr(0, line.find_first_of(" :(*"));
    return !is_blank(line) && line[0] != ' ' && line[0] != '\t' && line[0] != '#' && word != "else" && word != "elif" &&
           word != "except" && word != "finally";
}

// Whatever goes wrong inside, short of a limit, becomes the pending exception.
template <class Action>
void attempt(Action action) {
    try {
        action();
    } catch (const Stopped&) {
        throw;
    } catch (...) {
        translate_current_exception();
    }
}

class Prompt {
public:
    explicit Prompt(Module* main)
        : main_(main), reader_(LineReader::make([this](const std::string& word) { return complete(word); })) {}

    Status run() {
        for (std::string line;;) {
            LineReader::Outcome outcome = LineReader::Outcome::Cancelled;
            attempt([&] { outcome = reader_->read(prompt_text(), line); });
            static_cast<void>(take_exception());
            if (outcome == LineReader::Outcome::Line) {
                if (!accept(line)) return failure;
                continue;
            }
            traceback::write_error(outcome == LineReader::Outcome::End ? "\n" : "\nKeyboardInterrupt\n");
            if (outcome == LineReader::Outcome::End && text_.empty()) return success;
            if (outcome == LineReader::Outcome::Cancelled) text_.clear();
            if (!execute()) return failure;
        }
    }

private:
    std::string prompt_text() const {
        const Ref<> chosen = machine_.sys->globals->get_name(text_.empty() ? "ps1" : "ps2");
        const Ref<Str> text = chosen ? str(chosen) : nullptr;
        static_cast<void>(take_exception());
        return std::string(text ? text->view() : "");
    }

    // Pasted code may have blank lines inside a block, and none after it.
    Status accept(const std::string& line) {
        if (progress_ == Progress::Block && starts_statement(line) && !execute()) return failure;
        text_ += line + "\n";
        attempt([&] { progress_ = progress_of(text_); });
        const bool ends_block = progress_ == Progress::Block && is_blank(line) && !reader_->has_waiting_input();
        return progress_ == Progress::Finished || ends_block || exception_pending() ? execute() : success;
    }

    Status execute() {
        const std::string text = std::exchange(text_, "");
        progress_ = Progress::Finished;
        attempt([&] {
            if (exception_pending()) return;
            const Ref<Str> filename = intern("<stdin>");
            const Ref<Str> source = compiler::source_text(text, filename);
            if (source && is_empty(text)) return;
            const Ref<Code> code =
                source ? compiler::compile(source, filename, compiler::Mode::single, futures_) : nullptr;
            if (!code) return;
            futures_ |= code->code_flags & postpones_annotations;
            static_cast<void>(machine_.run_code(code, main_->globals, main_->globals));
        });
        if (exception_matches(SystemExit)) return failure;
        if (const Ref<ExceptionObject> exception = take_exception()) {
            attempt([&] {
                machine_.sys->add("last_exc", exception);
                static_cast<void>(call_method(machine_.sys, "excepthook",
                                              {exception->type(), exception, or_none(exception->traceback).get()}));
            });
            if (const Ref<ExceptionObject> second = take_exception())
                traceback::write_error(traceback::format_exception(second));
        }
        for (vm::Channel& channel : machine_.channels) channel.flush_quietly();
        return success;
    }

    static bool is_empty(const std::string& text) {
        const grammar::ParseResult tree = compiler::parse(text);
        return !tree.error && tree.root->as<grammar::Module>()->body.empty();
    }

    // libedit is written in C, so nothing may be thrown through it.
    std::vector<std::string> complete(const std::string& word) const {
        std::vector<std::string> choices;
        try {
            const Ref<> function = import_name("_builtins", "completions");
            const Ref<> found = function ? call(function, {Str::make(word).get(), main_->globals}) : nullptr;
            const Objects items = found && is<List>(found) ? as<List>(found)->items() : Objects();
            for (Object* choice : items) {
                if (is<Str>(choice)) choices.emplace_back(as<Str>(choice)->view());
            }
        } catch (...) {
            choices.clear();
        }
        static_cast<void>(take_exception());
        return choices;
    }

    vm::Machine& machine_ = vm::machine();
    Ref<Module> main_;
    std::unique_ptr<LineReader> reader_;
    std::string text_;
    Progress progress_ = Progress::Finished;
    std::uint32_t futures_ = 0;
};

}  // namespace

Status run_prompt(Module* main, bool greets) {
    vm::Machine& machine = vm::machine();
    if (greets) traceback::write_error("Longhand " LONGHAND_VERSION " (Python 3.13). Ctrl-D leaves.\n");
    if (machine.sys->globals->get_name("ps1") == nullptr) machine.sys->add("ps1", Str::make(">>> "));
    if (machine.sys->globals->get_name("ps2") == nullptr) machine.sys->add("ps2", Str::make("... "));
    for (vm::Channel& channel : machine.channels) channel.flush_quietly();
    return Prompt(main).run();
}

}  // namespace longhand::cli
