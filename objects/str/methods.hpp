// The methods of str that have a file of their own. The table is in str.cpp.
#pragma once

#include "objects/core/native.hpp"
#include "objects/str/characters.hpp"

namespace longhand::objects::str_methods {

// case.cpp
Ref<Str> recase(Str* self, Recasing recasing);

// translate.cpp
Ref<Str> translate(Str* self, Object* table);
Ref<Dict> make_translation(Object* from, Optional<Str*> to, Optional<Str*> removed);

// format_method.cpp
Ref<Str> format_arguments(Str* self, const Arguments& arguments);
Ref<Str> format_map(Str* self, Object* mapping);
Ref<Str> apply_format_spec(Str* self, Str* specification);

// iterator.cpp
Ref<> iterate_characters(Str* self);

}  // namespace longhand::objects::str_methods
