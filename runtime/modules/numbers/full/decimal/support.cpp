// The way to the operations that _decimal_support.py supplies. Numbers cross as text.
#include "objects/list/list.hpp"
#include "runtime/modules/numbers/full/decimal/decimal.hpp"

namespace longhand::modules::decimals {

namespace {

// `_pydecimal` writes its coefficients as text, but a limit on ints' digits is not meant for decimals.
Ref<> ask(const char* function, const Rules& rules, Object* first, Object* second, Object* third) {
    struct Lifted {
        const std::int64_t limit = std::exchange(context().max_int_digits, 0);
        ~Lifted() {
            if (limit != 0) context().max_int_digits = limit;
        }
    } const lifted;
    const Ref<> settings = tuple_of(rules.precision, rounding_names[static_cast<int>(rules.rounding)],
                                    rules.least_exponent, rules.most_exponent, rules.capitals, rules.clamp);
    return ask_support(function, {settings, first, second, third});
}

}  // namespace

// Every operation asks for this, and kept() would hash a name each time. So it is the last member of its own type.
State& state() {
    Dict* members = type_for(State::spec)->dictionary();
    if (members->size == 0 || !is_exactly<State>(members->last_entry()->value)) [[unlikely]] {
        members->clear();
        members->set_name("instance", make<State>());
    }
    return *static_cast<State*>(members->last_entry()->value.get());
}

Ref<> ask_support(std::string_view function, std::initializer_list<Object*> arguments) {
    return prepare() ? call_method(state().support, function, arguments) : nullptr;
}

constinit const TypeSpec State::spec = {.name = "_decimal.State", .storage = storage_of<State>};

Maybe<Number> delegate(const char* operation, std::initializer_list<const Number*> operands, Work& work) {
    const Ref<List> texts = List::make();
    for (const Number* number : operands) texts->append(Str::make(to_text(*number)));
    const Ref<List> raised = List::make();
    const Ref<> answer = ask("compute", work, to_object(operation).get(), texts, raised);
    const Ref<Str> text = answer ? str(answer) : nullptr;
    if (!text) return failure;
    for (Object* bit : raised->items()) work.raised |= is<LongObject>(bit) ? as<LongObject>(bit)->word : 0;
    const std::optional<Number> result = parse(text->view());
    return result ? *result : invalid(work);
}

Ref<> format_unusually(const Number& number, Str* specification, Object* locale, const Rules& rules) {
    return ask("format_number", rules, Str::make(to_text(number)).get(), specification, locale);
}

}  // namespace longhand::modules::decimals
