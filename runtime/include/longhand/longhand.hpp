// Longhand, for a C++ host. docs/embedding.md is the guide.
#pragma once

#include "longhand/class.hpp"
#include "longhand/containers.hpp"
#include "longhand/convert.hpp"
#include "longhand/error.hpp"
#include "longhand/function.hpp"
#include "longhand/instance.hpp"
#include "longhand/interpreter.hpp"
#include "longhand/module.hpp"
#include "longhand/options.hpp"
#include "longhand/override.hpp"
#include "longhand/standard_types.hpp"
#include "longhand/task.hpp"
#include "longhand/value.hpp"
