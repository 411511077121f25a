// A dict's keys(), values() and items(), and the iterators over them.
#pragma once

#include "objects/dict/dict.hpp"

namespace longhand::objects {

enum class DictPart : std::uint8_t { Keys, Values, Items };

struct DictIterator : Object {
    static constexpr Kind own_kind = Kind::DictIterator;

    DictIterator(Dict* source, DictPart shown, bool reversed)
        : dict(source),
          position(reversed ? source->used : source->first_live),
          expected_size(source->size),
          remaining(source->size),
          part(shown),
          backwards(reversed) {}
    void visit(Visitor& visitor) { visitor(dict); }

    // Null at the end, or with RuntimeError if the dict has changed.
    Dict::Entry* advance();
    // The same for the usual step. It gives null, and has not moved, for anything else.
    Dict::Entry* usual_step() {
        if (!dict || backwards || dict->size != expected_size || remaining == 0) return nullptr;
        std::size_t next = position;
        Dict::Entry* entry = dict->next_entry(next);
        if (entry == nullptr) return nullptr;
        position = next;
        --remaining;
        return entry;
    }
    // Likewise, but it gives the key or the value, borrowed.
    Object* advance_plainly() {
        const Dict::Entry* entry = part != DictPart::Items ? usual_step() : nullptr;
        return entry == nullptr ? nullptr : part == DictPart::Keys ? entry->key.get() : entry->value.get();
    }

    Ref<Dict> dict;
    std::size_t position;
    std::uint32_t expected_size, remaining;
    DictPart part;
    bool backwards;
};

Ref<> make_dict_view(Dict* dict, DictPart part);
// The same under the names that collections.OrderedDict gives its views.
Ref<> make_ordered_view(Dict* dict, DictPart part);
Ref<> iterate_dict(Dict* dict, DictPart part, bool backwards);

}  // namespace longhand::objects
