// The built-in functions that start, step or use up an iteration.
#include "objects/callables/absorber.hpp"
#include "objects/core/keys.hpp"
#include "objects/core/native.hpp"
#include "objects/sequences/iterators.hpp"
#include "runtime/modules/builtins/parts.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

Ref<> iter(Object* source, Optional<Object*> sentinel) {
    if (!sentinel) return iterate(source);
    return is_callable(source) ? iterate_calls(source, *sentinel) : raise(TypeError, "iter(v, w): v must be callable");
}

// The slot is called directly, so that a generator's StopIteration keeps its value.
Ref<> next_item(Object* iterator, Optional<Object*> fallback) {
    const auto advance = iterator->type()->slots.next;
    if (advance == nullptr) return raise(TypeError, "'{}' object is not an iterator", type_name(iterator));
    if (Ref<> item = advance(iterator)) return item;
    if (fallback && (!exception_pending() || catch_exception(StopIteration))) return *fallback;
    return exception_pending() ? failure : raise_with(StopIteration, {});
}

Ref<> async_iter(Object* source) {
    Object* method = find_special(source, Name::aiter_);
    if (method == nullptr) return raise(TypeError, "'{}' object is not an async iterable", type_name(source));
    Ref<> iterator = call_special(method, source);
    if (!iterator || find_special(iterator, Name::anext_) != nullptr) return iterator;
    return raise(TypeError, "aiter() returned not an async iterator of type '{}'", type_name(iterator));
}

Ref<> async_next(Object* iterator, Optional<Object*> fallback) {
    Object* method = find_special(iterator, Name::anext_);
    if (method == nullptr) return raise(TypeError, "'{}' object is not an async iterator", type_name(iterator));
    Ref<> step = call_special(method, iterator);
    if (!step || !fallback) return step;
    const Ref<> wrap = import_name("_builtins", "await_or_default");
    return wrap ? call(wrap, {step, *fallback}) : nullptr;
}

// any() stops at the first true item, and all() at the first false one.
template <bool decisive>
Maybe<bool> find_truth(Object* iterable) {
    const Ref<> iterator = iterate(iterable);
    if (!iterator) return failure;
    const auto is_indecisive = [](Object* item) {
        return item->kind == Kind::Bool && (static_cast<LongObject*>(item)->word != 0) != decisive;
    };
    while (const Ref<> item = next_unabsorbed(iterator, is_indecisive)) {
        const Maybe<bool> truth = is_true(item);
        if (truth.failed() || *truth == decisive) return truth;
    }
    return exception_pending() ? Maybe<bool>(failure) : !decisive;
}

// Of equal items, the first wins.
template <bool is_max>
Ref<> extreme(NoneOr<Object*> key, Optional<Object*> fallback, Objects arguments) {
    const char* title = is_max ? "max" : "min";
    if (arguments.empty()) return raise(TypeError, "{} expected at least 1 argument, got 0", title);
    if (arguments.size() > 1 && fallback) {
        return raise(TypeError, "Cannot specify a default for {}() with multiple positional arguments", title);
    }
    if (double first = 0, second = 0;
        arguments.size() == 2 && !key && read_real(arguments[0], first) && read_real(arguments[1], second))
        return arguments[(is_max ? second > first : second < first) ? 1 : 0];
    Ref<> best;
    Ref<> best_rank;
    const auto consider = [&](Object* item) -> Status {
        Ref<> rank = key ? call(*key, {item}) : Ref(item);
        if (!rank) return failure;
        if (best) {
            // For the built-in types `a > b` is `b < a`; a class must be asked the way CPython asks.
            const bool is_plain = rank->kind == best_rank->kind && kinds::scalars.has(rank->kind);
            const Maybe<bool> wins = !is_max    ? is_less(rank, best_rank)
                                     : is_plain ? is_less(best_rank, rank)
                                                : compare_truth(rank, best_rank, Compare::Greater);
            if (wins.failed() || !*wins) return Status(!wins.failed());
        }
        best = item;
        best_rank = std::move(rank);
        return success;
    };
    // Comparing plain numbers runs no code, and nor does dropping one.
    const auto consider_number = [&](Object* item) {
        double ours = 0, theirs = 0;
        if (key || !read_real(item, ours) || (best && !read_real(best, theirs))) return false;
        if (!best || (is_max ? ours > theirs : ours < theirs)) best_rank = best = item;
        return true;
    };
    if (arguments.size() > 1)
        return std::ranges::all_of(arguments, [&](Object* item) { return bool(consider(item)); }) ? best : nullptr;
    const Ref<> iterator = iterate(arguments[0]);
    if (!iterator) return failure;
    while (const Ref<> item = next_unabsorbed(iterator, consider_number)) {
        if (!consider(item)) return failure;
    }
    if (exception_pending()) return failure;
    if (best) return best;
    return fallback ? Ref(*fallback) : raise(ValueError, "{}() iterable argument is empty", title);
}

Ref<List> sorted(Object* iterable, NoneOr<Object*> key, Optional<bool> descending) {
    Ref<List> list = to_list(iterable);
    return list && list->sort(key.value_or(nullptr), descending.value_or(false)) ? list : nullptr;
}

constexpr Native functions[] = {
    function<async_iter>("aiter"),
    function<find_truth<false>>("all"),
    function<async_next>("anext"),
    function<find_truth<true>>("any"),
    function<iter>("iter"),
    function<extreme<true>>("max", "* key default").with(Shortcut::Max),
    function<extreme<false>>("min", "* key default").with(Shortcut::Min),
    function<next_item>("next"),
    function<sorted>("sorted", "iterable / * key reverse"),
};

}  // namespace

std::span<const Native> iteration_builtins() { return functions; }

}  // namespace longhand::modules
