// Follows the objects of a program from one instruction to the next, without holding any of them.
//
// A reference of ours would change the counts that we show, and keep the dead alive. So the census remembers only
// addresses, and each round finds out what has become of them:
//
//     reached from a frame    it is drawn, under the number that it had before if it is still the same object
//     not reached, and dead   it is reported as freed, once
//     not reached, but alive  it is drawn if only a dead cycle holds it; otherwise a constant, a cache or native code
//     does
#pragma once

#include <unordered_map>

#include "examples/playground/runtime/stepping/description.hpp"

namespace longhand::playground {

class Census {
public:
    static constexpr std::size_t most_objects = 60;

    struct Member {
        objects::Object* object;
        std::size_t number;  // No other object of this run has it.
        std::string summary;
        Description description;
        bool is_garbage;
    };

    // The members come nearest first. Their pointers are good until the program goes on.
    void take(const std::vector<Description>& frames);

    const std::vector<Member>& members() const { return members_; }
    const Member* find(const objects::Object* object) const;
    const std::vector<std::size_t>& freed() const { return freed_; }
    bool is_cut() const { return is_cut_; }

private:
    // What tells an object from a later one at its address.
    struct Acquaintance {
        std::size_t number;
        const objects::Type* type;
        bool is_container;
        std::string value;  // Of a number or a string.
    };

    void admit(objects::Object* object);
    void admit_referents(std::size_t first_member);
    std::vector<objects::Object*> find_survivors();
    void admit_garbage(const std::vector<objects::Object*>& survivors);
    void forget_the_rest();

    std::unordered_map<objects::Object*, Acquaintance> known_;
    std::size_t last_number_ = 0;
    std::vector<Member> members_;
    std::unordered_map<const objects::Object*, std::size_t> positions_;  // In members_.
    std::vector<std::size_t> freed_;
    bool is_cut_ = false;
};

}  // namespace longhand::playground
