#include "runtime/cli/options.hpp"
#include "objects/platform/process.hpp"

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
  -O, -OO          drop assert statements, and docstrings too (or set PYTHONOPTIMIZE)
  -B               write no cached bytecode (or set PYTHONDONTWRITEBYTECODE)
  -W filter        treat warnings so: action:message:category:module:line (or set PYTHONWARNINGS)
  -X name[=value]  set sys._xoptions; dev, faulthandler, int_max_str_digits, utf8 and warn_default_encoding act
  -P               leave the script's folder, or the current one, off sys.path (or set PYTHONSAFEPATH)
  -S, -s           use no site-packages, or not the user's (or set PYTHONNOUSERSITE)
  -E               ignore the PYTHON... variables
  -I               isolate the program: -E, -P and -s
  -q               give the prompt without a greeting
  --no-specialise  keep every instruction in its general form; slower, with the same results
  --no-jit         interpret everything; slower, with the same results
  --jit-threshold N  compile a function to machine code after about N steps in it; 0 means at once
  --jit-report     say what is compiled, what is not, and what keeps leaving compiled code
  --jit-perf-map   write /tmp/perf-PID.map, from which `perf` names compiled functions
  --max-memory N   raise MemoryError rather than use more; N is in bytes, or ends in K, M or G
  --max-steps N    stop after N steps (calls, jumps taken, and native work of a like size)
  --timeout N      stop after N seconds
  --threads N      share arithmetic on huge ints among N threads; the default is one for each core
  --dump STAGE     print tokens, ast, symbols or bytecode, and run nothing;
                   or run the program, and print the ir or asm of what is compiled
  --format FORM    dump as text, as json, or as dot for Graphviz (ast and bytecode only)
  --from STAGE     take the file as tokens or ast in JSON, and go on from there
  --check          report every syntax error, and run nothing
  --trace          print each instruction, and the registers that it changes, on standard error
  --profile        sample the run, and print its hottest functions and lines on standard error
  --profile-output FILE  the same, and write the stacks for a flame-graph viewer
  --debug-adapter  speak the Debug Adapter Protocol on standard input and output; the editor names the program
  -V, --version    print the version
  -h, --help       print this help

PYTHONPATH lists directories to search for modules after the script's own. PYTHONHASHSEED fixes the
hashes of strings, PYTHONIOENCODING sets encoding:errors for the standard streams, and PYTHONSTARTUP
names a file to run before the prompt. LONGHAND_HISTORY names the prompt's history file, in place of
~/.longhand_history.

Exit status: 0 on success, 1 for an uncaught exception, 2 for wrong usage or an unreadable script,
3 if --max-steps or --timeout stopped it, n for sys.exit(n), 120 if output could not be written,
141 if the output pipe closed. After Ctrl-C it dies by SIGINT, which a shell shows as 130.
)";

namespace {

// Reads a positive number, and leaves what follows it.
template <class Number>
bool read_number(std::string_view& text, Number& number) {
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    text.remove_prefix(end - text.data());
    return error == std::errc() && number > 0;
}

// Not every C++ library has from_chars() for a double. The command's locale is "C", so strtod() will do.
bool read_seconds(std::string_view text, double& seconds) {
    const std::string whole(text);
    char* end = nullptr;
    seconds = std::strtod(whole.c_str(), &end);
    return *end == '\0' && seconds > 0;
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
    const jit::Settings& tier = options.compiling;
    if (!options.format.empty() && dumped.empty() && !tier.shows_ir && !tier.shows_assembly)
        return "--format needs --dump";
    if (options.format == "json" && dumped.empty() && (tier.shows_assembly || tier.reports || options.traces))
        return "--dump asm, --jit-report and --trace write only text, so they cannot go with --format json";
    if (options.format == "dot" && dumped != "ast" && dumped != "bytecode")
        return "--format dot draws only ast and bytecode";
    if (!dumped.empty() + options.checks + options.traces > 1) return "choose one of --dump, --check and --trace";
    if (options.serves_debugger && (options.action != Options::Action::StandardInput || !options.subject.empty()))
        return "--debug-adapter takes no program: the editor names it";
    if ((options.traces || options.checks || !dumped.empty()) + options.profiles + options.serves_debugger > 1)
        return "--profile and --debug-adapter go with neither each other nor --dump, --check or --trace";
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
    {"--jit-threshold", "a whole number",
     [](std::string_view text, Options& options) {
         if (text == "0") return options.compiling.threshold = 0, true;
         return read_number(text, options.compiling.threshold) && text.empty();
     }},
    {"--dump", "tokens, ast, symbols, bytecode, ir or asm",
     [](std::string_view text, Options& options) {
         options.compiling.shows_ir |= text == "ir";
         options.compiling.shows_assembly |= text == "asm";
         if (text == "ir" || text == "asm") return true;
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
    {"--profile-output", "a file's name",
     [](std::string_view text, Options& options) { return options.profiles = !(options.profile_file = text).empty(); }},
    {"--max-memory", "a size, such as 64M",
     [](std::string_view text, Options& options) { return read_size(text, options.max_memory); }},
    {"--max-steps", "a positive whole number",
     [](std::string_view text, Options& options) { return read_number(text, options.max_steps) && text.empty(); }},
    {"--threads", "a positive whole number",
     [](std::string_view text, Options& options) { return read_number(text, options.threads) && text.empty(); }},
    {"--timeout", "a positive number of seconds",
     [](std::string_view text, Options& options) { return read_seconds(text, options.timeout_seconds); }},
};

// The short options that only turn something on.
bool read_switch(char letter, Options& options) {
    vm::Flags& flags = options.flags;
    switch (letter) {
    case 'B': return flags.writes_no_bytecode = true;
    case 'E': return flags.ignores_environment = true;
    case 'I':
        return flags.is_isolated = flags.ignores_environment = flags.has_safe_path = flags.has_no_user_site = true;
    case 'O': return ++options.optimization != 0;
    case 'P': return flags.has_safe_path = true;
    case 'S': return flags.has_no_site = true;
    case 'i': return flags.inspects = true;
    case 'q': return flags.is_quiet = true;
    case 's': return flags.has_no_user_site = true;
    case 'u': return options.is_unbuffered = true;
    default: return false;
    }
}

template <class Number>
bool read_whole(std::string_view text, Number& number) {
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    return error == std::errc() && end == text.data() + text.size();
}

// Takes in the PYTHON... variables and the values of -X. Gives what is wrong with them, or null.
const char* read_environment(Options& options) {
    vm::Flags& flags = options.flags;
    const auto variable = [&](const char* key) -> std::string_view {
        const char* value = flags.ignores_environment ? nullptr : platform::environment_value(key);
        return value != nullptr ? value : "";
    };
    // The value of an option of -X, or else of its variable.
    const auto extra = [&](std::string_view key, const char* fallback) -> std::string_view {
        for (const std::string_view given : options.extras) {
            if (given.substr(0, given.find('=')) == key) return given == key ? "1" : given.substr(key.size() + 1);
        }
        return variable(fallback);
    };
    const auto is_on = [](std::string_view value) { return !value.empty() && value != "0"; };
    options.is_unbuffered |= is_on(variable("PYTHONUNBUFFERED"));
    flags.inspects |= is_on(variable("PYTHONINSPECT"));
    flags.writes_no_bytecode |= is_on(variable("PYTHONDONTWRITEBYTECODE"));
    flags.has_no_user_site |= is_on(variable("PYTHONNOUSERSITE"));
    flags.has_safe_path |= !variable("PYTHONSAFEPATH").empty();
    flags.is_for_development = !extra("dev", "PYTHONDEVMODE").empty();
    flags.warns_of_default_encoding = !extra("warn_default_encoding", "PYTHONWARNDEFAULTENCODING").empty();
    options.reports_faults = flags.is_for_development || !extra("faulthandler", "PYTHONFAULTHANDLER").empty();
    options.asks_for_utf8 = is_on(extra("utf8", "PYTHONUTF8"));
    options.search_path = variable("PYTHONPATH");
    options.stream_encoding = variable("PYTHONIOENCODING");
    options.startup_file = variable("PYTHONSTARTUP");
    if (int level = 0; !variable("PYTHONOPTIMIZE").empty())
        options.optimization =
            std::max(options.optimization, read_whole(variable("PYTHONOPTIMIZE"), level) && level >= 0 ? level : 1);
    // A later filter wins, so the command line's go last.
    std::vector<std::string> filters;
    if (flags.is_for_development) filters.emplace_back("default");
    for (std::string_view rest = variable("PYTHONWARNINGS"); !rest.empty();) {
        const std::string_view filter = rest.substr(0, rest.find(','));
        if (!filter.empty()) filters.emplace_back(filter);
        rest.remove_prefix(std::min(filter.size() + 1, rest.size()));
    }
    options.warnings.insert(options.warnings.begin(), filters.begin(), filters.end());
    if (const std::string_view text = variable("PYTHONHASHSEED"); !text.empty() && text != "random") {
        std::uint32_t seed = 0;
        if (!read_whole(text, seed)) return "PYTHONHASHSEED must be 'random' or an integer from 0 to 4294967295";
        options.hash_seed = seed;
        flags.has_fixed_hashes = seed == 0;
    }
    constexpr std::int64_t fewest_digits = 640;
    const std::string_view digits = extra("int_max_str_digits", "PYTHONINTMAXSTRDIGITS");
    if (!digits.empty() && (!read_whole(digits, options.max_int_digits) ||
                            (options.max_int_digits != 0 && options.max_int_digits < fewest_digits)))
        return "int_max_str_digits must be 0, for no limit, or at least 640";
    return nullptr;
}

Options read_words(std::span<char* const> words) {
    using enum Options::Action;
    Options options;
    options.words = words;
    // For tests, which must reach the interpreters that a program starts too.
    if (const char* trial = platform::environment_value("LONGHAND_JIT_TRIAL"); trial != nullptr && *trial != '\0')
        options.compiling = {.threshold = 0, .verifies = true, .exits_at_random = std::string_view(trial) == "exits"};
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
        } else if (word == "--profile") {
            options.profiles = true;
        } else if (word == "--debug-adapter") {
            options.serves_debugger = true;
        } else if (word == "--no-jit") {
            options.compiles = false;
        } else if (word == "--jit-report") {
            options.compiling.reports = true;
        } else if (word == "--jit-perf-map") {
            options.compiling.writes_perf_map = true;
        } else if (word == "--no-specialise") {
            options.specialises = false;
        } else if (word.starts_with("--")) {
            return conclude(Misuse, "unknown option " + word, index);
        }
        // Short options may be run together, as in `-uc`.
        for (std::size_t position = 1; position < word.size() && word[1] != '-'; ++position) {
            const char letter = word[position];
            if (letter == 'h' || letter == 'V') return conclude(letter == 'h' ? Help : Version, "", index);
            if (std::string_view("cmWX").find(letter) == std::string_view::npos) {
                if (!read_switch(letter, options)) return conclude(Misuse, "unknown option " + word, index);
                continue;
            }
            if (position + 1 == word.size() && index == words.size())
                return conclude(Misuse, std::string("the -") + letter + " option needs an argument", index);
            const std::string value = position + 1 < word.size() ? word.substr(position + 1) : words[index++];
            if (letter == 'c' || letter == 'm') return conclude(letter == 'c' ? Command : Module, value, index);
            (letter == 'W' ? options.warnings : options.extras).push_back(value);
            break;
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
    if (conflict == nullptr) conflict = read_environment(options);
    return conflict != nullptr ? Options{.action = Misuse, .subject = conflict} : options;
}

}  // namespace longhand::cli
