#include "runtime/jit/feedback.hpp"

#include <algorithm>

#include "runtime/compiler/bytecode.hpp"

namespace longhand::jit {

using namespace objects;

std::uint64_t serial_of(const Code* code) {
    std::uint64_t& serial = compiler::bytecode_of(code).tier.serial;
    return serial != 0 ? serial : serial = context().new_version();
}

void LiveShapes::add(Type* type) {
    add(&type->root_shape);
    for (Type* subclass : type->subclasses) {
        if (subclass->base == type && subclass->references != 0) add(subclass);
    }
}

void LiveShapes::add(Shape* shape) {
    shapes_.push_back(shape);
    for (Shape* child = shape->first_child; child != nullptr; child = child->next_sibling) add(child);
}

Shape* LiveShapes::find(std::uint64_t version) {
    if (shapes_.empty()) {
        add(type_for(Object::spec));
        std::ranges::sort(shapes_, {}, &Shape::version);
    }
    const auto found = std::ranges::lower_bound(shapes_, version, {}, &Shape::version);
    return found != shapes_.end() && (*found)->version == version ? *found : nullptr;
}

}  // namespace longhand::jit
