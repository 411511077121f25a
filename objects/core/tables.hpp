// The look-up tables of a Context, kept out of context.hpp because few files need them.
#pragma once

#include <array>
#include <forward_list>

#include "objects/core/probing_table.hpp"
#include "objects/exceptions/errors.hpp"
#include "objects/str/str.hpp"

namespace longhand::objects {

class ForeignHandle;
struct WeakReference;

inline std::size_t hash_of_name(Str* text) { return text->cached_hash; }
inline std::size_t hash_of_native_type(Type* type) { return scatter_address(type->native); }
std::size_t hash_of_referent(WeakReference* reference);

struct Tables {
    struct CachedLookup {
        std::uint64_t version = 0;
        Ref<Str> key;
        Ref<>* place = nullptr;
    };
    static constexpr std::size_t fewest_lookups = 64, most_lookups = 8192;

    ProbingTable<Str, hash_of_name> interned;                       // Borrowed: a name leaves when it dies.
    ProbingTable<Type, hash_of_native_type> native_types;           // These live as long as the interpreter.
    ProbingTable<WeakReference, hash_of_referent> weak_references;  // The first of each referent's chain.
    WeakReference* postponed_callbacks = nullptr;  // Owned, and chained: a limit kept them from running.
    ForeignHandle* foreign_handles = nullptr;
    Type* exception_types[error_kind_count] = {};

    // It grows with its misses, since a large program has thousands of pairs of a class and a name in use.
    Vector<CachedLookup> lookups = Vector<CachedLookup>(fewest_lookups);
    std::size_t lookup_mask = fewest_lookups - 1, missed_lookups = 0;
    // The rows of the special methods that are made from slots. Like their types, they live as long as the interpreter.
    using WrapperRoom = std::array<void*, 7>;
    std::forward_list<WrapperRoom, HeapAllocator<WrapperRoom>> wrappers;
};

}  // namespace longhand::objects
