// The quiet helpers that make and free objects, and that serve calls and arithmetic.
#include "objects/long/double_word.hpp"
#include "objects/range/range.hpp"
#include "runtime/jit/quiet.hpp"
#include "runtime/vm/binding.hpp"

namespace longhand::jit::helpers {

using vm::machine;

namespace {

template <class Make>
Object* make_regardless(Make make) {
    if (Object* made = if_possible(make)) return made;
    Heap& heap = context().heap;
    const std::size_t limit = heap.limit();
    heap.set_limit(SIZE_MAX);
    Object* made = if_possible(make);
    heap.set_limit(limit);
    tier().lacks_memory = true;
    context().poll_soon();
    // With no memory in the system either, a MemoryError is raised at the next step.
    tier().has_lost_a_number |= made == nullptr;
    return made != nullptr ? made : vm::retain(LongObject::cached(0));
}

}  // namespace

Object* box_word(std::int64_t value) noexcept {
    return make_regardless([&]() -> Object* { return LongObject::make(value).release(); });
}

Object* box_real(double value) noexcept {
    return make_regardless([&]() -> Object* { return Float::make(value).release(); });
}

void drop_numbers(Ref<>* first, std::int64_t count) noexcept { std::fill_n(first, count, nullptr); }

void insist_on_nothing(const Object* object, std::int64_t slot, std::int64_t index) noexcept {
    if (object == nullptr) return;
    std::fprintf(stderr, "longhand: internal error in %s: at instruction %d, slot %d has an object of kind %d\n",
                 machine().frame->code->qualified_name->c_str(), static_cast<int>(index), static_cast<int>(slot),
                 static_cast<int>(object->kind));
    std::abort();
}

void* allocate_cell(std::int64_t bytes, std::int64_t pool) noexcept {
    return if_possible([&] { return context().heap.allocate(bytes, static_cast<Heap::Pool>(pool)); });
}

std::int64_t recheck(Assumptions* assumptions) noexcept { return assumptions->recheck() ? 1 : 0; }

std::int64_t bind(Ref<>* function, std::int64_t count, Tuple* keywords) noexcept {
    const auto work = [&] {
        as<Function>(*function)->code->unpacked_body();
        return vm::bind_in_place(as<Function>(*function), function + 1, count, keywords);
    };
    return if_possible(work, false) ? 1 : 0;
}

std::int64_t make_room(List* list) noexcept {
    return if_possible([&] { return list->append(nullptr), --list->size, std::int64_t{1}; }, std::int64_t{0});
}

std::int64_t toss_coin() noexcept {
    constexpr unsigned odds = 16;
    return tier().random() % odds == 0 ? 1 : 0;
}

std::int64_t power_of_words(std::int64_t base, std::int64_t exponent) noexcept {
    std::int64_t result = 0;
    return vm::calculate<Operator::Power>(base, exponent, result) ? result : INT64_MIN;
}

double power_of_reals(double base, double exponent) noexcept {
    double result = 0;
    return vm::calculate<Operator::Power>(base, exponent, result) ? result : NAN;
}

double floor_divide_reals(double left, double right) noexcept { return floor_divide(left, right); }
double floor_modulo_reals(double left, double right) noexcept { return floor_modulo(left, right); }

std::int64_t truth_plainly(Object* object) noexcept {
    if (const std::int64_t size = vm::known_length(object); size >= 0) return size != 0 ? 1 : 0;
    const Slots& slots = object->type()->slots;
    if (slots.truth == nullptr && slots.length == nullptr) return 1;
    if (object->kind == Kind::Float) return vm::real_of(object) != 0 ? 1 : 0;
    const std::int64_t size = slots.truth == nullptr ? length_plainly(object) : unsure;
    return std::min<std::int64_t>(size, 1);
}

std::int64_t compare_plainly(Object* left, Object* right, std::int64_t asked) noexcept {
    const auto comparison = static_cast<Compare>(asked);
    const auto equality = [&](bool is_same) {
        return static_cast<std::int64_t>(is_same == (comparison == Compare::Equal));
    };
    if (left->kind == Kind::Str && right->kind == Kind::Str) {
        if (is_equality(comparison)) return equality(same_text(as<Str>(left), as<Str>(right)));
        return satisfies(comparison, as<Str>(left)->view().compare(as<Str>(right)->view()), 0) ? 1 : 0;
    }
    if (vm::is_word(left) && vm::is_word(right))
        return satisfies(comparison, vm::word_of(left), vm::word_of(right)) ? 1 : 0;
    if (double first = 0, second = 0;
        read_real(left, first) && read_real(right, second) && !std::isunordered(first, second))
        return satisfies(comparison, first, second) ? 1 : 0;
    if (kinds::ints.has(left->kind) && kinds::ints.has(right->kind) &&
        std::min(std::abs(vm::word_of(left) >> 1), std::abs(vm::word_of(right) >> 1)) < 64)
        return satisfies(comparison, long_compare(as<LongObject>(left), as<LongObject>(right)), 0) ? 1 : 0;
    if (!is_equality(comparison)) return unsure;
    if (vm::compares_by_identity(left) && vm::compares_by_identity(right)) return equality(left == right);
    if (const Likeness known = left->kind == Kind::Tuple ? likeness(left, right) : Likeness::Unknown;
        known != Likeness::Unknown)
        return equality(known == Likeness::Equal);
    const bool is_one_a_number = kinds::real_numbers.has(left->kind) != kinds::real_numbers.has(right->kind);
    if (kinds::leaves.has(left->kind) && kinds::leaves.has(right->kind) &&
        (is_one_a_number || is_none(left) || is_none(right)))
        return equality(false);
    return left->kind == Kind::Bool && right->kind == Kind::Bool ? equality(left == right) : unsure;
}

std::int64_t is_same_text(const Str* left, const Str* right) noexcept { return same_text(left, right) ? 1 : 0; }

std::int64_t holds_method(Object* first) noexcept { return vm::holds_method(first) ? 1 : 0; }
std::int64_t offer(const Absorber* absorber, Object* item) noexcept { return absorber->takes(item) ? 1 : 0; }

Object* make_list(std::int64_t count) noexcept {
    return if_possible([&]() -> Object* {
        List* list = List::with_room(count).release();
        list->size = count;
        return list;
    });
}

Object* make_range_iterator(std::int64_t start, std::int64_t stop, std::int64_t step) noexcept {
    return step == 0 ? nullptr
                     : if_possible([&]() -> Object* { return make<RangeIterator>(start, stop, step).release(); });
}

// Now and then both are ints or floats, as in the first round of a loop.
Object* combine_complex(Object* left, Object* right, std::int64_t operation) noexcept {
    const auto asked = static_cast<Operator>(operation);
    ComplexValue first, second;
    if (left->kind == Kind::Bool || right->kind == Kind::Bool || !vm::read_complex(left, first) ||
        !vm::read_complex(right, second))
        return nullptr;
    return attempt([&]() -> Ref<> {
        if (vm::is_word(left) && vm::is_word(right))
            return long_binary(asked, as<LongObject>(left), as<LongObject>(right));
        if (left->kind != Kind::Complex && right->kind != Kind::Complex)
            return float_binary(asked, first.real(), second.real());
        return make<Complex>(asked == Operator::Add        ? first + second
                             : asked == Operator::Subtract ? first - second
                                                           : complex_product(first, second));
    });
}

Object* combine_short_ints(Object* left, Object* right, std::int64_t operation) noexcept {
    const auto is_short = [](const Object* number) { return number->kind != Kind::Bool && is_short_int(number); };
    if (!is_short(left) || !is_short(right)) return nullptr;
    auto *first = static_cast<LongObject*>(left), *second = static_cast<LongObject*>(right);
    const auto asked = static_cast<Operator>(operation);
    return attempt([&]() -> Ref<> {
        Ref<> result = combine_double_words(asked, first, second);
        return result ? std::move(result) : long_binary(asked, first, second);
    });
}

Object* call_plainly(const Native* native, Object* self, Object* first, Object* second) noexcept {
    Object* const values[] = {first, second};
    const std::size_t count = first == nullptr ? 0 : second == nullptr ? 1 : 2;
    if ((count > 0 && !kinds::leaves.has(first->kind) && first->kind != Kind::Complex) ||
        (count > 1 && !kinds::leaves.has(second->kind)))
        return nullptr;
    return attempt([&] {
        return native != nullptr ? native->function(*native, self, {values, count})
                                 : machine().call_of_plain_class(self, {values, count});
    });
}

}  // namespace longhand::jit::helpers
