// The general instructions for cells, globals and names.
#include "objects/core/native.hpp"
#include "runtime/vm/instructions.hpp"

namespace longhand::vm {

namespace {

Failure raise_name_error(const char* pattern, Str* key) {
    static_cast<void>(raise(NameError, pattern, key));
    if (exception_matches(NameError)) context().pending_exception->set_detail(Detail::name, key);
    return failure;
}

Failure raise_undefined(Str* key) { return raise_name_error("name '{}' is not defined", key); }

void cache_entry(Instruction* ip, Opcode opcode, Dict* dictionary, Dict::Entry* entry) {
    ip->version = dictionary->watch();
    ip->place = &entry->value;
    specialise(ip, opcode);
}

// Whether this instruction and the next two are `len(variable)`.
bool measures_variable(const Instruction* ip, const Object* builtin) {
    return builtin == machine().length_function && compiler::general_form(ip->opcode) == Opcode::LoadGlobal &&
           ip[1].opcode == Opcode::Move && ip[1].a == ip->a + 1 && !ip[1].has(consumes_b) &&
           compiler::general_form(ip[2].opcode) == Opcode::Call && ip[2].b == ip->a - 1 && ip[2].c == 1 &&
           !ip[2].has(discards);
}

// The caches speak of the globals, so LoadName may use them only where those are its namespace.
Status load_from_module(Frame& frame, bool may_cache, Opcode for_global, Opcode for_builtin) {
    Dict* globals = frame.function()->globals;
    Dict* builtins = frame.function()->builtins;
    if (globals->kind != Kind::Dict) {
        Ref<> value = find_in_namespace(globals, frame.name());
        if (value || exception_pending()) return frame.produce(std::move(value));
        may_cache = false;
    } else if (Dict::Entry* entry = globals->find_name_entry(frame.name())) {
        if (may_cache) cache_entry(frame.ip, for_global, globals, entry);
        return frame.produce(entry->value);
    }
    Dict::Entry* entry = builtins->find_name_entry(frame.name());
    if (entry == nullptr && builtins->kind != Kind::Dict) {
        // This is how a built-in is made, when it is first used.
        Ref<> value = find_in_namespace(builtins, frame.name());
        if (value || exception_pending()) return frame.produce(std::move(value));
    }
    if (entry == nullptr) return raise_undefined(frame.name());
    if (may_cache && entry->key == frame.constant()) {
        frame.ip->version = globals->watch();
        frame.ip->object = entry->key;
        frame.ip->b = static_cast<std::int32_t>(entry - builtins->entries);
        specialise(frame.ip, measures_variable(frame.ip, entry->value) ? Opcode::LoadLength : for_builtin);
    }
    return frame.produce(entry->value);
}

Status store_in_dictionary(Frame& frame, Dict* dictionary, Opcode cached) {
    if (frame.ip->b == no_operand) {
        return frame.proceed(dictionary->take_name(frame.name()) ? success : raise_undefined(frame.name()));
    }
    // A special form stores without a word, so the name must be known to vary. One that is stored only once need not
    // be.
    if (Dict::Entry* entry = dictionary->find_name_entry(frame.name());
        std::exchange(frame.ip->operation, 1) != 0 && entry != nullptr) {
        Dict::mark_rebound(entry);
        cache_entry(frame.ip, cached, dictionary, entry);
    }
    dictionary->set_name(frame.name(), frame.b());
    return frame.proceed();
}

}  // namespace

Failure raise_unbound_free(Str* key) {
    return raise_name_error(
        "cannot access free variable '{}' where it is not associated with a value in enclosing scope", key);
}

Failure raise_unbound(Frame& frame) {
    if (frame.ip->opcode == Opcode::LoadFree || frame.ip->opcode == Opcode::StoreFree) {
        return raise_unbound_free(frame.name());
    }
    return raise(UnboundLocalError, "cannot access local variable '{}' where it is not associated with a value",
                 frame.name());
}

Ref<> find_in_namespace(Object* mapping, Str* key) {
    if (mapping->kind == Kind::Dict) return static_cast<Dict*>(mapping)->get_name(key);
    Ref<> value = objects::get_item(mapping, key);
    if (!value) catch_exception(KeyError);
    return value;
}

Status load_global(Frame& frame) {
    return load_from_module(frame, true, Opcode::LoadGlobalCached, Opcode::LoadBuiltinCached);
}

Status load_name(Frame& frame) {
    Object* locals = frame.registers[0];
    const bool is_module = locals == frame.function()->globals;
    if (!is_module) {
        Ref<> value = find_in_namespace(locals, frame.name());
        if (value || exception_pending()) return frame.produce(std::move(value));
    }
    return load_from_module(frame, is_module, Opcode::LoadNameCached, Opcode::LoadNameBuiltin);
}

Status store_global(Frame& frame) {
    return store_in_dictionary(frame, frame.function()->globals, Opcode::StoreGlobalCached);
}

Status store_name(Frame& frame) {
    Object* locals = frame.registers[0];
    if (locals->kind == Kind::Dict) return store_in_dictionary(frame, as<Dict>(locals), Opcode::StoreNameCached);
    if (objects::set_item(locals, frame.name(), frame.b())) return frame.proceed();
    return frame.ip->b == no_operand && catch_exception(KeyError) ? raise_undefined(frame.name()) : failure;
}

Ref<> locals_of(const Frame& frame) {
    FrameObject* object = frame.is_generator() ? frame.generator->made_frame.get() : frame.made_object;
    return snapshot_of_locals(frame.code, frame.ip, frame.registers, object);
}

}  // namespace longhand::vm
