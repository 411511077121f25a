// PCRE2's machine code for a pattern, where that gives the matcher's answers.
#pragma once

#include <optional>

#include "runtime/modules/text/regex/program.hpp"

namespace longhand::modules::regex {

// A tree in PCRE2's syntax. Sets are spelled out, so PCRE2's tables of cases and classes play no part.
struct Translation {
    Text text;
    Vector<Word> closing_order;  // The groups, by the place of their ")".
    bool looks_around = false;
};

// Nothing if PCRE2 would read the pattern otherwise. For wide subjects `word_members` spells \w inside brackets, or
// is empty if that cannot be done.
std::optional<Translation> translate(const Tree& tree, bool is_wide, std::string_view (*word_members)());

// It serves requests of one anchoring and width.
class Accelerator {
public:
    Accelerator() = default;
    Accelerator(const Accelerator&) = delete;
    ~Accelerator();

    // Counts the work of a request, and says once that enough has been done to pay for prepare().
    bool becomes_worthwhile(const Request& request) {
        // Making machine code takes about as long as matching over this many bytes.
        constexpr std::size_t enough = 4000;
        constexpr std::size_t per_search = 40;
        if (work_ > enough) return false;
        work_ += per_search + (request.anchoring == Anchoring::Start ? 0 : request.text.size() - request.from);
        return work_ > enough;
    }
    void prepare(const Tree& tree, std::size_t group_count, const Request& request);
    bool is_ready() const { return engine_ != nullptr; }
    // As regex::run(), or nothing if it gives up.
    std::optional<bool> run(const Request& request, std::int64_t* outcome);

private:
    struct Engine;

    Engine* engine_ = nullptr;
    std::size_t work_ = 0;
};

}  // namespace longhand::modules::regex
