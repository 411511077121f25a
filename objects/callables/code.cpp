// What Python code sees of code objects.
#include "objects/callables/code.hpp"

#include "objects/bytes/bytes.hpp"
#include "objects/core/executor.hpp"
#include "objects/core/native.hpp"
#include "objects/list/list.hpp"

namespace longhand::objects {

namespace {

Ref<Str> code_repr(Code* self) {
    return format_text("<code object {} at {}, file \"{}\", line {}>", self->simple_name,
                       static_cast<const void*>(self), self->filename, self->first_line);
}

SourceRange range_at(Code* self, std::int32_t index) { return self->body->range_of(self->body->instruction_at(index)); }

Ref<> positions(Code* self) {
    const Ref<List> rows = List::make();
    for (std::int32_t index = 0; index < self->unpacked_body().size(); ++index) {
        const SourceRange range = range_at(self, index);
        rows->append(range.is_empty() ? tuple_of(range.line, range.line, none(), none())
                                      : tuple_of(range.line, range.end_line, range.column, range.end_column));
    }
    return iterate(rows);
}

// Each run of instructions from one line: its first offset, the offset after it, and the line.
Ref<> lines(Code* self) {
    const Ref<List> rows = List::make();
    for (std::int32_t start = 0, end = 1; start < self->unpacked_body().size(); ++end) {
        const int line = range_at(self, start).line;
        if (end < self->body->size() && range_at(self, end).line == line) continue;
        rows->append(tuple_of(std::exchange(start, end) * Code::offset_step, end * Code::offset_step, line));
    }
    return iterate(rows);
}

Ref<Tuple> cell_names(Code* self) {
    const Ref<List> found = List::make();
    for (const Variable& variable : self->body->named_registers()) {
        if (variable.is_cell) found->append(variable.name);
    }
    return Tuple::make(found->items());
}

Ref<Bytes> opcodes(Code* self) { return Bytes::make(self->unpacked_body().opcodes()); }
Ref<Tuple> global_and_attribute_names(Code* self) { return self->unpacked_body().names_used(self->constants); }
std::uint32_t temporary_count(Code* self) { return self->register_count - self->local_count; }
std::size_t variable_count(Code* self) { return self->local_names->size; }

// 1 and 1.0 are equal, but are not the same constant.
Ref<Tuple> identity(Code* self) {
    const Ref<Tuple> types = Tuple::allocate(self->constants->size);
    for (std::size_t index = 0; index < types->size; ++index) types->item(index) = self->constants->at(index)->type();
    return tuple_of(self->simple_name, self->first_line, self->code_flags, self->positional_count,
                    self->positional_only_count, self->local_names, self->free_names, self->constants, types);
}

Ref<> code_compare(Code* self, Object* other, Compare comparison) {
    if (!is<Code>(other) || !is_equality(comparison)) return not_implemented();
    if (self == other || !self->unpacked_body().is_same_as(as<Code>(other)->unpacked_body()))
        return boolean((self == other) == (comparison == Compare::Equal));
    return compare(identity(self).get(), identity(as<Code>(other)).get(), comparison);
}

Maybe<Hash> code_hash(Code* self) {
    return (self->simple_name->hash() ^ (self->first_line * Hash{1000003})) & INT64_MAX;
}

// The VM trusts the instructions, so a replacement must suit whatever they do with the value that it replaces.
Status replace_constants(Code* copy, Tuple* given) {
    if (given->size != copy->constants->size) return raise(ValueError, "the number of constants cannot change");
    const Ref<Tuple> checked = Tuple::make(given->items());
    for (std::size_t index = 0; index < given->size; ++index) {
        Object* before = copy->constants->at(index);
        Object* after = given->at(index);
        bool suits = before == after;
        if (before->kind == Kind::Str && after->kind == Kind::Str) {
            checked->item(index) = intern(as<Str>(after));
            suits = true;
        } else if (is<Code>(before) && is<Code>(after)) {
            suits = as<Code>(before)->free_names->size == as<Code>(after)->free_names->size &&
                    as<Code>(before)->has(has_fast_locals) == as<Code>(after)->has(has_fast_locals);
        }
        if (!suits && !copy->body->is_plain_value(static_cast<std::int32_t>(index)))
            return raise(ValueError, "the constant {} cannot be replaced by {}", Repr{before}, Repr{after});
    }
    copy->constants = checked;
    return success;
}

Status replace_field(Code* copy, std::string_view key, Object* value, int& line_shift) {
    constexpr std::int64_t last_line = 1 << 29;
    Ref<Str>* text = key == "co_name"       ? &copy->simple_name
                     : key == "co_qualname" ? &copy->qualified_name
                     : key == "co_filename" ? &copy->filename
                                            : nullptr;
    const std::int64_t number = value->kind == Kind::Int ? as<LongObject>(value)->word : -1;
    if (text != nullptr && is<Str>(value)) {
        if (text == &copy->filename) copy->source = context().empty_string;
        *text = as<Str>(value);
    } else if (key == "co_firstlineno" && number >= 0 && number <= last_line) {
        line_shift = static_cast<int>(number) - copy->first_line;
        copy->first_line += line_shift;
    } else if (key == "co_flags" && number >= 0 &&
               ((number ^ copy->code_flags) & ~std::int64_t{makes_iterable_coroutine | is_nested}) == 0) {
        copy->code_flags = number;
    } else if (key == "co_consts" && is<Tuple>(value)) {
        return replace_constants(copy, as<Tuple>(value));
    } else {
        const Ref<> current = key.starts_with("co_") ? find_attribute(copy, key) : nullptr;
        if (!current) return raise(TypeError, "replace() got an unexpected keyword argument '{}'", key);
        const Maybe<bool> is_unchanged = same_or_equal(current, value);
        if (is_unchanged.failed()) return failure;
        if (!*is_unchanged) return raise(ValueError, "Longhand cannot give a code object that {}", key);
    }
    return success;
}

Ref<Code> replace(Code* self, Keywords changes) {
    const CodeBody& body = self->unpacked_body();
    Ref<Code> copy = make<Code>(*self);
    copy->home[0] = nullptr;
    copy->has_many_homes = false;
    int line_shift = 0;
    for (std::size_t index = 0; index < changes.size(); ++index) {
        if (!replace_field(copy, as<Str>(changes.names->at(index))->view(), changes.values[index], line_shift))
            return failure;
    }
    if (line_shift != 0) copy->source = context().empty_string;
    copy->body = body.copy(copy->constants, line_shift);
    copy->entry = copy->body->instruction_at(0);
    return copy;
}

// Programs that pickle functions take a code object apart and call the class with the parts. No script may supply
// instructions, so co_linetable, which is opaque anyway, holds the whole object in its sealed form.
Ref<> sealed_form(Code* self) {
    if (!context().executor->has_full_library()) return Bytes::make("");
    const Ref<> seal = import_name("marshal", "dumps");
    return seal ? call(seal, {self}) : nullptr;
}

Ref<Bytes> no_table(Code*) { return Bytes::make(""); }

Ref<Code> new_code(Type*, Objects parts) {
    static constexpr const char* fields[] = {"co_argcount",  "co_posonlyargcount", "co_kwonlyargcount", "co_nlocals",
                                             "co_stacksize", "co_flags",           "co_code",           "co_consts",
                                             "co_names",     "co_varnames",        "co_filename",       "co_name",
                                             "co_qualname",  "co_firstlineno"};
    constexpr std::size_t sealed_part = std::size(fields);
    const bool may_be_sealed = parts.size() > sealed_part && context().executor->has_full_library();
    const Ref<> unseal = may_be_sealed ? import_name("marshal", "loads") : nullptr;
    const Ref<> original = unseal ? call(unseal, {parts[sealed_part]}) : nullptr;
    if (!original || !is<Code>(original)) {
        if (exception_pending() && !catch_exception(Exception)) return failure;
        return raise(TypeError, "Longhand cannot make a code object from bytes: use compile(), or replace() on one");
    }
    const Ref<Tuple> names = Tuple::allocate(sealed_part);
    for (std::size_t index = 0; index < sealed_part; ++index) names->item(index) = intern(fields[index]);
    return replace(as<Code>(original), {names, parts.data()});
}

constexpr Native methods[] = {method<lines>("co_lines"), method<positions>("co_positions"), method<replace>("replace"),
                              method<replace>("__replace__")};
constexpr NativeProperty properties[] = {
    property<&Code::simple_name>("co_name"),
    property<&Code::qualified_name>("co_qualname"),
    property<&Code::filename>("co_filename"),
    property<&Code::first_line>("co_firstlineno"),
    property<&Code::positional_count>("co_argcount"),
    property<&Code::positional_only_count>("co_posonlyargcount"),
    property<&Code::keyword_only_count>("co_kwonlyargcount"),
    property<variable_count>("co_nlocals"),
    property<temporary_count>("co_stacksize"),
    property<&Code::code_flags>("co_flags"),
    property<opcodes>("co_code"),
    property<&Code::constants>("co_consts"),
    property<global_and_attribute_names>("co_names"),
    property<&Code::local_names>("co_varnames"),
    property<cell_names>("co_cellvars"),
    property<&Code::free_names>("co_freevars"),
    property<sealed_form>("co_linetable"),
    property<no_table>("co_lnotab"),
    property<no_table>("co_exceptiontable"),
    property<&Code::source>("_source"),
};

}  // namespace

constinit const TypeSpec Code::spec = {
    .name = "code",
    .storage = storage_of<Code>,
    .flags = weakly_referable,
    .slots = {.create = constructor<new_code, "code">,
              .repr = slot<code_repr>,
              .hash = slot<code_hash>,
              .compare = slot<code_compare>},
    .methods = methods,
    .properties = properties,
};

}  // namespace longhand::objects
