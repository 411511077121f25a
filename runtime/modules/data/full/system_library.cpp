#include "runtime/modules/data/full/system_library.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

struct alignas(16) BlockHeader {
    std::size_t bytes;
};

BlockHeader* header_of(void* memory) { return static_cast<BlockHeader*>(memory) - 1; }

}  // namespace

Status check_library(Module* module, std::string_view problem) {
    if (problem.empty()) return success;
    Object* module_name = module->globals->get_name("__name__");
    return raise_import_error(ImportError, format_text("cannot import {}: {}", Repr{module_name}, problem),
                              module_name);
}

Status built_without_library(Module* module) {
    return check_library(module, "the header of its library was not installed when Longhand was built");
}

void* allocate_counted(std::size_t size) noexcept {
    if (size > Heap::largest_limit) return nullptr;
    const std::size_t bytes = sizeof(BlockHeader) + (size + 15) / 16 * 16;
    try {
        return new (context().heap.allocate(bytes)) BlockHeader{bytes} + 1;
    } catch (const std::bad_alloc&) {
        return nullptr;
    }
}

void* reallocate_counted(void* memory, std::size_t size) noexcept {
    void* moved = allocate_counted(size);
    if (moved == nullptr || memory == nullptr) return moved;
    std::memcpy(moved, memory, std::min(size, header_of(memory)->bytes - sizeof(BlockHeader)));
    release_counted(memory);
    return moved;
}

void release_counted(void* memory) noexcept {
    if (memory != nullptr) context().heap.release(header_of(memory), header_of(memory)->bytes);
}

void add_numbers(Module* module, std::initializer_list<NamedNumber> numbers) {
    for (const auto& [name, value] : numbers) module->add(name, to_object(value));
}

}  // namespace longhand::modules
