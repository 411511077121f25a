// The general instructions for calls, and the choice of their special forms.
#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "objects/type/attributes.hpp"
#include "objects/type/classes.hpp"
#include "objects/type/descriptors.hpp"
#include "runtime/vm/binding.hpp"
#include "runtime/vm/instructions.hpp"

namespace longhand::vm {

namespace {

// A callee in a register, with its arguments above it.
struct Call {
    Ref<>* callee;
    std::size_t count;
    Tuple* keyword_names;

    Arguments arguments() const { return {reinterpret_cast<Object* const*>(callee + 1), count, keyword_names}; }
    void clear() const {
        std::fill_n(callee, 1 + count + (keyword_names != nullptr ? keyword_names->size : 0), nullptr);
    }
    // Moves down into the spare register, so that `self` can stand where the callee did.
    void become_method(Ref<> function, Ref<> self) {
        callee[0] = std::move(self);
        *--callee = std::move(function);
        ++count;
    }
};

// The arguments become the callee's registers just where they are, if there is room.
[[gnu::always_inline]] inline Status enter(Frame& frame, Call& call, OnReturn on_return) {
    Machine& self = machine();
    auto* function = static_cast<Function*>(call.callee->get());
    Code* code = function->code;
    code->unpacked_body();
    Frame* inner = self.next_frame();
    if (inner == nullptr) return failure;
    const bool has_room = call.callee + code->register_count < frame.limit;
    const bool is_exact = call.count == code->simple_arity && call.keyword_names == nullptr;
    if (!is_exact && !(has_room && bind_in_place(function, call.callee + 1, call.count, call.keyword_names))) {
        if (!self.push_call(function, nullptr, call.arguments(), on_return)) return failure;
        call.clear();
        return success;
    }
    if (has_room) {
        inner->registers = call.callee + 1;
        inner->code = code;
        inner->limit = frame.limit;
        inner->ip = static_cast<Instruction*>(code->entry);
    } else {
        self.reserve(*inner, code);
        std::move(call.callee, call.callee + call.count + 1, inner->registers - 1);
    }
    const std::uint32_t given = is_exact ? code->simple_arity : code->parameter_count();
    inner->clear(static_cast<std::int32_t>(given), code->local_count - given);
    inner->on_return = on_return;
    self.frame = inner;
    return success;
}

Opcode choose_for_numbers(Instruction* ip, const Native& native) {
    if (ip->has(discards)) return Opcode::CallNative;
    switch (native.shortcut) {
    case Shortcut::Min: return ip->c >= 2 ? Opcode::CallMin : Opcode::CallNative;
    case Shortcut::Max: return ip->c >= 2 ? Opcode::CallMax : Opcode::CallNative;
    case Shortcut::Absolute: return ip->c == 1 ? Opcode::CallAbsolute : Opcode::CallNative;
    case Shortcut::SquareRoot: return ip->c == 1 ? Opcode::CallSquareRoot : Opcode::CallNative;
    default: return Opcode::CallNative;
    }
}

Opcode choose_call(Instruction* ip, Object* callee, bool has_self) {
    if (callee->kind == Kind::Function) return has_self ? Opcode::CallMethod : Opcode::CallFunction;
    if (callee->kind == Kind::NativeFunction) {
        const bool measures = callee == machine().length_function && ip->c == 1 && !ip->has(discards);
        if (measures && ip->opcode != Opcode::CallLength) ip->version = 0;
        return measures ? Opcode::CallLength : choose_for_numbers(ip, *static_cast<NativeFunction*>(callee)->native);
    }
    if (!has_self) {
        ip->object = callee;
        const bool starts_loop = ip[1].opcode == Opcode::GetIterator && ip[1].b == ip->a && ip[1].has(consumes_b);
        const bool is_range = callee == context().shapes[static_cast<int>(Kind::Range)]->type;
        if (is_range && starts_loop && ip->c >= 1 && ip->c <= 3) return Opcode::CallRange;
        if (callee->kind == Kind::Method) return Opcode::CallBoundMethod;
        return is_native_class(callee) ? Opcode::CallNativeClass : Opcode::Call;
    }
    // A built-in type's methods live as long as the interpreter.
    const Shortcut shortcut = static_cast<NativeMethod*>(ip->object = callee)->native->shortcut;
    if (shortcut == Shortcut::ListAppend && ip->c == 1 && ip->has(discards)) return Opcode::CallAppend;
    if (shortcut == Shortcut::DictGet && (ip->c == 1 || ip->c == 2)) return Opcode::CallDictGet;
    return Opcode::CallNativeMethod;
}

// Where calling this object comes down to calling a Python function, puts that in its place. If that is a class's
// __init__, gives the new instance.
[[gnu::always_inline]] inline Ref<> find_function(Instruction* ip, Call& call) {
    Object* callee = *call.callee;
    if (callee->kind == Kind::Method && is<Function>(static_cast<Method*>(callee)->function)) {
        call.become_method(static_cast<Method*>(callee)->function, static_cast<Method*>(callee)->self);
    } else if (Function* initializer = is<Type>(callee) ? plain_initializer(as<Type>(callee)) : nullptr) {
        if (call.keyword_names == nullptr) {
            ip->version = as<Type>(callee)->root_shape.version;
            ip->object = initializer;
            specialise(ip, Opcode::CallClass);
        }
        Ref<> instance = Instance::make(as<Type>(callee));
        call.become_method(initializer, instance);
        return instance;
    } else if (Function* method = python_method(callee, Name::call_)) {
        call.become_method(method, callee);
    }
    return nullptr;
}

}  // namespace

Function* plain_initializer(Type* type) {
    if (type->slots.create != new_object || type->native != &Object::spec || type->has(abstract) ||
        type->type()->slots.call != machine().call_of_plain_class) {
        return nullptr;
    }
    return as<Function>(type->lookup(name(Name::init_)));
}

Status call(Frame& frame) {
    machine().tick_before(frame.ip);
    Instruction* ip = frame.ip;
    const bool has_keywords = ip->opcode == Opcode::CallKeywords;
    Ref<>* window = frame.registers + ip->b;
    const bool has_self = holds_method(*window);
    Call call = {has_self ? window : window + 1, (has_keywords ? ip->operation : ip->c) + std::size_t{has_self},
                 has_keywords ? static_cast<Tuple*>(frame.constant()) : nullptr};
    Object* callee = *call.callee;
    has_keywords ? ip->seen[has_self ? 1 : 0].add(callee->layout) : specialise(ip, choose_call(ip, callee, has_self));
    Ref<> instance;
    if (callee->kind != Kind::Function) instance = find_function(ip, call);
    if (is<Function>(*call.callee)) {
        if (!enter(frame, call, instance ? OnReturn::Construct : OnReturn::Store)) return failure;
        frame.deeper->instance = instance.release();
        return success;
    }
    machine().refund_step();
    Ref<> result = objects::call(callee, call.arguments());
    call.clear();
    return frame.produce(std::move(result));
}

Status finish_construction(Frame& frame, Ref<> instance, Ref<> result) {
    if (!is_none(result)) return raise(TypeError, "__init__() should return None, not '{}'", type_name(result));
    return frame.produce(std::move(instance));
}

Ref<Str> describe_callable(Object* callable) {
    const Ref<> title = find_attribute(callable, name(Name::qualname_));
    if (!title || !is<Str>(title)) return exception_pending() ? Ref<Str>() : str(callable);
    const Ref<> module = find_attribute(callable, name(Name::module_));
    if (exception_pending()) return failure;
    if (!module || !is<Str>(module) || as<Str>(module)->view() == "builtins")
        return format_text("{}()", as<Str>(title));
    return format_text("{}.{}()", as<Str>(module), as<Str>(title));
}

Status call_unpacked(Frame& frame) {
    machine().tick_before(frame.ip);
    Ref<>* window = frame.registers + frame.ip->b;
    const Ref<> callee = std::move(window[1]);
    if (!is_iterable(window[2])) {
        const Ref<Str> title = describe_callable(callee);
        if (!title) return failure;
        return raise(TypeError, "{} argument after * must be an iterable, not {}", title, type_name(window[2]));
    }
    const Ref<Tuple> positional = to_tuple(Ref<>(std::move(window[2])).get());
    if (!positional) return failure;
    const Ref<Dict> keywords = frame.ip->c == 2 ? static_ref_cast<Dict>(std::move(window[3])) : nullptr;
    auto* method = as<Method>(callee);
    auto* function = as<Function>(method != nullptr ? method->function : callee);
    if (function == nullptr || (keywords && keywords->size != 0)) {
        return frame.produce(objects::call_unpacked(callee, positional->items(), keywords));
    }
    return machine().push_call(function, method != nullptr ? method->self.get() : nullptr,
                               {positional->items().data(), positional->size}, OnReturn::Store);
}

Status make_function(Frame& frame) {
    const Function* outer = frame.function();
    Ref<Function> function = Function::make(static_cast<Code*>(frame.constant()), outer->globals, outer->builtins);
    if (machine().tier) machine().tier->introduce(function->code);
    Ref<>* part = frame.registers + frame.ip->b;
    const auto has = [&](compiler::FunctionPart which) { return (frame.ip->operation & which) != 0; };
    if (has(compiler::with_defaults)) function->defaults = static_ref_cast<Tuple>(std::move(*part++));
    if (has(compiler::with_keyword_defaults)) function->keyword_defaults = static_ref_cast<Dict>(std::move(*part++));
    if (has(compiler::with_annotations)) function->annotations = std::move(*part++);
    if (has(compiler::with_closure)) function->closure = static_ref_cast<Tuple>(std::move(*part));
    return frame.produce(std::move(function));
}

}  // namespace longhand::vm
