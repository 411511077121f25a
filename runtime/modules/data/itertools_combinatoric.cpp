// Each of these iterators is a row of indices into its pools, and a rule that steps the row.
#include <numeric>

#include "runtime/modules/data/iterator_spec.hpp"
#include "runtime/modules/data/itertools.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

template <class Rule>
struct Selection : Object {
    void visit(Visitor& visitor) { visit_all(visitor, pool, last); }

    Ref<> advance() {
        auto& rule = static_cast<Rule&>(*this);
        if (!pool || (last && !rule.step())) return pool = nullptr, last = nullptr;
        // A loop that has let go of the last tuple gets the same one again.
        if (!last || last->references != 1) last = Tuple::allocate(width);
        Ref<Tuple> result = last;
        for (std::size_t place = 0; place < width; ++place) result->item(place) = rule.choice(place);
        return result;
    }

    Object* choice(std::size_t place) const { return pool->at(indices[place]); }

    static Ref<Rule> start(Type* type, Object* iterable, Optional<std::int64_t> width) {
        Ref<Rule> self = make_instance<Rule>(type, 0);
        if (!(self->pool = to_tuple(iterable))) return failure;
        if (width && *width < 0) return raise(ValueError, "r must be non-negative");
        self->width = width.value_or(self->pool->size);
        return self;
    }

    // Starts from 0, 1, 2 and so on, unless there are too few items to choose from.
    void count_up(std::size_t length) {
        indices.resize(std::min(length, pool->size));
        std::iota(indices.begin(), indices.end(), 0);
        if (width > pool->size) pool = nullptr;
    }

    void start_at_zero() {
        if (width > Heap::largest_limit) throw std::bad_alloc();
        indices.resize(width);
    }

    Ref<Tuple> pool;  // Null at the end.
    Ref<Tuple> last;
    Vector<std::size_t> indices;
    std::size_t width = 0;
};

// The pool is a tuple of pools.
struct Product : Selection<Product> {
    static Ref<> create(Type* type, Optional<std::int64_t> given_repeat, Objects iterables) {
        const std::int64_t repeat = given_repeat.value_or(1);
        if (repeat < 0) return raise(ValueError, "repeat argument cannot be negative");
        Ref<Product> self = make_instance<Product>(type, 0);
        if (__builtin_mul_overflow(iterables.size(), repeat, &self->width) || self->width > INT64_MAX / sizeof(Ref<>)) {
            return raise(OverflowError, "repeat argument too large");
        }
        self->start_at_zero();
        Ref<Tuple> pools = Tuple::allocate(self->width);
        bool any_empty = false;
        for (std::size_t place = 0; place < self->width; ++place) {
            pools->item(place) =
                place < iterables.size() ? to_tuple(iterables[place]) : pools->item(place - iterables.size());
            if (!pools->item(place)) return failure;
            any_empty |= as<Tuple>(pools->at(place))->size == 0;
        }
        if (!any_empty) self->pool = std::move(pools);
        return self;
    }

    Tuple* pool_at(std::size_t place) const { return static_cast<Tuple*>(pool->at(place)); }
    Object* choice(std::size_t place) const { return pool_at(place)->at(indices[place]); }

    bool step() {
        for (std::size_t place = width; place-- > 0; indices[place] = 0) {
            if (++indices[place] < pool_at(place)->size) return true;
        }
        return false;
    }
};

struct Permutations : Selection<Permutations> {
    static Ref<> create(Type* type, Object* iterable, NoneOr<std::int64_t> width) {
        Ref<Permutations> self = start(type, iterable, width);
        if (self) self->count_up(self->pool->size);
        return self;
    }

    // The unused indices ascend. Reversed, they make this the last full permutation with its prefix.
    bool step() {
        std::reverse(indices.begin() + width, indices.end());
        return std::next_permutation(indices.begin(), indices.end());
    }
};

template <bool with_replacement>
struct Combinations : Selection<Combinations<with_replacement>> {
    static Ref<> create(Type* type, Object* iterable, std::int64_t width) {
        Ref<Combinations> self = Combinations::start(type, iterable, width);
        if (!self) return failure;
        with_replacement ? self->start_at_zero() : self->count_up(width);
        if (width != 0 && self->pool && self->pool->size == 0) self->pool = nullptr;
        return self;
    }

    bool step() {
        constexpr std::size_t gap = with_replacement ? 0 : 1;
        auto& row = this->indices;
        for (std::size_t place = row.size(); place-- > 0;) {
            if (row[place] + gap * (row.size() - 1 - place) + 1 == this->pool->size) continue;
            for (++row[place++]; place < row.size(); ++place) row[place] = row[place - 1] + gap;
            return true;
        }
        return false;
    }
};

constexpr TypeSpec types[] = {
    iterator_spec<Product>("itertools.product", constructor<Product::create, "product", "* repeat">),
    iterator_spec<Permutations>("itertools.permutations",
                                constructor<Permutations::create, "permutations", "iterable r">),
    iterator_spec<Combinations<false>>("itertools.combinations",
                                       constructor<Combinations<false>::create, "combinations", "iterable r">),
    iterator_spec<Combinations<true>>(
        "itertools.combinations_with_replacement",
        constructor<Combinations<true>::create, "combinations_with_replacement", "iterable r">),
};

}  // namespace

void add_combinatoric_iterators(Module* module) {
    for (const TypeSpec& type : types) module->add_type(type);
}

}  // namespace longhand::modules
