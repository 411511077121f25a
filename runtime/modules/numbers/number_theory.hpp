#pragma once

#include "objects/core/native.hpp"

namespace longhand::modules {

// The functions of `longint` on primes, roots and residues.
std::span<const objects::Native> number_theory_functions();

}  // namespace longhand::modules
