// list.sort(): a stable merge sort that builds on the runs that are already there.
//
// It sorts records of key and item, apart from the list, so a comparison that raises leaves the list whole. Keys that
// are all ints or all floats become plain numbers first. Runs merge in the order of Munro and Wild's Powersort.
#include <bit>
#include <limits>

#include "objects/core/keys.hpp"
#include "objects/core/native.hpp"
#include "objects/core/pacer.hpp"
#include "objects/list/list.hpp"
#include "objects/str/search.hpp"

namespace longhand::objects {

namespace {

template <class Key>
struct Record {
    Key key;
    Object* item;
};

template <class Key, class Less>
class MergeSort {
public:
    using Item = Record<Key>;

    MergeSort(std::span<Item> records, Less less) : records_(records), less_(less) {}

    void sort() {
        struct Run {
            std::size_t start;
            int depth;
        };
        Run waiting[std::numeric_limits<std::size_t>::digits + 1];
        std::size_t count = 0;
        std::size_t start = 0;
        std::size_t end = make_run(0);
        while (count != 0 || end != records_.size()) {
            const std::size_t next_end = make_run(end);
            const int depth = end == records_.size() ? -1 : boundary_depth(start, end, next_end);
            for (; count != 0 && waiting[count - 1].depth >= depth; start = waiting[--count].start) {
                merge(records_.data() + waiting[count - 1].start, records_.data() + start, records_.data() + end);
            }
            if (depth < 0) return;
            waiting[count++] = {start, depth};
            start = std::exchange(end, next_end);
        }
    }

private:
    static constexpr bool has_cheap_keys = std::is_integral_v<Key>;
    static constexpr std::size_t shortest_run = has_cheap_keys ? 8 : 32;

    auto order() {
        return [this](const Item& left, const Item& right) { return less_(left.key, right.key); };
    }

    // How deep the boundary between two runs lies in a balanced tree over the whole array.
    int boundary_depth(std::uint64_t start, std::uint64_t middle, std::uint64_t end) const {
        const std::uint64_t scale = ((std::uint64_t{1} << 62) + records_.size() - 1) / records_.size();
        return std::countl_zero(((start + middle) * scale) ^ ((middle + end) * scale));
    }

    // Sorts the run at `start`, lengthened by insertion if it is short, and returns its end.
    std::size_t make_run(std::size_t start) {
        const std::size_t size = records_.size();
        if (size - start < 2) return size;
        Item* items = records_.data();
        const bool descends = order()(items[start + 1], items[start]);
        std::size_t end = start + 2;
        for (OpenPacer pace; end < size && order()(items[end], items[end - 1]) == descends; pace()) ++end;
        if (descends) std::reverse(items + start, items + end);
        for (; end < std::min(size, start + shortest_run); ++end) {
            const Item moved = items[end];
            Item* place = items + end;
            if constexpr (has_cheap_keys) {
                for (; place != items + start && order()(moved, place[-1]); --place) *place = place[-1];
            } else {
                place = std::upper_bound(items + start, items + end, moved, order());
                std::copy_backward(place, items + end, items + end + 1);
            }
            *place = moved;
        }
        return end;
    }

    void merge(Item* first, Item* middle, Item* last) {
        context().poll_openly();
        // What is already in place at either end stays out of the merge.
        first = std::upper_bound(first, middle, *middle, order());
        if (first == middle) return;
        last = std::lower_bound(middle, last, middle[-1], order());
        spare_.assign(first, middle);
        const Item* left = spare_.data();
        const Item* left_end = left + spare_.size();
        for (OpenPacer pace; left != left_end && middle != last; pace()) {
            const bool takes_right = less_(middle->key, left->key);
            *first++ = *(takes_right ? middle : left);
            middle += takes_right;
            left += !takes_right;
        }
        std::copy(left, left_end, first);
    }

    std::span<Item> records_;
    Less less_;
    Vector<Item> spare_;
};

// Reversing before and after keeps equal items in their order.
template <class Convert, class Less>
void sort_by(List& items, Objects keys, bool descending, Convert convert, Less less) {
    using Key = decltype(convert(keys[0]));
    Vector<Record<Key>> records;
    records.reserve(items.size);
    OpenPacer pace;
    for (std::size_t index = 0; index < items.size; ++index) {
        pace();
        records.push_back({convert(keys[index]), items.at(index)});
    }
    if (descending) std::ranges::reverse(records);
    MergeSort<Key, Less>(records, less).sort();
    if (exception_pending()) return;
    if (descending) std::ranges::reverse(records);
    std::ranges::transform(records, reinterpret_cast<Object**>(items.storage), &Record<Key>::item);
}

// An integer that orders as the float does. The addition turns -0.0 into 0.0.
std::int64_t ordinal(Object* key) {
    if (key->kind == Kind::Int) return static_cast<LongObject*>(key)->word;
    const auto bits = std::bit_cast<std::int64_t>(static_cast<Float*>(key)->value + 0.0);
    return bits < 0 ? bits ^ INT64_MAX : bits;
}

// After an exception every answer is "no", which ends the sort quickly.
bool object_less(Object* left, Object* right) {
    if (exception_pending()) return false;
    // Rows are often told apart by their first ints.
    if (left->kind == Kind::List && right->kind == Kind::List && as<List>(left)->size != 0 &&
        as<List>(right)->size != 0) {
        const auto *first = as<LongObject>(as<List>(left)->at(0)), *second = as<LongObject>(as<List>(right)->at(0));
        if (first != nullptr && second != nullptr && first->kind == Kind::Int && second->kind == Kind::Int &&
            first->word != second->word)
            return first->word < second->word;
    }
    const Maybe<bool> less = is_less(left, right);
    return !less.failed() && *less;
}

void sort_items(List& items, Objects keys, bool descending) {
    const Kind kind = keys[0]->kind;
    const auto is_alike = [kind](Object* key) {
        return key->kind == kind && (kind != Kind::Float || !__builtin_isnan(static_cast<Float*>(key)->value));
    };
    if ((kind == Kind::Int || kind == Kind::Float) && std::ranges::all_of(keys, is_alike)) {
        sort_by(items, keys, descending, ordinal, std::less<>());
    } else if (kind == Kind::Str && std::ranges::all_of(keys, is_alike)) {
        // The first byte often decides, and even an empty str has one.
        const auto as_text = [](Object* key) { return static_cast<const Str*>(key); };
        sort_by(items, keys, descending, as_text, [](const Str* left, const Str* right) {
            const unsigned char first = *left->c_str(), second = *right->c_str();
            return first != second ? first < second : about_to_scan(left->view()) < right->view();
        });
    } else {
        sort_by(
            items, keys, descending, [](Object* key) { return key; },
            [](Object* left, Object* right) { return object_less(left, right); });
    }
}

}  // namespace

Status List::sort(Object* key, bool descending) {
    // While it is being sorted the list looks empty, so Python code cannot pull items away.
    struct Loan {
        explicit Loan(List& lender) : owner(lender) { owner.swap_contents(items); }
        ~Loan() { owner.swap_contents(items); }
        List& owner;
        List items;
    } loan(*this);
    List keys;
    if (key != nullptr) {
        keys.reserve(loan.items.size);
        for (Object* item : loan.items.items()) {
            Ref<> value = call(key, {item});
            if (!value) return failure;
            keys.append(std::move(value));
        }
    }
    if (loan.items.size > 1) sort_items(loan.items, key != nullptr ? keys.items() : loan.items.items(), descending);
    keys.clear();  // A key's __del__ may change the list too.
    if (exception_pending()) return failure;
    return capacity == 0 ? success : raise(ValueError, "list modified during sort");
}

}  // namespace longhand::objects
