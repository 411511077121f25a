#include "objects/core/keys.hpp"

#include "objects/list/list.hpp"

namespace longhand::objects {

namespace {

// Only compare() may go deep or take long, since it checks the stack and the limits.
template <int depth>
Likeness likeness_of_items(Object* left, Object* right) {
    constexpr std::size_t longest = 256;
    const auto items_of = [](Object* sequence) {
        return sequence->kind == Kind::Tuple ? static_cast<Tuple*>(sequence)->items()
                                             : static_cast<List*>(sequence)->items();
    };
    const Objects ours = items_of(left), theirs = items_of(right);
    if (ours.size() != theirs.size()) return Likeness::Different;
    if (ours.size() > (depth == 0 ? 16 : longest)) return Likeness::Unknown;
    for (std::size_t index = 0; index < ours.size(); ++index) {
        Object *first = ours[index], *second = theirs[index];
        if (first == second) continue;
        Likeness known = Likeness::Unknown;
        if (first->kind != Kind::Tuple && first->kind != Kind::List) {
            known = likeness(first, second);
        } else if constexpr (depth != 0) {
            if (first->kind == second->kind) known = likeness_of_items<depth - 1>(first, second);
        }
        if (known != Likeness::Equal) return known;
    }
    return Likeness::Equal;
}

// Plain data would still compare with an instance of a class that derives from its own.
bool equals_only_itself(const Object* object) {
    return object->type()->slots.compare == Object::spec.slots.compare && !kinds::plain_data.has(object->layout);
}

// Plain data of different families are never equal.
Kind family_of(const Object* object) {
    return kinds::real_numbers.has(object->kind) ? Kind::Int
           : object->kind == Kind::FrozenSet     ? Kind::Set
                                                 : object->kind;
}

}  // namespace

Likeness likeness_of_others(Object* left, Object* right) {
    if (left->kind == right->kind && (left->kind == Kind::Tuple || left->kind == Kind::List))
        return likeness_of_items<1>(left, right);
    const bool is_left_data = kinds::plain_data.has(left->kind), is_right_data = kinds::plain_data.has(right->kind);
    if (!(is_left_data || equals_only_itself(left)) || !(is_right_data || equals_only_itself(right)))
        return Likeness::Unknown;
    if (!is_left_data || !is_right_data || family_of(left) != family_of(right)) return Likeness::Different;
    if (!is_short_int(left) || !is_short_int(right)) return Likeness::Unknown;
    return static_cast<Likeness>(long_compare(static_cast<LongObject*>(left), static_cast<LongObject*>(right)) == 0);
}

}  // namespace longhand::objects
