// Everything that calls PCRE2. A build without it has the matcher alone.
#include "runtime/modules/text/regex/accelerator.hpp"

#ifdef LONGHAND_REGEX

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include <algorithm>
#include <cstdio>
#include <memory>

#include "objects/unicode/utf8.hpp"

namespace longhand::modules::regex {

namespace {

// PCRE2 cannot be stopped while it tries one place, so it gives up after this many steps there.
constexpr std::uint32_t match_limit = 2'000'000;

template <auto release>
struct Releaser {
    void operator()(auto* pointer) const { release(pointer); }
};
using MachineCode = std::unique_ptr<pcre2_code, Releaser<pcre2_code_free>>;
using Results = std::unique_ptr<pcre2_match_data, Releaser<pcre2_match_data_free>>;
using Settings = std::unique_ptr<pcre2_match_context, Releaser<pcre2_match_context_free>>;

PCRE2_SPTR units(std::string_view text) { return reinterpret_cast<PCRE2_SPTR>(text.data()); }

// Null if the pattern is too large, or if the system refuses executable memory.
MachineCode compile(std::string_view text, std::uint32_t options) {
    const std::unique_ptr<pcre2_compile_context, Releaser<pcre2_compile_context_free>> settings(
        pcre2_compile_context_create(nullptr));
    if (!settings) return nullptr;
    pcre2_set_newline(settings.get(), PCRE2_NEWLINE_LF);
    if ((options & PCRE2_UTF) != 0)
        pcre2_set_compile_extra_options(settings.get(), PCRE2_EXTRA_ALLOW_SURROGATE_ESCAPES);
    int error = 0;
    PCRE2_SIZE place = 0;
    MachineCode code(pcre2_compile(units(text), text.size(), options, &error, &place, settings.get()));
    return code && pcre2_jit_compile(code.get(), PCRE2_JIT_COMPLETE) == 0 ? std::move(code) : nullptr;
}

// PCRE2's letters and numbers may be those of another version of Unicode, so they are compared with ours. What it lacks
// is added, and if it has any that we lack it cannot serve.
std::string compare_word_classes() {
    constexpr char32_t end_of_letters = 0x40000;
    std::string members = "\\p{L}\\p{N}_";
    std::string ours, others;
    for (char32_t code = 0; code < end_of_letters; ++code) {
        unicode::append_utf8(is_in(Category::WideWord, code) ? ours : others, code);
    }
    const MachineCode word = compile('[' + members + ']', PCRE2_UTF);
    const MachineCode gap = compile("[^" + members + ']', PCRE2_UTF);
    const Results results(pcre2_match_data_create(1, nullptr));
    if (!word || !gap || !results) return {};
    const auto finds = [&](const MachineCode& code, std::string_view text, std::size_t from) {
        return pcre2_jit_match(code.get(), units(text), text.size(), from, 0, results.get(), nullptr) >= 0;
    };
    if (finds(word, others, 0)) return {};
    std::vector<CharacterSet::Range> missing;
    for (std::size_t position = 0; finds(gap, ours, position);) {
        position = *pcre2_get_ovector_pointer(results.get());
        const char32_t code = unicode::next_code_point(ours, position);
        if (missing.empty() || missing.back().last + 1 != code) missing.push_back({code, code});
        missing.back().last = code;
    }
    for (const auto [first, last] : missing) {
        char range[32];
        std::snprintf(range, sizeof range, "\\x{%x}-\\x{%x}", unsigned{first}, unsigned{last});
        members += range;
    }
    return members;
}

std::string_view word_members() {
    static const std::string members = compare_word_classes();
    return members;
}

// Called at each place where a match is tried. The matcher, which takes over, will see the interrupt too.
int give_up_if_interrupted(pcre2_callout_block*, void*) {
    return context().interrupt_requested.load(std::memory_order_relaxed) ? PCRE2_ERROR_CALLOUT : 0;
}

}  // namespace

struct Accelerator::Engine {
    MachineCode code;
    Results results;
    Settings settings;
    Vector<Word> closing_order;
};

Accelerator::~Accelerator() { delete engine_; }

void Accelerator::prepare(const Tree& tree, std::size_t group_count, const Request& request) {
    std::optional<Translation> translation = translate(tree, request.is_wide, word_members);
    if (!translation || translation->closing_order.size() != group_count) return;
    const bool is_search = request.anchoring == Anchoring::Search;
    const Text text =
        (is_search ? "(?C)(?:" : "(?:") + translation->text + (request.anchoring == Anchoring::Whole ? ")\\z" : ")");
    // Both optimisations miss matches next to some look-arounds.
    const std::uint32_t options = PCRE2_ALT_CIRCUMFLEX | (is_search ? 0 : PCRE2_ANCHORED) |
                                  (request.is_wide ? PCRE2_UTF : 0) |
                                  (translation->looks_around ? PCRE2_NO_START_OPTIMIZE | PCRE2_NO_AUTO_POSSESS : 0);
    Engine engine = {compile(text, options), Results(pcre2_match_data_create(group_count + 1, nullptr)),
                     Settings(pcre2_match_context_create(nullptr)), std::move(translation->closing_order)};
    if (!engine.code || !engine.results || !engine.settings) return;
    pcre2_set_match_limit(engine.settings.get(), match_limit);
    pcre2_set_callout(engine.settings.get(), give_up_if_interrupted, nullptr);
    engine_ = new Engine(std::move(engine));
}

std::optional<bool> Accelerator::run(const Request& request, std::int64_t* outcome) {
    if (request.text.empty()) return std::nullopt;  // There \B means something else to PCRE2.
    context().tick();
    const int count = pcre2_jit_match(engine_->code.get(), units(request.text), request.text.size(), request.from,
                                      request.must_advance ? PCRE2_NOTEMPTY_ATSTART : 0, engine_->results.get(),
                                      engine_->settings.get());
    if (count == PCRE2_ERROR_NOMATCH) return false;
    if (count <= 0) return std::nullopt;
    const std::size_t size = outcome_size(engine_->closing_order.size());
    std::fill(std::copy_n(pcre2_get_ovector_pointer(engine_->results.get()), 2 * count, outcome), outcome + size, -1);
    // The last closed group is the one that ends furthest right, and among equals the one whose ")" does.
    std::int64_t furthest = 0;
    for (const Word group : engine_->closing_order) {
        if (outcome[2 * group + 1] < furthest) continue;
        furthest = outcome[2 * group + 1];
        outcome[size - 1] = group;
    }
    return true;
}

}  // namespace longhand::modules::regex

#else

namespace longhand::modules::regex {

Accelerator::~Accelerator() = default;
void Accelerator::prepare(const Tree&, std::size_t, const Request&) {}
std::optional<bool> Accelerator::run(const Request&, std::int64_t*) { return std::nullopt; }

}  // namespace longhand::modules::regex

#endif
