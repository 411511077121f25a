// The parts of the `math` module that have files of their own.
#pragma once

#include <optional>

#include "objects/module/module.hpp"

namespace longhand::modules {

std::span<const objects::Native> math_integer_functions();
std::span<const objects::Native> math_sum_functions();

// pi, tau, e, inf and nan, which cmath has too.
void add_real_constants(objects::Module* module);

// The test behind math.isclose() and cmath.isclose(), given |a - b| and the larger of |a| and |b|.
objects::Maybe<bool> within_tolerance(bool equal, double distance, double size, std::optional<double> relative,
                                      std::optional<double> absolute);

}  // namespace longhand::modules
