// Compiling and running source, and passing compiled code between interpreters.
#include "runtime/compiler/compile.hpp"
#include "runtime/compiler/serial/serial_form.hpp"
#include "runtime/embed/core.hpp"

namespace longhand {

using namespace detail;
using objects::Code;
using objects::Dict;
using objects::Str;

struct SharedScript::Image {
    std::string code, source, filename;
};

namespace {

Ref<Code> compile_text(std::string_view source, std::string_view filename, compiler::Mode mode) {
    const vm::Limits::Headroom headroom(vm::machine().limits);
    if (mode == compiler::Mode::eval) source.remove_prefix(std::min(source.find_first_not_of(" \t"), source.size()));
    const Ref<Str> title = checked_text(filename);
    const Ref<Str> text = title ? compiler::source_text(source, title) : nullptr;
    return text ? compiler::compile(text, title, mode) : nullptr;
}

Ref<> run_in(Dict* globals, const Ref<Code>& code) {
    return code ? vm::machine().run_code(code, globals, globals) : nullptr;
}

Ref<Dict> globals_of(Core* core, const Module& module) {
    const Ref<> object = to_object(core, holding(module.value()));
    if (!objects::is<objects::Module>(object)) throw UsageError("this is not a module");
    return objects::as<objects::Module>(object)->globals;
}

// The serial form has no text, and tracebacks show lines from it.
void restore_source(Code* code, Str* source) {
    code->source = source;
    for (objects::Object* constant : code->constants->items()) {
        if (auto* inner = objects::as<Code>(constant)) restore_source(inner, source);
    }
}

}  // namespace

void Interpreter::exec(std::string_view source, std::string_view filename) {
    Core* core = core_of(*this);
    enter(core, [&] { return run_in(core->main->globals, compile_text(source, filename, compiler::Mode::file)); });
}

Value Interpreter::eval(std::string_view expression, std::string_view filename) {
    Core* core = core_of(*this);
    return enter(core,
                 [&] { return run_in(core->main->globals, compile_text(expression, filename, compiler::Mode::eval)); });
}

Script Interpreter::compile(std::string_view source, std::string_view filename) {
    return Script(enter(core_of(*this), [&] { return compile_text(source, filename, compiler::Mode::file); }));
}

Script Interpreter::compile_expression(std::string_view expression, std::string_view filename) {
    return Script(enter(core_of(*this), [&] { return compile_text(expression, filename, compiler::Mode::eval); }));
}

Value Script::run() const {
    const View code = code_.view();
    return enter(code.core, [&] { return run_in(code.core->main->globals, static_cast<Code*>(inside(code.object))); });
}

Value Script::run(const Module& module) const {
    const View code = code_.view();
    return enter(code.core,
                 [&] { return run_in(globals_of(code.core, module).get(), static_cast<Code*>(inside(code.object))); });
}

Value Interpreter::to_function(const Script& script, const Module& module) {
    Core* core = core_of(*this);
    return enter(core, [&] {
        const auto code = static_ref_cast<Code>(to_object(core, holding(script.code_)));
        const Ref<Dict> globals = globals_of(core, module);
        if (core->machine->tier) core->machine->tier->introduce(code);
        return objects::Function::make(code, globals, core->machine->builtins_for(globals));
    });
}

SharedScript Script::share() const {
    auto image = std::make_shared<SharedScript::Image>();
    enter(code_.view().core, [&]() -> Ref<> {
        auto* code = static_cast<Code*>(inside(code_.view().object));
        objects::Text bytes;
        if (!compiler::write_trusted_code(bytes, code)) return objects::failure;
        *image = {std::string(bytes), std::string(code->source->view()), std::string(code->filename->view())};
        return objects::none();
    });
    return SharedScript(std::move(image));
}

Script Interpreter::load(const SharedScript& shared) {
    if (!shared.image_) throw UsageError("this shared script has been moved from");
    return Script(enter(core_of(*this), [&image = *shared.image_] {
        Ref<Code> code = compiler::read_trusted_code(image.code, Str::make(image.filename).get());
        if (code) restore_source(code, Str::make(image.source).get());
        return code;
    }));
}

}  // namespace longhand
