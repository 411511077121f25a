#include "examples/playground/runtime/stepping/census.hpp"

#include <algorithm>
#include <unordered_set>

#include "objects/memory/collector.hpp"

namespace longhand::playground {

using namespace objects;

namespace {

// Arrows to these would be everywhere, and teach nothing.
bool is_written_in_place(const Object* object) { return object->kind == Kind::None || object->kind == Kind::Bool; }

// The collector has found it dead, and holds one reference to it while finalizers run.
bool is_condemned(const Object* object) { return (object->flags & unreached) != 0; }

}  // namespace

void Census::take(const std::vector<Description>& frames) {
    members_.clear();
    positions_.clear();
    freed_.clear();
    is_cut_ = false;
    // If there is not room for all, the running call's objects matter most.
    for (auto frame = frames.rbegin(); frame != frames.rend(); ++frame) {
        for (const Slot& slot : frame->slots) admit(slot.value);
    }
    admit_referents(0);
    admit_garbage(find_survivors());
    forget_the_rest();
    std::ranges::sort(freed_);
}

const Census::Member* Census::find(const Object* object) const {
    const auto found = positions_.find(object);
    return found != positions_.end() ? &members_[found->second] : nullptr;
}

void Census::admit(Object* object) {
    if (object == nullptr || is_written_in_place(object) || positions_.contains(object)) return;
    if (members_.size() == most_objects) {
        is_cut_ = true;
        return;
    }
    std::string summary = summarise(object);
    const std::string value = kinds::leaves.has(object->kind) ? summary : "";
    auto [entry, is_new] = known_.try_emplace(object);
    Acquaintance& known = entry->second;
    if (is_new || known.type != object->type() || known.value != value) {
        if (!is_new) freed_.push_back(known.number);
        known = {++last_number_, object->type(), is_container(object), value};
    }
    positions_[object] = members_.size();
    members_.push_back({object, known.number, std::move(summary), describe_object(object), is_condemned(object)});
}

// Gives the containers that were not reached and are still alive, oldest first. Only the heap can say which those are.
std::vector<Object*> Census::find_survivors() {
    std::unordered_set<void*> missing;
    for (const auto& [object, known] : known_) {
        if (known.is_container && !positions_.contains(object)) missing.insert(object);
    }
    std::vector<Object*> survivors;
    if (missing.empty()) return survivors;
    context().heap.for_each_container([&](void* cell) {
        auto* object = static_cast<Object*>(cell);
        if (missing.contains(cell) && object->type() == known_[object].type) survivors.push_back(object);
    });
    for (Object* object : survivors) missing.erase(object);
    for (void* cell : missing) freed_.push_back(known_.extract(static_cast<Object*>(cell)).mapped().number);
    std::ranges::sort(survivors, {}, [&](Object* object) { return known_[object].number; });
    return survivors;
}

// The heap keeps no list of numbers and strings. But a freed cell has a count of zero, and in WebAssembly it can always
// be read.
void Census::forget_the_rest() {
    std::erase_if(known_, [&](const auto& entry) {
        const auto& [object, known] = entry;
        if (positions_.contains(object)) return false;
        if (object->references == 0) freed_.push_back(known.number);
        return true;
    });
}

// The collector's own test, on a small scale: take away the references that the survivors hold to each other. One
// whose count is not used up is held from outside, and so is all that it leads to.
void Census::admit_garbage(const std::vector<Object*>& survivors) {
    std::unordered_map<Object*, std::int64_t> unexplained;
    for (Object* object : survivors) unexplained[object] = object->references - is_condemned(object);
    for (Object* object : survivors) {
        for (const Slot& slot : describe_object(object).slots) {
            if (const auto found = unexplained.find(slot.value); found != unexplained.end()) --found->second;
        }
    }
    std::vector<Object*> held;
    std::ranges::copy_if(survivors, std::back_inserter(held), [&](Object* object) { return unexplained[object] > 0; });
    while (!held.empty()) {
        Object* object = held.back();
        held.pop_back();
        if (unexplained.erase(object) == 0) continue;
        for (const Slot& slot : describe_object(object).slots) held.push_back(slot.value);
    }

    const std::size_t first = members_.size();
    for (Object* object : survivors) {
        if (unexplained.contains(object)) admit(object);
    }
    for (Member& member : std::span(members_).subspan(first)) member.is_garbage = true;
    admit_referents(first);
}

void Census::admit_referents(std::size_t first_member) {
    for (std::size_t next = first_member; next < members_.size(); ++next) {
        // Admitting moves the members, so this walks a copy.
        for (const Slot& slot : std::vector(members_[next].description.slots)) admit(slot.value);
    }
}

}  // namespace longhand::playground
