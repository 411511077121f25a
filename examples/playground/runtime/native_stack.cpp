#include "examples/playground/runtime/native_stack.hpp"

#include "objects/list/list.hpp"
#include "objects/set/set.hpp"

namespace longhand::playground {

using namespace objects;

namespace {

// A worker in Chromium has room for about 400 calls of Python code from native code, which take 550 bytes or more here.
constexpr std::size_t stack_bytes = 196 << 10;
// It has room for about 700 levels of a nested container's repr, comparison or hash, which take next to nothing here.
constexpr std::size_t ballast_bytes = 512;

template <class Container, auto slot, class... Parameters>
auto with_ballast(Parameters... parameters) {
    char ballast[ballast_bytes];
    volatile char* volatile escaped = ballast;  // Or the compiler would leave it out.
    auto result = (Container::spec.slots.*slot)(parameters...);
    *escaped = 0;
    return result;
}

template <class Container>
void add_ballast() {
    Slots& slots = type_for(Container::spec)->slots;
    slots.repr = with_ballast<Container, &Slots::repr, Object*>;
    slots.compare = with_ballast<Container, &Slots::compare, Object*, Object*, Compare>;
}

}  // namespace

void limit_native_stack(vm::Machine& machine) {
    machine.set_native_stack(stack_bytes);
    add_ballast<Tuple>();
    add_ballast<List>();
    add_ballast<Dict>();
    add_ballast<FrozenSet>();
    type_for(Tuple::spec)->slots.hash = with_ballast<Tuple, &Slots::hash, Object*>;
}

}  // namespace longhand::playground
