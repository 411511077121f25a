// Everything that calls PCRE2.
//
// PCRE2 can be stopped only from a callout, and callouts are slow. So a quick program has one for each place where a
// match is tried, and a small limit on the steps of that try. A search that meets the limit starts again with a
// watchful program, which has a callout at every item. An interpreter whose host watches it uses only that kind.
#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include <exception>

#include "runtime/modules/text/regex/pattern.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::modules::regex {

namespace {

constexpr std::uint32_t quick_match_limit = 2'000'000;
constexpr std::uint32_t match_limit = 100'000'000;
constexpr std::uint32_t backtracking_kibibytes = 1 << 20;
// PCRE2 keeps the memory that it used for backtracking. More than this is given back.
constexpr std::size_t most_bytes_kept = 1 << 17;

// Making machine code takes about as long as interpreting a pattern over this many bytes.
constexpr std::size_t work_before_machine_code = 2000;
constexpr std::size_t work_per_search = 40;
// One item, such as `.*`, may pass over a long text between two callouts.
constexpr std::size_t bytes_per_tick = 64;

// ---- Memory comes from the counted heap. PCRE2 does not say how large a block is when it frees it. ----

struct alignas(16) BlockHeader {
    std::size_t bytes;
};

void* allocate(std::size_t size, void*) noexcept {
    const std::size_t bytes = sizeof(BlockHeader) + (size + 15) / 16 * 16;
    try {
        return new (context().heap.allocate(bytes)) BlockHeader{bytes} + 1;
    } catch (const std::bad_alloc&) {
        return nullptr;
    }
}

void release(void* memory, void*) noexcept {
    if (memory == nullptr) return;
    BlockHeader* header = static_cast<BlockHeader*>(memory) - 1;
    context().heap.release(header, header->bytes);
}

template <class T>
T* allocated(T* pointer) {
    return pointer != nullptr ? pointer : throw std::bad_alloc();
}

// ---- Callouts. No C++ exception may pass through PCRE2, so one is kept until the search has ended. ----

struct Watch {
    std::exception_ptr thrown;
    std::size_t position = 0;
};

int callout(pcre2_callout_block* block, void* data) noexcept {
    auto& watch = *static_cast<Watch*>(data);
    const std::size_t earlier = std::exchange(watch.position, block->current_position);
    Context& state = context();
    try {
        if (watch.position > earlier)
            state.ticks -= static_cast<std::int32_t>((watch.position - earlier) / bytes_per_tick);
        state.interrupt_requested.load(std::memory_order_relaxed) ? state.poll() : state.tick();
        return 0;
    } catch (...) {
        watch.thrown = std::current_exception();
        return PCRE2_ERROR_CALLOUT;
    }
}

Failure raise_engine_error(int code, Object* source) {
    if (code == PCRE2_ERROR_NOMEMORY || code == PCRE2_ERROR_HEAPLIMIT || code == PCRE2_ERROR_HEAP_FAILED)
        throw std::bad_alloc();
    PCRE2_UCHAR buffer[256];
    pcre2_get_error_message(code, buffer, sizeof buffer);
    const char* message = reinterpret_cast<const char*>(buffer);
    if (code < 0) return raise(RuntimeError, "regular expression {} gave up: {}", Repr{source}, message);
    const Ref<> type = import_name("re", "PatternError");
    const Ref<> error = type ? call(type, {Str::make(message).get(), source}) : nullptr;
    return error ? raise_object(error) : failure;
}

bool is_watched() { return vm::machine().limits.is_watched; }

}  // namespace

Pattern::~Pattern() {
    for (const auto& pair : programs) {
        for (const Program& program : pair) pcre2_code_free(program.code);
    }
    pcre2_match_data_free(results);
    pcre2_match_context_free(limits);
    pcre2_general_context_free(memory);
}

// Machine code cannot be anchored when it is run, so each anchoring has programs of its own.
Status Pattern::compile(Anchoring anchoring, bool watchful) {
    if (memory == nullptr) memory = allocated(pcre2_general_context_create(allocate, release, nullptr));
    if (limits == nullptr) limits = allocated(pcre2_match_context_create(memory));
    pcre2_set_depth_limit(limits, match_limit);
    pcre2_set_heap_limit(limits, backtracking_kibibytes);

    const Text text =
        Text("(*LF)(?C)(?:").append(translation->view()).append(anchoring == Anchoring::Whole ? ")\\z" : ")");
    const std::uint32_t options = PCRE2_ALT_CIRCUMFLEX | PCRE2_NEVER_BACKSLASH_C | (watchful ? PCRE2_AUTO_CALLOUT : 0) |
                                  (anchoring != Anchoring::Search ? PCRE2_ANCHORED : 0) |
                                  (is<Str>(source) ? PCRE2_UTF | PCRE2_UCP : 0);
    pcre2_compile_context* settings = allocated(pcre2_compile_context_create(memory));
    if (is<Str>(source)) pcre2_set_compile_extra_options(settings, PCRE2_EXTRA_ALLOW_SURROGATE_ESCAPES);
    int error = 0;
    PCRE2_SIZE place = 0;
    pcre2_code*& code = programs[static_cast<int>(anchoring)][watchful].code;
    code = pcre2_compile(reinterpret_cast<PCRE2_SPTR>(text.data()), text.size(), options, &error, &place, settings);
    pcre2_compile_context_free(settings);
    return code != nullptr ? success : raise_engine_error(error, source);
}

Status Pattern::prepare() {
    spans.resize(2 * (closing_order.size() + 1));
    return compile(Anchoring::Search, is_watched());
}

Maybe<int> Pattern::run(const Subject& subject, std::size_t from, Anchoring anchoring, bool must_advance,
                        bool watchful) {
    Program& program = programs[static_cast<int>(anchoring)][watchful];
    if (program.code == nullptr && !compile(anchoring, watchful)) return failure;
    // Machine code lives outside the heap, so a watched interpreter has none.
    if (!program.is_tuned && (work += work_per_search + subject.end - from) > work_before_machine_code) {
        program.is_tuned = true;
        if (!is_watched())
            pcre2_jit_compile(program.code, PCRE2_JIT_COMPLETE);  // If it fails, the interpreter goes on.
    }
    if (results == nullptr) results = allocated(pcre2_match_data_create(closing_order.size() + 1, memory));
    Watch watch{nullptr, from};
    pcre2_set_callout(limits, callout, &watch);
    pcre2_set_match_limit(limits, watchful ? match_limit : quick_match_limit);
    const auto match = [&](std::uint32_t options) {
        return pcre2_match(program.code, reinterpret_cast<PCRE2_SPTR>(subject.bytes().data()), subject.end, from,
                           options | PCRE2_NO_UTF_CHECK | (must_advance ? PCRE2_NOTEMPTY_ATSTART : 0), results, limits);
    };
    const std::size_t footprint = context().heap.footprint();
    int count = match(0);
    if (count == PCRE2_ERROR_JIT_STACKLIMIT) count = match(PCRE2_NO_JIT);
    const std::size_t filled = 2 * std::max(count, 0);
    std::fill(std::copy_n(pcre2_get_ovector_pointer(results), filled, spans.begin()), spans.end(), -1);
    if (context().heap.footprint() > footprint + most_bytes_kept)
        pcre2_match_data_free(std::exchange(results, nullptr));
    if (watch.thrown) std::rethrow_exception(watch.thrown);
    return count;
}

Maybe<const std::int64_t*> Pattern::search(const Subject& subject, std::size_t from, Anchoring anchoring,
                                           bool must_advance) {
    if (from > subject.end) return nullptr;
    Maybe<int> count = is_watched() ? PCRE2_ERROR_MATCHLIMIT : run(subject, from, anchoring, must_advance, false);
    if (*count == PCRE2_ERROR_MATCHLIMIT) count = run(subject, from, anchoring, must_advance, true);
    if (count.failed()) return failure;
    if (*count == PCRE2_ERROR_NOMATCH) return nullptr;
    if (*count < 0) return raise_engine_error(*count, source);
    return spans.data();
}

}  // namespace longhand::modules::regex
