// What the builder goes by, besides the interpreter's special forms.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "objects/callables/code.hpp"
#include "objects/type/type.hpp"

namespace longhand::jit {

// A number for the code that no other will ever have, so that a guard needs no reference to it.
std::uint64_t serial_of(const objects::Code* code);

// What earlier compilations of one function have got wrong. An instruction is named by its code's serial and its index.
struct History {
    using Site = std::pair<std::uint64_t, std::int32_t>;

    int failures(std::uint64_t serial, std::int32_t index) const {
        const auto found = wrong_guesses.find({serial, index});
        return found != wrong_guesses.end() ? found->second : 0;
    }

    std::map<Site, int> wrong_guesses;
    std::set<Site> wrong_merges;
    std::set<Site> not_skipped;  // Where an exception must really be raised: see handlers.cpp.
    std::set<std::uint64_t> not_inlined;
    std::size_t outdatings = 0;  // How often an assumption has failed.
};

// An inline cache may outlive the class that it points into. Its version shows whether it has: no other shape gets it.
class LiveShapes {
public:
    // The shape that has this version now, or null.
    objects::Shape* find(std::uint64_t version);
    // To be called when a class that is flagged `assumed` dies.
    void forget() { newest_version_ = 0; }

private:
    void add(objects::Type* type);
    void add(objects::Shape* shape);

    std::vector<std::pair<std::uint64_t, objects::Shape*>> shapes_;  // Sorted. Gathered again for a newer version.
    std::uint64_t newest_version_ = 0;
};

}  // namespace longhand::jit
