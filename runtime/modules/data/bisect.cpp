// `bisect`.
#include "objects/core/keys.hpp"
#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "objects/module/module.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

enum class Side : std::uint8_t { Left, Right };

template <Side side>
Maybe<std::int64_t> bisect(Object* sequence, Object* wanted, Optional<std::int64_t> given_low,
                           NoneOr<std::int64_t> given_high, NoneOr<Object*> key) {
    std::int64_t low = given_low.value_or(0);
    if (low < 0) return raise(ValueError, "lo must be non-negative");
    Maybe<std::int64_t> high = given_high.value_or(-1) != -1 ? *given_high : length(sequence);
    if (high.failed()) return failure;
    List* list = sequence->kind == Kind::List ? static_cast<List*>(sequence) : nullptr;
    while (low < *high) {
        const std::int64_t middle = low + (*high - low) / 2;
        Ref<> item = list != nullptr && static_cast<std::size_t>(middle) < list->size
                         ? Ref<>(list->at(middle))
                         : get_item(sequence, LongObject::make(middle).get());
        if (item && key) item = call(*key, {item});
        if (!item) return failure;
        const Maybe<bool> less = side == Side::Left ? is_less(item, wanted) : is_less(wanted, item);
        if (less.failed()) return failure;
        if (*less == (side == Side::Left)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

template <Side side>
Status insert(Object* sequence, Object* item, Optional<std::int64_t> low, NoneOr<std::int64_t> high,
              NoneOr<Object*> key) {
    const Ref<> wanted = key ? call(*key, {item}) : Ref<>(item);
    const Maybe<std::int64_t> position = wanted ? bisect<side>(sequence, wanted, low, high, key) : failure;
    if (position.failed()) return failure;
    if (sequence->kind != Kind::List) {
        return call_method(sequence, "insert", {LongObject::make(*position).get(), item}) ? success : failure;
    }
    auto* list = static_cast<List*>(sequence);
    list->insert(std::min<std::size_t>(*position, list->size), item);
    return success;
}

constexpr const char* parameters = "a x lo hi * key";
constexpr Native functions[] = {
    function<bisect<Side::Left>>("bisect_left", parameters), function<bisect<Side::Right>>("bisect_right", parameters),
    function<insert<Side::Left>>("insort_left", parameters), function<insert<Side::Right>>("insort_right", parameters)};

Status populate(Module* module) {
    module->add("bisect", module->globals->get_name("bisect_right"));
    module->add("insort", module->globals->get_name("insort_right"));
    return success;
}

}  // namespace

extern constinit const ModuleSpec bisect_module = {"bisect", functions, populate};
extern constinit const ModuleSpec private_bisect_module = {"_bisect", functions};

}  // namespace longhand::modules
