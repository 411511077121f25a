// The `sys` module.
#include <bit>
#include <cfloat>

#include "objects/bytes/bytearray.hpp"
#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "objects/platform/platform.hpp"
#include "objects/set/set.hpp"
#include "objects/type/simple_namespace.hpp"
#include "runtime/import/library.hpp"
#include "runtime/modules/introspection/sys.hpp"
#include "runtime/modules/system/flags.hpp"
#include "runtime/modules/system/streams.hpp"
#include "runtime/traceback/colours.hpp"
#include "runtime/traceback/report.hpp"
#include "runtime/vm/instructions.hpp"

namespace longhand::modules {

using namespace objects;
using vm::machine;

namespace {

constexpr std::int64_t smallest_digit_limit = 640;  // As in CPython.
constexpr int language_major = 3;
constexpr int language_minor = 13;

Status exit(Optional<Object*> code) {
    if (!code || is_none(*code)) return raise_with(SystemExit, {});
    // A tuple holds the exception's arguments, so one item is the code itself, and none is success.
    const Tuple* several = is<Tuple>(*code) ? as<Tuple>(*code) : nullptr;
    if (several != nullptr && several->size == 0) return raise_with(SystemExit, {});
    return raise_with(SystemExit, {several != nullptr && several->size == 1 ? several->at(0) : *code});
}

Ref<> exception() { return or_none(context().handled_exception); }

Ref<Tuple> exception_info() {
    ExceptionObject* handled = context().handled_exception;
    if (handled == nullptr) return Tuple::of({none(), none(), none()});
    return tuple_of(handled->type(), handled, or_none(handled->traceback));
}

Status except_hook(Object*, Object* value, Object*) {
    if (!is<ExceptionObject>(value))
        return raise(TypeError, "excepthook() expected an exception, not {}", type_name(value));
    traceback::write_error(traceback::with_colour_if_wanted(traceback::format_exception(as<ExceptionObject>(value))));
    return success;
}

Status display_hook(Object* value) {
    if (is_none(value)) return success;
    const Ref<Str> text = repr(value);
    if (!text || !call_method(machine().builtins, "print", {text})) return failure;
    machine().builtins->add("_", value);
    return success;
}

std::uint32_t reference_count(Object* object) {
    if (kinds::real_numbers.has(object->kind)) machine().drop_stale_numbers();
    return object->references;
}

// The bytes of the object itself and of the tables that only it uses.
std::size_t size_of(Object* object, Optional<Object*>) {
    std::size_t bytes = cell_size(object);
    if (is<List>(object)) bytes += as<List>(object)->capacity * sizeof(Ref<>);
    if (is<Dict>(object)) bytes += as<Dict>(object)->table_bytes();
    if (is_any_set(object)) bytes += static_cast<SetBase*>(object)->cells().size_bytes();
    if (is<ByteArray>(object)) bytes += as<ByteArray>(object)->view().size();
    return bytes;
}

std::uint32_t recursion_limit() { return machine().recursion_limit(); }

Status set_recursion_limit(std::int64_t limit) {
    if (limit < 1) return raise(ValueError, "recursion limit must be greater or equal than 1");
    if (limit > INT32_MAX) return raise(OverflowError, "Python int too large to convert to C int");
    if (limit <= machine().frame->depth) {
        return raise(RecursionError,
                     "cannot set the recursion limit to {} at the recursion depth {}: the limit is too low", limit,
                     machine().frame->depth);
    }
    machine().set_recursion_limit(limit);
    return success;
}

std::int64_t digit_limit() { return context().max_int_digits; }

Status set_digit_limit(std::int64_t limit) {
    if (limit != 0 && limit < smallest_digit_limit) {
        return raise(ValueError, "maxdigits must be 0 or larger than {}", smallest_digit_limit);
    }
    context().max_int_digits = limit;
    return success;
}

Ref<Str> intern_text(Str* text) {
    return is_exactly<Str>(text) ? intern(text) : raise(TypeError, "can't intern subclass of string");
}

Ref<FrameObject> get_frame(Optional<std::int64_t> depth) {
    vm::Frame* frame = machine().frame;
    if (depth.value_or(0) >= frame->depth) return raise(ValueError, "call stack is not deep enough");
    for (std::int64_t skipped = 0; skipped < depth.value_or(0); ++skipped) frame = frame->caller;
    return frame->object();
}

Status unraisable_hook(Object* event) {
    const Objects parts = is<Tuple>(event) ? as<Tuple>(event)->items() : Objects();
    if (parts.size() != 5 || !is<ExceptionObject>(parts[1]))
        return raise(TypeError, "sys.unraisablehook argument type must be UnraisableHookArgs");
    traceback::write_ignored(as<ExceptionObject>(parts[1]), is_none(parts[4]) ? nullptr : parts[4],
                             is<Str>(parts[3]) ? as<Str>(parts[3])->view() : traceback::usual_heading);
    return success;
}

const char* utf8() { return "utf-8"; }

Ref<Tuple> version_record(int major, int minor, int micro) {
    return make_record(record_spec<"sys.version_info", "major minor micro releaselevel serial">, major, minor, micro,
                       "final", 0);
}

Ref<> describe_implementation() {
    const auto [major, minor, micro] = std::array{LONGHAND_VERSION_NUMBERS};
    Ref<> result = make_instance<SimpleNamespace>(type_for(SimpleNamespace::spec), 0);
    const std::pair<const char*, Ref<>> fields[] = {
        {"name", Str::make("longhand")},
        {"cache_tag", none()},
        {"version", version_record(major, minor, micro)},
        {"hexversion", to_object(major << 24 | minor << 16 | micro << 8 | 0xf0)},
    };
    for (const auto& [key, value] : fields) {
        if (!set_attribute(result, key, value)) return failure;
    }
    return result;
}

Ref<Tuple> native_module_names() {
    Ref<Tuple> names = Tuple::allocate(importing::library().native_modules.size());
    for (std::size_t index = 0; index < names->size; ++index)
        names->item(index) = Str::make(importing::library().native_modules[index]->name);
    return names;
}

Ref<> make_description(std::string_view key) {
    if (key == "builtin_module_names") return native_module_names();
    if (key == "flags") return describe_flags();
    if (key == "implementation") return describe_implementation();
    if (key == "version_info") return version_record(language_major, language_minor, 0);
    if (key == "float_info") {
        return make_record(
            record_spec<"sys.float_info",
                        "max max_exp max_10_exp min min_exp min_10_exp dig mant_dig epsilon radix rounds">,
            DBL_MAX, DBL_MAX_EXP, DBL_MAX_10_EXP, DBL_MIN, DBL_MIN_EXP, DBL_MIN_10_EXP, DBL_DIG, DBL_MANT_DIG,
            DBL_EPSILON, FLT_RADIX, 1);
    }
    if (key == "int_info") {
        return make_record(record_spec<"sys.int_info",
                                       "bits_per_digit sizeof_digit default_max_str_digits str_digits_check_threshold">,
                           64, 8, 0, smallest_digit_limit);
    }
    if (key != "hash_info") return nullptr;
    return make_record(record_spec<"sys.hash_info", "width modulus inf nan imag algorithm hash_bits seed_bits cutoff">,
                       64, (std::int64_t{1} << 61) - 1, 314159, 0, 1000003, "longhand", 64, 128, 0);
}

// Records such as version_info are made on first use, since each brings a type with it.
Ref<> missing_attribute(Str* key) {
    Ref<> value = make_description(key->view());
    if (value) machine().sys->add(key->view(), value);
    return value || exception_pending() ? value : raise(AttributeError, "module 'sys' has no attribute '{}'", key);
}

constexpr Native functions[] = {
    function<missing_attribute>("__getattr__"),
    function<get_frame>("_getframe"),
    function<display_hook>("displayhook"),
    function<exception_info>("exc_info"),
    function<except_hook>("excepthook"),
    function<exception>("exception"),
    function<exit>("exit"),
    function<digit_limit>("get_int_max_str_digits"),
    function<utf8>("getdefaultencoding"),
    function<utf8>("getfilesystemencoding"),
    function<recursion_limit>("getrecursionlimit"),
    function<reference_count>("getrefcount"),
    function<size_of>("getsizeof", "object default"),
    function<intern_text>("intern"),
    function<set_digit_limit>("set_int_max_str_digits", "maxdigits"),
    function<set_recursion_limit>("setrecursionlimit"),
    function<unraisable_hook>("unraisablehook"),
};

Status populate(Module* module) {
    const auto add_with_original = [&](std::string_view key, const Ref<>& value) {
        module->add(key, value);
        module->add(format_text("__{}__", key)->view(), value);
    };
    int descriptor = 0;
    for (const char* key : {"stdin", "stdout", "stderr"}) add_with_original(key, make_standard_stream(descriptor++));
    for (const char* key : {"displayhook", "excepthook", "unraisablehook"})
        add_with_original(key, module->globals->get_name(key));
    module->add("modules", machine().modules);
    for (const char* key : {"argv", "path", "warnoptions"}) module->add(key, List::make());
    module->add("executable", context().empty_string);
    module->add("byteorder", to_object(std::endian::native == std::endian::little ? "little" : "big"));
    module->add("maxsize", to_object(INT64_MAX));
    module->add("maxunicode", to_object(0x10ffff));
    module->add("float_repr_style", to_object("short"));
    module->add("platform", to_object(platform::system_name));
    module->add("version", format_text("{}.{}.0 (Longhand " LONGHAND_VERSION ")", language_major, language_minor));
    module->add("hexversion", to_object(language_major << 24 | language_minor << 16 | 0xf0));
    return success;
}

}  // namespace

Ref<> lazy_sys_attribute(Str* key) { return missing_attribute(key); }

constinit const ModuleSpec sys_module = {"sys", functions, populate};

}  // namespace longhand::modules
