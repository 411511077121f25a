// The table behind the inline caches of attributes, for the sites that see many shapes.
#pragma once

#include "runtime/compiler/bytecode.hpp"

namespace longhand::vm {

// How instances of one shape reach one attribute.
struct AttributePlan {
    std::uint64_t version = 0;
    objects::Ref<objects::Str> key;
    compiler::Opcode opcode = {};  // The instruction that serves.
    std::int64_t cache = 0;
};

class PlanTable {
public:
    // The plan for that version of a shape and that name, or a blank one.
    AttributePlan& find(std::uint64_t version, const objects::Object* key, std::uint64_t key_hash) {
        for (std::size_t index = version * 5 + key_hash;; ++index) {
            AttributePlan& plan = plans_[index & mask_];
            if (plan.version == version && plan.key == key) [[likely]]
                return plan;
            if (plan.version == 0) return plan;
        }
    }

    // Plans are cheap to make again, so a table that is too full starts afresh. That drops the outdated ones too.
    void add(AttributePlan plan) {
        if (4 * count_ > mask_) {
            plans_ = objects::Vector<AttributePlan>(std::min(4 * plans_.size(), largest_size));
            mask_ = plans_.size() - 1;
            count_ = 0;
        }
        ++count_;
        AttributePlan& blank = find(plan.version, plan.key, plan.key->cached_hash);
        blank = std::move(plan);
    }

    std::span<const AttributePlan> all() const { return plans_; }

private:
    static constexpr std::size_t first_size = 16;
    static constexpr std::size_t largest_size = 16384;

    objects::Vector<AttributePlan> plans_ = objects::Vector<AttributePlan>(first_size);
    std::size_t mask_ = first_size - 1;
    std::size_t count_ = 0;
};

}  // namespace longhand::vm
