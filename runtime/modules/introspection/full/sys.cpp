// What the full library adds to `sys`.
#include <cmath>

#include "objects/list/list.hpp"
#include "objects/set/set.hpp"
#include "objects/tuple/record.hpp"
#include "runtime/import/full/archive.hpp"
#include "runtime/import/full/full_library.hpp"
#include "runtime/modules/introspection/full/frames.hpp"
#include "runtime/modules/introspection/sys.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::modules {

using namespace objects;
using vm::machine;

namespace {

constexpr double microsecond = 1e-6;

double switch_interval() { return static_cast<double>(machine().switch_microseconds) * microsecond; }

Status set_switch_interval(double seconds) {
    constexpr double longest = 1e6;
    if (!(seconds > 0)) return raise(ValueError, "switch interval must be strictly positive");
    machine().switch_microseconds = std::max<std::int64_t>(std::llround(std::min(seconds, longest) / microsecond), 1);
    return success;
}

Ref<Tuple> generator_hooks() {
    const vm::Thread::Possessions& own = machine().thread->own;
    return make_record(record_spec<"builtins.asyncgen_hooks", "firstiter finalizer">, or_none(own.first_iteration_hook),
                       or_none(own.finalizer_hook));
}

Status set_generator_hooks(Optional<Object*> first_iteration, Optional<Object*> finalizer) {
    for (const Optional<Object*>& hook : {first_iteration, finalizer}) {
        if (hook && !is_none(*hook) && !is_callable(*hook))
            return raise(TypeError, "callable hook expected, got {}", type_name(*hook));
    }
    vm::Thread::Possessions& own = machine().thread->own;
    if (first_iteration) own.first_iteration_hook = is_none(*first_iteration) ? nullptr : *first_iteration;
    if (finalizer) own.finalizer_hook = is_none(*finalizer) ? nullptr : *finalizer;
    return success;
}

const char* filesystem_errors() { return "surrogateescape"; }
bool is_interned(Str* text) { return (text->flags & interned) != 0; }
bool has_lock() { return true; }
bool is_finalizing() { return machine().is_finalizing; }

Ref<> no_cpu_count() { return to_object(-1); }
// No cache of ours keeps an object alive, which is what callers of these want to be rid of.
void do_nothing() {}

Ref<> make_implementation(Str* key) {
    Ref<> result = lazy_sys_attribute(key);
    if (!result || !importing::has_cache()) return result;
    return set_attribute(result, "cache_tag", Str::make(importing::cache_tag()).get()) ? result : nullptr;
}

constexpr std::string_view from_protocol = " meta_path path_hooks path_importer_cache ";
constexpr std::string_view from_python =
    " addaudithook copyright get_coroutine_origin_tracking_depth set_coroutine_origin_tracking_depth "
    "stdlib_module_names ";
constexpr std::string_view records =
    " builtin_module_names flags float_info hash_info implementation int_info thread_info version_info ";

Ref<List> all_names() {
    const Ref<Dict> names = Dict::make();
    const Ref<> lazy = call_method(format_text("{}{}{}", from_protocol, from_python, records).get(), "split");
    const auto add = [&](Object* key) { return names->set(key, none()); };
    return lazy && for_each(lazy, add) && for_each(machine().sys->globals, add) ? to_list(names) : nullptr;
}

// These are slow to make, or seldom wanted.
Ref<> missing_attribute(Str* key) {
    const auto is_among = [key](std::string_view names) { return importing::is_listed(key->view(), names); };
    Ref<> value;
    if (is_among(from_protocol)) {
        value = importing::load_protocol() ? machine().sys->globals->get_name(key) : nullptr;
    } else if (is_among(from_python)) {
        value = import_name("_full_sys", key->view());
    } else if (is_among(" implementation ")) {
        value = make_implementation(key);
    } else if (is_among(" thread_info ")) {
        value = make_record(record_spec<"sys.thread_info", "name lock version">, "pthread", "mutex+cond", none());
    }
    if (value) machine().sys->add(key->view(), value);
    return value || exception_pending() ? value : lazy_sys_attribute(key);
}

// Hooks are rare, so `_full_sys` keeps them.
Status audit(Str* event, Objects arguments) {
    Object* more = machine().modules->get_name("_full_sys");
    return Status(more == nullptr || call_method(more, "run_audit_hooks", {event, Tuple::make(arguments).get()}));
}

// The debugger is called from here, so that the frame above it is the script's.
Ref<> breakpoint_hook(const Arguments& arguments) {
    const Ref<> find = import_name("_full_sys", "find_debugger");
    const Ref<> debugger = find ? call(find, {}) : nullptr;
    return !debugger || is_none(debugger) ? debugger : call(debugger, arguments);
}

constexpr Native functions[] = {
    function<missing_attribute>("__getattr__"),
    function<all_names>("__dir__"),
    function<do_nothing>("_clear_internal_caches"),
    function<do_nothing>("_clear_type_cache"),
    function<no_cpu_count>("_get_cpu_count_config"),
    function<has_lock>("_is_gil_enabled"),
    function<is_interned>("_is_interned"),
    function<audit>("audit"),
    function<breakpoint_hook>("breakpointhook"),
    function<generator_hooks>("get_asyncgen_hooks"),
    function<filesystem_errors>("getfilesystemencodeerrors"),
    function<switch_interval>("getswitchinterval"),
    function<is_finalizing>("is_finalizing"),
    function<set_generator_hooks>("set_asyncgen_hooks", "firstiter finalizer"),
    function<set_switch_interval>("setswitchinterval"),
};

Status populate(Module* module) {
    module->add_functions(sys_module.functions);
    if (!sys_module.populate(module)) return failure;
    module->add_functions(functions);
    module->add_functions(frame_functions());
    module->add("__breakpointhook__", module->globals->get_name("breakpointhook"));
    for (const char* key : {"prefix", "base_prefix", "exec_prefix", "base_exec_prefix"})
        module->add(key, Str::make("/usr/local"));
    for (const char* key : {"abiflags", "_framework"}) module->add(key, context().empty_string);
    for (const char* key : {"pycache_prefix", "_home", "_stdlib_dir"}) module->add(key, none());
    // The module `platform` insists on a compiler in brackets.
    module->add("version", format_text("{} [" __VERSION__ "]", as<Str>(module->globals->get_name("version"))));
    module->add("platlibdir", Str::make("lib"));
    module->add("_git", tuple_of("Longhand", "", ""));
    module->add("_xoptions", Dict::make());
    module->add("dont_write_bytecode", boolean(true));
    return success;
}

}  // namespace

extern constinit const ModuleSpec full_sys_module = {"sys", {}, populate};

}  // namespace longhand::modules
