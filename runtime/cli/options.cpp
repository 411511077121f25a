#include "runtime/cli/options.hpp"

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <string_view>

namespace longhand::cli {

const char* const usage_line = "usage: longhand [option...] [script.py | -c command | -m module | -] [argument...]\n";

const char* const help_text = R"(
Runs a Python 3 program. With no script it gives a prompt on a terminal, and otherwise reads the program from
standard input.

  -c command       run this text as the program
  -m module        run a module, found along sys.path, as the program
  -i               give a prompt after the program has run
  -u               write output at once, without buffering (or set PYTHONUNBUFFERED)
  --no-specialise  keep every instruction in its general form; slower, with the same results
  --max-memory N   raise MemoryError rather than use more; N is in bytes, or ends in K, M or G
  --max-steps N    stop after N steps (calls, jumps taken, and native work of a like size)
  --timeout N      stop after N seconds
  --dump STAGE     print tokens, ast, symbols or bytecode, and run nothing
  --format FORM    dump as text, as json, or as dot for Graphviz (ast and bytecode only)
  --from STAGE     take the file as tokens or ast in JSON, and go on from there
  --check          report every syntax error, and run nothing
  --trace          print each instruction, and the registers that it changes, on standard error
  -V, --version    print the version
  -h, --help       print this help

PYTHONPATH lists directories to search for modules after the script's own. LONGHAND_HISTORY names the
prompt's history file, in place of ~/.longhand_history.

Exit status: 0 on success, 1 for an uncaught exception, 2 for wrong usage or an unreadable script,
3 if --max-steps or --timeout stopped it, n for sys.exit(n), 120 if output could not be written,
130 after Ctrl-C, 141 if the output pipe closed.
)";

namespace {

// Reads a positive number, and leaves what follows it.
template <class Number>
bool read_number(std::string_view& text, Number& number) {
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    text.remove_prefix(end - text.data());
    return error == std::errc() && number > 0;
}

bool read_size(std::string_view text, std::size_t& bytes) {
    if (!read_number(text, bytes) || text.size() > 1) return false;
    const std::size_t unit = text.empty() ? 0 : std::string_view("KkMmGg").find(text[0]) / 2 + 1;
    return unit <= 3 && !__builtin_mul_overflow(bytes, std::size_t{1} << 10 * unit, &bytes);
}

bool read_choice(std::string_view text, std::initializer_list<std::string_view> choices, std::string& chosen) {
    chosen = text;
    return std::ranges::count(choices, text) != 0;
}

// What is wrong with this combination of options, or null.
const char* find_conflict(const Options& options) {
    const std::string& dumped = options.dumped_stage;
    if (!options.format.empty() && dumped.empty()) return "--format needs --dump";
    if (options.format == "dot" && dumped != "ast" && dumped != "bytecode")
        return "--format dot draws only ast and bytecode";
    if (!dumped.empty() + options.checks + options.traces > 1) return "choose one of --dump, --check and --trace";
    if (options.given_stage == "ast" && !dumped.empty() && dumped != "bytecode")
        return "--from ast can dump only bytecode";
    return nullptr;
}

// An option that takes a value, as the next word or after `=`.
struct Setting {
    std::string_view name;
    const char* expected;
    bool (*read)(std::string_view text, Options& options);
};

constexpr Setting settings[] = {
    {"--dump", "tokens, ast, symbols or bytecode",
     [](std::string_view text, Options& options) {
         return read_choice(text, {"tokens", "ast", "symbols", "bytecode"}, options.dumped_stage);
     }},
    {"--format", "text, json or dot",
     [](std::string_view text, Options& options) {
         return read_choice(text, {"text", "json", "dot"}, options.format);
     }},
    {"--from", "tokens or ast",
     [](std::string_view text, Options& options) {
         return read_choice(text, {"tokens", "ast"}, options.given_stage);
     }},
    {"--max-memory", "a size, such as 64M",
     [](std::string_view text, Options& options) { return read_size(text, options.max_memory); }},
    {"--max-steps", "a positive whole number",
     [](std::string_view text, Options& options) { return read_number(text, options.max_steps) && text.empty(); }},
    {"--timeout", "a positive number of seconds",
     [](std::string_view text, Options& options) {
         return read_number(text, options.timeout_seconds) && text.empty();
     }},
};

Options read_words(std::span<char* const> words) {
    using enum Options::Action;
    Options options;
    const char* unbuffered = std::getenv("PYTHONUNBUFFERED");
    options.is_unbuffered = unbuffered != nullptr && *unbuffered != '\0';
    if (words.empty()) return options;
    options.executable = words[0];
    // Everything after the program's name belongs to the program.
    const auto conclude = [&](Options::Action action, std::string subject, std::size_t next) {
        options.action = action;
        options.subject = std::move(subject);
        options.arguments = words.subspan(next);
        return options;
    };
    bool options_ended = false;
    for (std::size_t index = 1; index < words.size();) {
        const std::string word = words[index++];
        if (word == "-") return conclude(StandardInput, word, index);
        if (options_ended || !word.starts_with('-')) return conclude(Script, word, index);
        if (word == "--help") return conclude(Help, "", index);
        if (word == "--version") return conclude(Version, "", index);
        const std::string name = word.substr(0, word.find('='));
        if (const auto* setting = std::ranges::find(settings, name, &Setting::name); setting != std::end(settings)) {
            const std::string value = name != word           ? word.substr(name.size() + 1)
                                      : index < words.size() ? words[index++]
                                                             : "";
            if (!setting->read(value, options))
                return conclude(Misuse, name + " needs " + setting->expected + ", not '" + value + "'", index);
        } else if (word == "--") {
            options_ended = true;
        } else if (word == "--check") {
            options.checks = true;
        } else if (word == "--trace") {
            options.traces = true;
            options.specialises = false;
        } else if (word == "--no-specialise") {
            options.specialises = false;
        } else if (word.starts_with("--")) {
            return conclude(Misuse, "unknown option " + word, index);
        }
        // Short options may be run together, as in `-uc`.
        for (std::size_t position = 1; position < word.size() && word[1] != '-'; ++position) {
            const char letter = word[position];
            if (letter == 'h' || letter == 'V') return conclude(letter == 'h' ? Help : Version, "", index);
            if (letter == 'c' || letter == 'm') {
                const Options::Action action = letter == 'c' ? Command : Module;
                if (position + 1 < word.size()) return conclude(action, word.substr(position + 1), index);
                if (index < words.size()) return conclude(action, words[index], index + 1);
                return conclude(Misuse, std::string("the -") + letter + " option needs an argument", index);
            }
            if (letter != 'u' && letter != 'i') return conclude(Misuse, "unknown option " + word, index);
            (letter == 'u' ? options.is_unbuffered : options.inspects) = true;
        }
    }
    return options;
}

}  // namespace

Options parse_options(std::span<char* const> words) {
    using enum Options::Action;
    Options options = read_words(words);
    if (options.action == Help || options.action == Version || options.action == Misuse) return options;
    const bool runs_nothing = options.checks || !options.dumped_stage.empty();
    // These options read standard input as a file, never as a prompt.
    if (options.action == StandardInput && (runs_nothing || !options.given_stage.empty())) options.subject = "-";
    const char* conflict = runs_nothing && !options.arguments.empty()
                               ? "--dump and --check take one file, after all the options"
                               : find_conflict(options);
    return conflict != nullptr ? Options{.action = Misuse, .subject = conflict} : options;
}

}  // namespace longhand::cli
