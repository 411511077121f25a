// <longhand/longhand.h>, as a thin layer over the C++ API.
#include <algorithm>

#include "longhand/longhand.h"
#include "longhand/longhand.hpp"

using longhand::Error;
using longhand::UsageError;
using longhand::Value;

struct longhand_interpreter : longhand::Interpreter {
    using Interpreter::Interpreter;
};

struct longhand_value : Value {};

namespace {

struct Failure {
    longhand_status status = LONGHAND_OK;
    std::optional<Error> error;  // With none, there was not even the memory for one.
    std::exception_ptr thrown;
    std::uint64_t count = 0;
};

thread_local Failure latest;

// Inside a `catch`.
longhand_status record_failure() noexcept {
    latest = {LONGHAND_ERROR, std::nullopt, std::current_exception(), latest.count + 1};
    try {
        throw;
    } catch (const longhand::LimitError& error) {
        latest.status = LONGHAND_LIMIT, latest.error = error;
    } catch (const UsageError& error) {
        latest.status = LONGHAND_MISUSE, latest.error = error;
    } catch (const Error& error) {
        latest.error = error;
    } catch (...) {
        // Nothing else but a failed allocation can get here.
    }
    return latest.status;
}

template <class Action>
longhand_status attempt(Action action) noexcept {
    try {
        action();
        return LONGHAND_OK;
    } catch (...) {
        return record_failure();
    }
}

template <class Action>
longhand_value* produce(Action action) noexcept {
    longhand_value* result = nullptr;
    attempt([&] { result = new longhand_value{action()}; });
    return result;
}

template <class T>
T& given(T* pointer) {
    if (pointer == nullptr) throw UsageError("a handle or a pointer is null");
    return *pointer;
}

const Value& value_of(const longhand_value* value) { return given(value); }
std::string_view text_of(const char* text) { return &given(text); }

template <class T>
std::span<T> run_of(T* first, std::size_t count) {
    return {count != 0 ? &given(first) : nullptr, count};
}

std::chrono::nanoseconds to_timeout(double seconds) {
    constexpr double most_seconds = 1e9;
    if (!(seconds >= 0)) throw UsageError("a timeout must be zero or positive");
    return std::chrono::ceil<std::chrono::nanoseconds>(std::chrono::duration<double>(std::min(seconds, most_seconds)));
}

longhand::Options to_options(const longhand_options& chosen) {
    if (chosen.size != sizeof chosen) throw UsageError("set the options' size to sizeof(longhand_options)");
    longhand::Options options;
    options.max_memory = chosen.max_memory;
    options.max_steps = chosen.max_steps;
    options.timeout = to_timeout(chosen.timeout);
    options.allow_files = (chosen.powers & LONGHAND_FILES) != 0;
    options.allow_environment = (chosen.powers & LONGHAND_ENVIRONMENT) != 0;
    options.allow_threads = (chosen.powers & LONGHAND_THREADS) != 0;
    options.allow_processes = (chosen.powers & LONGHAND_PROCESSES) != 0;
    options.allow_sockets = (chosen.powers & LONGHAND_SOCKETS) != 0;
    options.allow_signals = (chosen.powers & LONGHAND_SIGNALS) != 0;
    options.library = static_cast<const longhand::Library*>(chosen.library);
    options.tier = static_cast<const longhand::CompiledTier*>(chosen.tier);
    if (chosen.write == nullptr) return options;
    options.output = [chosen](std::string_view text) { chosen.write(chosen.data, 1, text.data(), text.size()); };
    options.error_output = [chosen](std::string_view text) { chosen.write(chosen.data, 2, text.data(), text.size()); };
    return options;
}

Value call_host(longhand_interpreter* interpreter, longhand_function function, void* data, const Value& tuple) {
    std::vector<longhand_value> arguments;
    for (Value& argument : tuple.as<std::vector<Value>>()) arguments.push_back({std::move(argument)});
    std::vector<longhand_value*> handles;
    for (longhand_value& argument : arguments) handles.push_back(&argument);
    const std::uint64_t failures = latest.count;
    longhand_value* result = function(interpreter, handles.data(), handles.size(), data);
    if (result == nullptr && latest.count != failures) std::rethrow_exception(latest.thrown);
    if (result == nullptr) throw Error("SystemError", "the host's function gave NULL without raising an exception");
    if (std::ranges::count(handles, result) != 0) return *result;
    return std::move(*std::unique_ptr<longhand_value>(result));
}

template <class T>
longhand_value* convert(longhand_interpreter* interpreter, const T& native) {
    return produce([&] { return given(interpreter).convert(native); });
}

template <class T>
longhand_status read(const longhand_value* value, T* target) {
    return attempt([&] { given(target) = value_of(value).as<T>(); });
}

longhand_value* describe(const longhand_value* value, std::string (Value::*method)() const) {
    return produce([&] {
        const std::string text = (value_of(value).*method)();
        return longhand::detail::make(value->view().core, longhand::detail::to_datum(value->view().core, text));
    });
}

const char* error_text(const std::string& (Error::*part)() const noexcept, const char* without_memory) {
    if (latest.error) return ((*latest.error).*part)().c_str();
    return latest.status != LONGHAND_OK ? without_memory : "";
}

}  // namespace

longhand_interpreter* longhand_create(const longhand_options* options) {
    longhand_interpreter* made = nullptr;
    attempt([&] { made = new longhand_interpreter(options != nullptr ? to_options(*options) : longhand::Options()); });
    return made;
}

void longhand_destroy(longhand_interpreter* interpreter) { delete interpreter; }

longhand_status longhand_limit(longhand_interpreter* interpreter, uint64_t max_steps, double timeout) {
    return attempt([&] {
        given(interpreter).set_timeout(to_timeout(timeout));
        interpreter->set_max_steps(max_steps);
    });
}

void longhand_interrupt(longhand_interpreter* interpreter) {
    if (interpreter != nullptr) interpreter->interrupt();
}

size_t longhand_memory_used(const longhand_interpreter* interpreter) {
    return interpreter != nullptr ? interpreter->memory_used() : 0;
}

longhand_status longhand_exec(longhand_interpreter* interpreter, const char* source, const char* filename) {
    return attempt([&] { given(interpreter).exec(text_of(source), filename != nullptr ? filename : "<string>"); });
}

longhand_value* longhand_eval(longhand_interpreter* interpreter, const char* expression) {
    return produce([&] { return given(interpreter).eval(text_of(expression)); });
}

longhand_value* longhand_import(longhand_interpreter* interpreter, const char* name) {
    return produce([&] { return given(interpreter).import(text_of(name)); });
}

longhand_value* longhand_get(longhand_interpreter* interpreter, const char* name) {
    return produce([&] { return given(interpreter).get(text_of(name)); });
}

longhand_status longhand_set(longhand_interpreter* interpreter, const char* name, const longhand_value* value) {
    return attempt([&] { given(interpreter).set(text_of(name), value_of(value)); });
}

longhand_value* longhand_call(const longhand_value* callable, longhand_value* const* arguments, size_t count) {
    return produce([&] {
        std::vector<longhand::detail::Datum> data;
        for (const longhand_value* argument : run_of(arguments, count))
            data.push_back(longhand::detail::holding(value_of(argument)));
        return longhand::detail::call(value_of(callable).view(), data);
    });
}

longhand_status longhand_register(longhand_interpreter* interpreter, const char* name, longhand_function function,
                                  void* data, void (*release)(void*)) {
    return attempt([&] {
        const std::shared_ptr<void> held(
            data, release != nullptr ? release : +[](void*) {});
        if (function == nullptr) throw UsageError("the function is null");
        const std::string_view whole = text_of(name);
        const std::size_t dot = whole.rfind('.');
        longhand::Module home = dot != whole.npos ? given(interpreter).module(whole.substr(0, dot))
                                                  : longhand::Module(given(interpreter).value());
        home.def(whole.substr(dot + 1), [interpreter, function, held](const longhand::VarArgs& arguments) {
            return call_host(interpreter, function, held.get(), arguments);
        });
    });
}

longhand_value* longhand_raise(const char* type_name, const char* message) {
    attempt([&] { throw Error(std::string(text_of(type_name)), message != nullptr ? message : ""); });
    return nullptr;
}

longhand_value* longhand_none(longhand_interpreter* interpreter) { return convert(interpreter, nullptr); }
longhand_value* longhand_from_bool(longhand_interpreter* interpreter, int truth) {
    return convert(interpreter, truth != 0);
}
longhand_value* longhand_from_int(longhand_interpreter* interpreter, int64_t number) {
    return convert(interpreter, number);
}
longhand_value* longhand_from_double(longhand_interpreter* interpreter, double number) {
    return convert(interpreter, number);
}

longhand_value* longhand_from_digits(longhand_interpreter* interpreter, int is_negative, const uint64_t* digits,
                                     size_t count) {
    return produce([&] {
        return longhand::detail::from_digits(given(interpreter).value().view().core, is_negative != 0,
                                             run_of(digits, count));
    });
}

longhand_value* longhand_from_text(longhand_interpreter* interpreter, const char* text, size_t size) {
    return produce([&] { return given(interpreter).convert(std::string_view(size != 0 ? &given(text) : "", size)); });
}

longhand_value* longhand_from_bytes(longhand_interpreter* interpreter, const void* bytes, size_t size) {
    return produce([&] {
        const std::span run = run_of(static_cast<const char*>(bytes), size);
        return given(interpreter).convert(longhand::Bytes{{run.begin(), run.end()}});
    });
}

longhand_value* longhand_list(longhand_interpreter* interpreter, longhand_value* const* items, size_t count) {
    return produce([&] {
        std::vector<Value> values;
        for (const longhand_value* item : run_of(items, count)) values.push_back(value_of(item));
        return given(interpreter).convert(values);
    });
}

longhand_value* longhand_dict(longhand_interpreter* interpreter) {
    return produce([&] {
        return longhand::detail::make(given(interpreter).value().view().core, longhand::detail::Collection::Dict, {});
    });
}

longhand_value* longhand_copy(const longhand_value* value) {
    return produce([&] { return value_of(value); });
}

void longhand_release(longhand_value* value) { delete value; }

int longhand_is_none(const longhand_value* value) {
    bool is_none = false;
    if (value != nullptr) attempt([&] { is_none = value->is_none(); });
    return is_none ? 1 : 0;
}

longhand_status longhand_to_bool(const longhand_value* value, int* truth) {
    return attempt([&] { given(truth) = value_of(value).truth() ? 1 : 0; });
}

longhand_status longhand_to_int(const longhand_value* value, int64_t* number) { return read(value, number); }
longhand_status longhand_to_double(const longhand_value* value, double* number) { return read(value, number); }

longhand_status longhand_to_digits(const longhand_value* value, int* is_negative, uint64_t* digits, size_t room,
                                   size_t* count) {
    return attempt([&] {
        const auto number = value_of(value).as<longhand::IntDigits>();
        given(is_negative) = number.is_negative ? 1 : 0;
        given(count) = number.digits.size();
        std::copy_n(number.digits.begin(), std::min(room, *count), run_of(digits, room).begin());
    });
}

const char* longhand_to_text(const longhand_value* value, size_t* size) {
    std::string_view text;
    if (read(value, &text) == LONGHAND_OK && size != nullptr) *size = text.size();
    return text.data();
}

longhand_value* longhand_str(const longhand_value* value) { return describe(value, &Value::str); }
longhand_value* longhand_repr(const longhand_value* value) { return describe(value, &Value::repr); }
longhand_value* longhand_type_name(const longhand_value* value) { return describe(value, &Value::type_name); }

longhand_status longhand_length(const longhand_value* value, size_t* length) {
    return attempt([&] { given(length) = value_of(value).size(); });
}

longhand_value* longhand_get_attribute(const longhand_value* object, const char* name) {
    return produce([&] { return value_of(object).attr(text_of(name)); });
}

longhand_status longhand_set_attribute(const longhand_value* object, const char* name, const longhand_value* value) {
    return attempt([&] { value_of(object).set_attr(text_of(name), value_of(value)); });
}

longhand_value* longhand_get_item(const longhand_value* container, const longhand_value* key) {
    return produce([&] { return value_of(container)[value_of(key)]; });
}

longhand_status longhand_set_item(const longhand_value* container, const longhand_value* key,
                                  const longhand_value* value) {
    return attempt([&] { value_of(container).set_item(value_of(key), value_of(value)); });
}

longhand_status longhand_error_status(void) { return latest.status; }
const char* longhand_error_type(void) { return error_text(&Error::type_name, "MemoryError"); }
const char* longhand_error_message(void) { return error_text(&Error::message, ""); }
const char* longhand_error_traceback(void) { return error_text(&Error::traceback, "MemoryError\n"); }

int longhand_error_line(void) {
    return latest.error && !latest.error->frames().empty() ? latest.error->frames().back().line : 0;
}
