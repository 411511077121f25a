#include "runtime/cli/options.hpp"

#include <cstdlib>

namespace longhand::cli {

const char* const usage_line = "usage: longhand [option...] [script.py | -c command | -m module | -] [argument...]\n";

const char* const help_text = R"(
Runs a Python 3 program. With no script, or with -, it reads the program from standard input.

  -c command       run this text as the program
  -m module        run a module, found along sys.path, as the program
  -u               write output at once, without buffering (or set PYTHONUNBUFFERED)
  --no-specialise  keep every instruction in its general form; slower, with the same results
  -V, --version    print the version
  -h, --help       print this help

PYTHONPATH lists directories to search for modules after the script's own.

Exit status: 0 on success, 1 for an uncaught exception, 2 for wrong usage or an unreadable script,
n for sys.exit(n), 120 if output could not be written, 130 after Ctrl-C, 141 if the output pipe closed.
)";

Options parse_options(std::span<char* const> words) {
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
        if (word == "--") {
            options_ended = true;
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
            if (letter != 'u') return conclude(Misuse, "unknown option " + word, index);
            options.is_unbuffered = true;
        }
    }
    return options;
}

}  // namespace longhand::cli
