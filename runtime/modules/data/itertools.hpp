#pragma once

#include "objects/module/module.hpp"

namespace longhand::modules {

// product, permutations, combinations and combinations_with_replacement.
void add_combinatoric_iterators(objects::Module* module);
// groupby and tee, whose iterators share one source.
void add_shared_iterators(objects::Module* module);

}  // namespace longhand::modules
