// Longhand, for a C++ host. docs/embedding.md is the guide.
#pragma once

#include "longhand/convert.hpp"
#include "longhand/error.hpp"
#include "longhand/function.hpp"
#include "longhand/interpreter.hpp"
#include "longhand/module.hpp"
#include "longhand/options.hpp"
#include "longhand/value.hpp"
