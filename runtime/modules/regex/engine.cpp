// Everything that calls PCRE2.
#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include "runtime/modules/regex/pattern.hpp"

namespace longhand::modules::regex {

namespace {

// PCRE2 cannot be interrupted, so a pattern that backtracks without end must be stopped from inside.
constexpr std::uint32_t match_limit = 500'000'000;
constexpr std::uint32_t backtracking_kibibytes = 1 << 20;

// Making machine code takes about as long as interpreting a pattern over this many bytes.
constexpr std::size_t work_before_machine_code = 2000;
constexpr std::size_t work_per_search = 40;

Failure raise_engine_error(int code, Object* source) {
    if (code == PCRE2_ERROR_NOMEMORY || code == PCRE2_ERROR_HEAPLIMIT) throw std::bad_alloc();
    PCRE2_UCHAR buffer[256];
    pcre2_get_error_message(code, buffer, sizeof buffer);
    const char* message = reinterpret_cast<const char*>(buffer);
    if (code < 0) return raise(RuntimeError, "regular expression {} gave up: {}", Repr{source}, message);
    const Ref<> type = import_name("re", "PatternError");
    const Ref<> error = type ? call(type, {Str::make(message).get(), source}) : nullptr;
    return error ? raise_object(error) : failure;
}

}  // namespace

Pattern::~Pattern() {
    for (const Program& program : programs) pcre2_code_free(program.code);
    pcre2_match_data_free(results);
    pcre2_match_context_free(limits);
}

// Machine code cannot be anchored when it is run, so each anchoring has a program of its own.
Status Pattern::compile(Anchoring anchoring) {
    if (results == nullptr) results = pcre2_match_data_create(closing_order.size() + 1, nullptr);
    if (limits == nullptr) limits = pcre2_match_context_create(nullptr);
    if (results == nullptr || limits == nullptr) throw std::bad_alloc();
    pcre2_set_match_limit(limits, match_limit);
    pcre2_set_depth_limit(limits, match_limit);
    pcre2_set_heap_limit(limits, backtracking_kibibytes);

    const Text text = Text("(*LF)(?:").append(translation->view()).append(anchoring == Anchoring::Whole ? ")\\z" : ")");
    const std::uint32_t options = PCRE2_ALT_CIRCUMFLEX | PCRE2_NEVER_BACKSLASH_C |
                                  (anchoring != Anchoring::Search ? PCRE2_ANCHORED : 0) |
                                  (is<Str>(source) ? PCRE2_UTF | PCRE2_UCP : 0);
    pcre2_compile_context* settings = pcre2_compile_context_create(nullptr);
    if (settings == nullptr) throw std::bad_alloc();
    if (is<Str>(source)) pcre2_set_compile_extra_options(settings, PCRE2_EXTRA_ALLOW_SURROGATE_ESCAPES);
    int error = 0;
    PCRE2_SIZE place = 0;
    pcre2_code*& code = programs[static_cast<int>(anchoring)].code;
    code = pcre2_compile(reinterpret_cast<PCRE2_SPTR>(text.data()), text.size(), options, &error, &place, settings);
    pcre2_compile_context_free(settings);
    return code != nullptr ? success : raise_engine_error(error, source);
}

Maybe<const std::int64_t*> Pattern::search(const Subject& subject, std::size_t from, Anchoring anchoring,
                                           bool must_advance) {
    context().tick();
    if (from > subject.end) return nullptr;
    Program& program = programs[static_cast<int>(anchoring)];
    if (program.code == nullptr && !compile(anchoring)) return failure;
    if (!program.translated_to_machine_code &&
        (work += work_per_search + subject.end - from) > work_before_machine_code) {
        program.translated_to_machine_code = true;
        pcre2_jit_compile(program.code, PCRE2_JIT_COMPLETE);  // If it fails, the interpreter carries on.
    }
    const auto run = [&](std::uint32_t options) {
        return pcre2_match(program.code, reinterpret_cast<PCRE2_SPTR>(subject.bytes().data()), subject.end, from,
                           options | PCRE2_NO_UTF_CHECK | (must_advance ? PCRE2_NOTEMPTY_ATSTART : 0), results, limits);
    };
    int count = run(0);
    if (count == PCRE2_ERROR_JIT_STACKLIMIT) count = run(PCRE2_NO_JIT);
    if (count == PCRE2_ERROR_NOMATCH) return nullptr;
    if (count < 0) return raise_engine_error(count, source);
    auto* spans = reinterpret_cast<std::int64_t*>(pcre2_get_ovector_pointer(results));
    if (count > 0) std::fill(spans + 2 * count, spans + 2 * (closing_order.size() + 1), -1);
    return spans;
}

}  // namespace longhand::modules::regex
