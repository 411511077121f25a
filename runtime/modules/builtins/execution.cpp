// The built-in functions that compile and run code, or look at the running code's variables.
#include "objects/bytes/bytes.hpp"
#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "runtime/compiler/compile.hpp"
#include "runtime/import/importer.hpp"
#include "runtime/modules/builtins/parts.hpp"
#include "runtime/vm/instructions.hpp"

namespace longhand::modules {

using namespace objects;
using compiler::Mode;

namespace {

// The flags of compile() that `ast` and `codeop` use.
constexpr std::int64_t needs_blank_line_flag = 0x200;
constexpr std::int64_t only_tree_flag = 0x400;
constexpr std::int64_t reports_incomplete_flag = 0x4000;
constexpr std::int64_t known_flags = 0x1fef610;  // With those of `__future__`.

Ref<Dict> globals() {
    Dict* running = vm::machine().running_globals();
    return running != nullptr ? Ref(running) : raise(SystemError, "no Python code is running");
}

Ref<> locals() { return globals() ? vm::locals_of(*vm::machine().frame) : nullptr; }

Ref<> vars(Optional<Object*> object) {
    if (!object) return locals();
    Ref<> dictionary = find_attribute(*object, name(Name::dict_));
    if (dictionary || exception_pending()) return dictionary;
    return raise(TypeError, "vars() argument must have __dict__ attribute");
}

Ref<List> dir(Optional<Object*> object) {
    Ref<> names;
    if (!object) {
        const Ref<> variables = locals();
        names = variables ? call_method(variables, "keys") : nullptr;
    } else if (Object* method = (*object)->type()->lookup(intern("__dir__").get())) {
        names = call_special(method, *object);
    } else {
        return raise(TypeError, "object does not provide __dir__");
    }
    Ref<List> list = names ? to_list(names) : nullptr;
    return list && list->sort(nullptr, false) ? list : nullptr;
}

std::uint32_t inherited_flags() {
    const Code* running = vm::machine().frame->code;
    return running != nullptr ? running->code_flags & postpones_annotations : 0;
}

Ref<Str> text_of(Object* source, Str* filename, const char* caller, const char* expected) {
    if (is<Str>(source)) return as<Str>(source);
    if (const auto bytes = try_bytes_like(source)) return compiler::source_text(*bytes, filename);
    return raise(TypeError, "{}() arg 1 must be a string, bytes or {} object", caller, expected);
}

Ref<Str> filename_from(Object* given) {
    Ref<> path = given;
    if (Object* method = given->type()->lookup(intern("__fspath__").get())) path = call_special(method, given);
    if (!path || is<Str>(path)) return static_ref_cast<Str>(path);
    if (is<Bytes>(path)) return importing::system_text(as<Bytes>(path)->view());
    return raise(TypeError, "expected str, bytes or os.PathLike object, not {}", type_name(path));
}

// The full library's module `_trees` does all that has to do with `ast`.
template <class... Values>
Ref<> ask_trees(std::string_view function, Values... values) {
    if (!importing::library().is_full()) return raise(NotImplementedError, "the core library has no ast module");
    const Ref<> target = import_name("_trees", function);
    return target ? call_unpacked(target, tuple_of(values...)->items(), nullptr) : nullptr;
}

Ref<> compile(Object* source, Object* filename, std::string_view mode_name, Optional<std::int64_t> given_flags,
              Optional<bool> ignores_futures, Optional<std::int64_t> given_level, Optional<Object*>) {
    if (given_level && (*given_level < -1 || *given_level > 2))
        return raise(ValueError, "compile(): invalid optimize value");
    const int level = given_level.value_or(-1) >= 0 ? static_cast<int>(*given_level) : context().optimization;
    if (mode_name != "exec" && mode_name != "eval" && mode_name != "single") {
        return raise(ValueError, "compile() mode must be 'exec', 'eval' or 'single'");
    }
    const Mode mode = mode_name == "exec" ? Mode::file : mode_name == "eval" ? Mode::eval : Mode::single;
    const std::int64_t flags = given_flags.value_or(0);
    const Ref<Str> title = filename_from(filename);
    if (!title) return failure;
    if ((flags & ~known_flags) != 0) return raise(ValueError, "compile(): unrecognised flags");
    const auto futures = (flags & (postpones_annotations | compiler::allows_top_level_await)) |
                         (ignores_futures.value_or(false) ? 0 : inherited_flags());
    if (source->layout == Kind::Instance && importing::library().is_full())
        return (flags & only_tree_flag) != 0
                   ? Ref(source)
                   : ask_trees("compile", source, title, static_cast<int>(mode), futures, level);
    const Ref<Str> text = text_of(source, title, "compile", "AST");
    if (!text) return failure;
    if ((flags & reports_incomplete_flag) != 0) {
        const Ref<> verdict =
            ask_trees("is_incomplete", text, static_cast<int>(mode), (flags & needs_blank_line_flag) != 0);
        if (!verdict) return failure;
        if (verdict == boolean(true)) {
            const Ref<> error =
                call_method(vm::machine().builtins, "_IncompleteInputError", {Str::make("incomplete input").get()});
            return error ? raise_object(error) : failure;
        }
    }
    if ((flags & only_tree_flag) != 0) return ask_trees("parse", text, title, static_cast<int>(mode));
    return compiler::compile(text, title, mode, futures, level);
}

Ref<> run(Object* source, NoneOr<Object*> given_globals, NoneOr<Object*> given_locals, Mode mode,
          Object* closure = nullptr) {
    const char* caller = mode == Mode::eval ? "eval" : "exec";
    if (given_globals && !is<Dict>(*given_globals)) {
        return raise(TypeError, mode == Mode::eval ? "globals must be a dict" : "exec() globals must be a dict, not {}",
                     type_name(*given_globals));
    }
    if (given_locals && (*given_locals)->type()->slots.get_item == nullptr) {
        return raise(TypeError,
                     mode == Mode::eval ? "locals must be a mapping" : "locals must be a mapping or None, not {}",
                     type_name(*given_locals));
    }
    const Ref<Dict> outer = given_globals ? Ref(as<Dict>(*given_globals)) : globals();
    const Ref<> inner = given_locals ? Ref(*given_locals) : given_globals ? Ref(*given_globals) : locals();
    if (!outer || !inner) return failure;
    Ref<Code> code = as<Code>(source);
    if (closure != nullptr) {
        if (!code) return raise(TypeError, "closure can only be used when source is a code object");
        if (code->free_names->size == 0) return raise(TypeError, "cannot use a closure with this code object");
        const Objects cells = closure->kind == Kind::Tuple ? as<Tuple>(closure)->items() : Objects();
        if (cells.size() != code->free_names->size || !std::ranges::all_of(cells, is<Cell>))
            return raise(TypeError, "code object requires a closure of exactly length {}", code->free_names->size);
        const Ref<Function> function = Function::make(code, outer, vm::machine().builtins_for(outer));
        function->closure = as<Tuple>(closure);
        return vm::machine().run_body(function, inner);
    }
    if (!code) {
        const Ref<Str> filename = intern("<string>");
        Ref<Str> text = text_of(source, filename, caller, "code");
        if (!text) return failure;
        const std::size_t start = mode == Mode::eval ? text->view().find_first_not_of(" \t") : 0;
        if (start != 0) text = Str::make(text->view().substr(std::min<std::size_t>(start, text->size)));
        if (!(code = compiler::compile(text, filename, mode, inherited_flags()))) return failure;
    }
    return vm::machine().run_code(code, outer, inner);
}

Ref<> eval(Object* source, NoneOr<Object*> outer, NoneOr<Object*> inner) {
    return run(source, outer, inner, Mode::eval);
}

Status exec(Object* source, NoneOr<Object*> outer, NoneOr<Object*> inner, NoneOr<Object*> closure) {
    return Status(static_cast<bool>(run(source, outer, inner, Mode::file, closure.value_or(nullptr))));
}

Ref<> import(Str* title, NoneOr<Object*> outer, NoneOr<Object*>, NoneOr<Object*> names, Optional<std::int64_t> level) {
    return importing::import_as_statement(title, outer ? as<Dict>(*outer) : nullptr, names.value_or(nullptr),
                                          level.value_or(0));
}

Ref<> build_class(Function* body, Str* title, Objects bases, Keywords keywords) {
    return vm::build_class(body, title, Tuple::make(bases).get(), keywords.to_dict().get());
}

Status exit(Optional<Object*> code) { return raise_with(SystemExit, {code.value_or(none())}); }

constexpr Native functions[] = {
    function<build_class>("__build_class__"),
    function<import>("__import__", "name globals locals fromlist level"),
    function<compile>("compile", "source filename mode flags dont_inherit optimize * _feature_version"),
    function<dir>("dir"),
    function<eval>("eval", "source / globals locals"),
    function<exec>("exec", "source / globals locals * closure"),
    function<exit>("exit", "code"),
    function<globals>("globals"),
    function<locals>("locals"),
    function<exit>("quit", "code"),
    function<vars>("vars"),
};

}  // namespace

std::span<const Native> execution_builtins() { return functions; }

}  // namespace longhand::modules
