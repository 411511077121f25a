// How long the C++ object behind a script's instance lasts.
#pragma once

#include "longhand/form.hpp"

namespace longhand {

class Tracked;

namespace detail {
LONGHAND_API std::weak_ptr<void> life_of(const Tracked& object);
}

// A public base for a class whose objects the host owns and lends to scripts. When one is destroyed, each reference
// that a script has to it raises ReferenceError, with no call of Interpreter::revoke().
class Tracked {
protected:
    Tracked() = default;
    // References follow the object, and not its value.
    Tracked(const Tracked&) noexcept {}
    Tracked& operator=(const Tracked&) noexcept { return *this; }
    ~Tracked() = default;

private:
    friend std::weak_ptr<void> detail::life_of(const Tracked& object);
    mutable std::shared_ptr<void> life_;
};

namespace detail {

struct Call;

// A C++ object, as the class that the host's code knows it by.
struct Target {
    void* address;
    const void* key;
    bool is_const;
};

template <class T>
Target target_of(T* object) {
    return {const_cast<std::remove_cv_t<T>*>(object), &class_key<std::remove_cv_t<T>>, std::is_const_v<T>};
}

// Of an incomplete type, only the address is known.
template <class T>
constexpr std::size_t size_of() {
    if constexpr (requires { sizeof(T); }) {
        return sizeof(T);
    } else {
        return 1;
    }
}

LONGHAND_API bool is_bound(Core* core, const void* key);
LONGHAND_API bool is_instance(View view, const void* key);

// An instance that shares the object; one that has it only while others do; and one that merely refers to it. The last
// keeps its owner, which may be null, alive.
LONGHAND_API Value wrap(Core* core, Target target, std::shared_ptr<const void> owner);
LONGHAND_API Value wrap_weakly(Core* core, Target target, std::shared_ptr<const void> owner);
LONGHAND_API Value refer(Core* core, Target target, Object* owner = nullptr);
// An instance that finds an item of a container anew at each use, and so bears the container's changes. `find` gives
// null if the item has gone.
LONGHAND_API Value refer_to_item(View container, const void* container_key, const void* item_key,
                                 std::shared_ptr<void> position, void* (*find)(void* container, void* position));
LONGHAND_API void revoke(Core* core, Target target, std::size_t bytes);

// The object inside an instance. With a call, it stays where it is until that returns.
LONGHAND_API void* unwrap(View view, const void* key, bool will_change, Call* call = nullptr);
LONGHAND_API std::shared_ptr<void> unwrap_shared(View view, const void* key, bool will_change,
                                                 bool is_for_weak = false);
// Throws if a running call is using one of the container's items.
LONGHAND_API void require_idle(Core* core, const void* container);

template <class T>
T* unwrap(View view, Call* call = nullptr) {
    return static_cast<T*>(unwrap(view, &class_key<std::remove_cv_t<T>>, !std::is_const_v<T>, call));
}

}  // namespace detail

}  // namespace longhand
