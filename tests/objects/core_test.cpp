#include <gtest/gtest.h>

#include "objects/core/native.hpp"
#include "objects/dict/dict.hpp"
#include "objects/list/list.hpp"
#include "objects/memory/collector.hpp"
#include "objects/type/attributes.hpp"
#include "objects/type/classes.hpp"

namespace longhand::objects {
namespace {

class Core : public testing::Test {
protected:
    Context interpreter_;
};

TEST_F(Core, ReferencesAreCounted) {
    const Ref<List> item = List::make();
    {
        const Ref<Tuple> pair = Tuple::of({item, item});
        EXPECT_EQ(item->references, 3);
    }
    EXPECT_EQ(item->references, 1);
}

TEST_F(Core, FreeingALongChainDoesNotRecurse) {
    const Ref<List> last = List::make();
    Ref<> chain = last;
    for (int length = 0; length < 1'000'000; ++length) chain = Tuple::of({chain});
    chain = nullptr;
    EXPECT_EQ(last->references, 1);
}

TEST_F(Core, TheCollectorFreesOnlyDeadCycles) {
    Ref<List> first = List::make();
    first->append(Tuple::of({first}));
    EXPECT_EQ(collect_cycles(), 0);
    first = nullptr;
    EXPECT_EQ(collect_cycles(), 2);
}

TEST_F(Core, TheHeapKeepsToItsLimit) {
    interpreter_.heap.set_limit(interpreter_.heap.footprint() + 100'000);
    EXPECT_THROW(static_cast<void>(List::with_room(100'000)), std::bad_alloc);
    EXPECT_EQ(List::with_room(1000)->capacity, 1000);
}

TEST_F(Core, DictsKeepTheirOrderThroughDeletionAndGrowth) {
    const Ref<Dict> dict = Dict::make();
    for (int key = 0; key < 1000; ++key) {
        ASSERT_TRUE(dict->set(to_object(key << 20).get(), none()));
        if (key % 2 == 1) {
            ASSERT_TRUE(dict->take(to_object((key - 1) << 20).get()));
        }
    }
    std::size_t position = 0;
    for (int key = 1; key < 1000; key += 2) EXPECT_EQ(as<LongObject>(dict->next_entry(position)->key)->word, key << 20);
    EXPECT_EQ(dict->next_entry(position), nullptr);
}

TEST_F(Core, InstancesWithTheSameAttributesShareAShape) {
    const Ref<Type> type =
        make_class(type_for(Type::spec), intern("Point").get(), interpreter_.empty_tuple, Dict::make().get());
    const Ref<> first = Instance::make(type);
    const Ref<> second = Instance::make(type);
    ASSERT_TRUE(set_attribute(first, "x", none()));
    EXPECT_NE(first->shape, second->shape);
    ASSERT_TRUE(set_attribute(second, "x", boolean(true)));
    EXPECT_EQ(first->shape, second->shape);
    const std::uint64_t version = first->shape->version;
    ASSERT_TRUE(set_attribute(type, "y", none()));
    EXPECT_NE(first->shape->version, version);
}

}  // namespace
}  // namespace longhand::objects
