// What a drawing shows of one object or one frame. Nothing here runs Python code or keeps a reference.
#pragma once

#include <string>
#include <vector>

#include "runtime/vm/frame.hpp"

namespace longhand::playground {

// A place that holds a reference: a variable, a register, an item or an attribute.
struct Slot {
    std::string label;
    objects::Object* value;  // Null if it is empty.
    std::int32_t register_index = compiler::no_operand;
};

struct Description {
    void add(Slot slot);

    std::size_t most_slots;
    std::vector<Slot> slots = {};
    std::size_t left_out = 0;
};

// Like a repr() that is cut short, and says nothing of what a container holds.
std::string summarise(objects::Object* object);

Description describe_object(objects::Object* object);
// A module's own names, without those that every module has.
Description describe_namespace(objects::Dict* names);
// The registers from `count` on belong to the frame's callee.
Description describe_frame(const vm::Frame& frame, std::size_t count);

}  // namespace longhand::playground
