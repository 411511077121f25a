// The rest of `_operator`. CPython's `operator` has these in Python too, but such a function would bind as a method.
#include "objects/bytes/buffer.hpp"
#include "objects/module/state.hpp"

namespace longhand::modules {

using namespace objects;

extern const ModuleSpec operator_module;

namespace {

bool is_same(Object* left, Object* right) { return left == right; }
bool is_other(Object* left, Object* right) { return left != right; }
Ref<> inverse(Object* operand) { return unary_operation(Unary::Invert, operand); }
Status delete_item(Object* container, Object* key) { return set_item(container, key, nullptr); }

Maybe<bool> is_false(Object* operand) {
    const Maybe<bool> truth = is_true(operand);
    return truth.failed() ? truth : !*truth;
}

Ref<> call_first(const Arguments& arguments) {
    if (arguments.count == 0) return raise(TypeError, "call expected at least 1 argument, got 0");
    return check_stack() ? call(arguments[0], arguments.without_first()) : nullptr;
}

// The time that it takes depends on the length of the second operand alone.
Maybe<bool> compare_digests(Object* left, Object* right) {
    Buffer buffers[2];
    const bool is_text = is<Str>(left) && is<Str>(right);
    if (is_text && !(as<Str>(left)->is_ascii() && as<Str>(right)->is_ascii()))
        return raise(TypeError, "comparing strings with non-ASCII characters is not supported");
    if (!is_text && !(buffers[0].open(left) && buffers[1].open(right))) return failure;
    std::string_view first = is_text ? as<Str>(left)->view() : buffers[0].view();
    const std::string_view second = is_text ? as<Str>(right)->view() : buffers[1].view();
    volatile unsigned char difference = first.size() != second.size();
    if (difference != 0) first = second;
    for (std::size_t index = 0; index < second.size(); ++index)
        difference = difference | (first[index] ^ second[index]);
    return difference == 0;
}

constexpr Native functions[] = {
    function<is_same>("is_"),      function<is_other>("is_not"),
    function<is_false>("not_"),    function<inverse>("inv"),
    function<set_item>("setitem"), function<delete_item>("delitem"),
    function<call_first>("call"),  function<compare_digests>("_compare_digest"),
};

Status populate(Module* module) {
    module->add("__doc__", Str::make("The operators as functions."));
    return include_module(module, operator_module);
}

}  // namespace

extern constinit const ModuleSpec full_operator_module = {"_operator", functions, populate};

}  // namespace longhand::modules
