// What compiled code takes for granted, so that it need not guard each use.
//
//     def area(r):                  `math` is that module, `pi` is that float, and neither is looked up
//         return math.pi * r * r
//
// The dicts, functions and code that it relies on are flagged `assumed`, and tell the tier when they change or die.
// That makes the assumptions *suspect*. Compiled code tests that one byte after anything that may have run Python code.
//
// A name whose value has ever been replaced is flagged `rebound`, in every module, and its value is never assumed
// again.
#pragma once

#include <vector>

#include "objects/dict/dict.hpp"

namespace longhand::jit {

struct Assumptions {
    struct Binding {
        bool operator==(const Binding&) const = default;
        objects::Dict* home;
        objects::Str* name;
        std::int64_t position;  // Of its entry. If this is negative, it is the value that is assumed.
        objects::Dict* hider;   // For a built-in: the globals, which must lack that name.
    };

    // Gives whether they all hold, and if so they are no longer suspect.
    bool recheck();

    bool is_suspect = true;
    bool is_broken = false;  // For good. Its pointers may dangle.
    std::vector<Binding> bindings;
    std::vector<objects::Object*> watched;
};

}  // namespace longhand::jit
