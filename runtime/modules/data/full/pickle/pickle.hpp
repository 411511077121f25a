// `_pickle`. A pickle is a program for a stack machine, with a *memo* of objects that are referred to again. From
// protocol 4 it is cut into frames, so that a reader can fetch much of it at once. `pickletools` describes each opcode.
#pragma once

#include "objects/bytes/buffer.hpp"
#include "objects/bytes/bytes.hpp"
#include "objects/module/state.hpp"

namespace longhand::modules::pickle {

using namespace objects;

inline constexpr ErrorClass pickle_error = {"_pickle.PickleError"};
inline constexpr ErrorClass pickling_error = {"_pickle.PicklingError", Exception, &pickle_error};
inline constexpr ErrorClass unpickling_error = {"_pickle.UnpicklingError", Exception, &pickle_error};
inline constexpr int usual_protocol = 4, highest_protocol = 5;

// A number in a name is the size in bytes of the operand, or of its length.
// clang-format off
enum class Opcode : unsigned char {
    Mark = '(', Stop = '.', Pop = '0', PopMark = '1', Duplicate = '2', FloatText = 'F', IntText = 'I', Int4 = 'J',
    Int1 = 'K', LongText = 'L', Int2 = 'M', None = 'N', PersistentText = 'P', Persistent = 'Q', Reduce = 'R',
    OldStringText = 'S', OldString4 = 'T', OldString1 = 'U', StringText = 'V', String4 = 'X', Append = 'a', Build = 'b',
    GlobalText = 'c', Dict = 'd', EmptyDict = '}', Appends = 'e', GetText = 'g', Get1 = 'h', InstanceText = 'i',
    Get4 = 'j', List = 'l', EmptyList = ']', Instance = 'o', PutText = 'p', Put1 = 'q', Put4 = 'r', SetItem = 's',
    Tuple = 't', EmptyTuple = ')', SetItems = 'u', Float = 'G', Bytes4 = 'B', Bytes1 = 'C',
    Protocol = 0x80, NewObject, Extension1, Extension2, Extension4, Single, Pair, Triple, True, False, Long1, Long4,
    String1, String8, Bytes8, EmptySet, AddItems, FrozenSet, NewObjectWithKeywords, Global, Memoize, Frame,
    ByteArray8, NextBuffer, ReadOnlyBuffer,
};
// clang-format on

// Calls a function of runtime/lib/full/_pickle_support.py.
Ref<> call_support(const char* function, std::initializer_list<Object*> arguments);
Object* buffer_type();

// The objects that have been written, each with its number. Holding them keeps their addresses from being used again.
class Memo {
public:
    struct Entry {
        Ref<> object;
        std::size_t number = 0;
    };

    // Its entry, or the empty one where it would go.
    Entry& find(const Object* object) {
        const std::size_t mask = entries.size() - 1;
        std::size_t index = (reinterpret_cast<std::uintptr_t>(object) * 0x9E3779B97F4A7C15) >> 32 & mask;
        while (entries[index].object && entries[index].object.get() != object) index = (index + 1) & mask;
        return entries[index];
    }
    void add(Object* object, std::size_t number) {
        if (2 * ++size > entries.size()) {
            for (Entry& entry : std::exchange(entries, Vector<Entry>(4 * entries.size()))) {
                if (entry.object) find(entry.object) = std::move(entry);
            }
        }
        find(object) = {object, number};
    }

    Vector<Entry> entries = Vector<Entry>(16);
    std::size_t size = 0;
};

struct Pickler : Object {
    static const TypeSpec spec;

    void visit(Visitor& visitor) {
        visitor(write);
        visitor(buffer_callback);
        for (Memo::Entry& entry : memo.entries) visitor(entry.object);
    }

    Ref<> write, buffer_callback;
    Memo memo;
    int protocol = usual_protocol;
    bool fixes_imports = false, is_fast = false;
};

// Sends the pickle to `write` and gives None, or without one gives the bytes.
Ref<> write_pickle(Pickler* settings, Object* value);

struct Unpickler : Object {
    static const TypeSpec spec;

    void visit(Visitor& visitor) {
        visitor(file);
        visitor(buffers);
        visitor(sparse_memo);
        for (Ref<>& object : memo) visitor(object);
    }

    Ref<> file, buffers;
    Vector<Ref<>> memo;
    Ref<Dict> sparse_memo = Dict::make();  // For the numbers that would leave a gap in `memo`.
    Text encoding, errors;                 // Of Python 2's strings.
    int protocol = 0;
    bool fixes_imports = true;
};

// Reads from the file, or without one from `bytes`.
Ref<> read_pickle(Unpickler* settings, std::string_view bytes);

}  // namespace longhand::modules::pickle
