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
    type->flags |= assumed;
    add(&type->root_shape);
    for (Type* subclass : type->subclasses) {
        if (subclass->base == type && subclass->references != 0) add(subclass);
    }
}

void LiveShapes::add(Shape* shape) {
    shapes_.emplace_back(shape->version, shape);
    for (Shape* child = shape->first_child; child != nullptr; child = child->next_sibling) add(child);
}

Shape* LiveShapes::find(std::uint64_t version) {
    if (version > newest_version_) {
        shapes_.clear();
        newest_version_ = 0;
        add(type_for(Object::spec));
        std::ranges::sort(shapes_);
        newest_version_ = context().new_version();
    }
    const auto found = std::ranges::lower_bound(shapes_, version, {}, &std::pair<std::uint64_t, Shape*>::first);
    return version != 0 && found != shapes_.end() && found->second->version == version ? found->second : nullptr;
}

}  // namespace longhand::jit
