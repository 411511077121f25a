// Tuples whose items have names, such as os.stat_result and sys.version_info.
//
//   constexpr const TypeSpec& point = record_spec<"demo.point", "x y | label">;
//   return make_record(point, 3, 4, "corner");
//
// The fields after a `|` can be read by name, but are not items of the tuple. An item called `_` has no name.
#pragma once

#include "objects/core/native.hpp"

namespace longhand::objects {

// One more reference follows the items: a tuple of the fields that are not items.
struct Record : Tuple {
    explicit Record(std::size_t count) : Tuple(count) { new (&others()) Ref<Tuple>(); }
    ~Record() { others().~Ref(); }
    void visit(Visitor& visitor) {
        Tuple::visit(visitor);
        visitor(others());
    }
    Ref<Tuple>& others() { return reinterpret_cast<Ref<Tuple>&>(item(size)); }
};

namespace records {

extern const Native methods[2];
Ref<> create(Type* type, const Arguments& arguments);
Ref<Str> represent(Object* self);
Status populate(Dict* dictionary, std::string_view fields);

}  // namespace records

template <binding::Literal name, binding::Literal fields>
inline constexpr TypeSpec record_spec = {
    .name = name.text,
    .base = &Tuple::spec,
    .storage = storage_of<Record>,
    .slots = {.create = records::create, .repr = records::represent},
    .methods = records::methods,
    .populate = [](Dict* dictionary) { return records::populate(dictionary, fields.text); },
};

// The values are those of the items and then of the other fields. Any of the others that are left out are None.
Ref<Tuple> record_from(const TypeSpec& spec, Objects values);

// The same from C++ values or objects. It fails if one of them is a failure.
template <class... Values>
Ref<Tuple> make_record(const TypeSpec& spec, Values&&... values) {
    const Ref<Tuple> all = tuple_of(std::forward<Values>(values)...);
    return all ? record_from(spec, all->items()) : nullptr;
}

}  // namespace longhand::objects
