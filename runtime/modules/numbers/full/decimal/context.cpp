// The type Context, the current one, and the module.
#include "objects/list/list.hpp"
#include "objects/module/module.hpp"
#include "runtime/modules/numbers/full/decimal/operations.hpp"
#include "runtime/modules/threads/full/contextvars.hpp"

namespace longhand::modules::decimals {

namespace {

using Given = NoneOr<Object*>;

Ref<DecimalContext> copy(DecimalContext* self) {
    Ref<DecimalContext> twin = make<DecimalContext>();
    twin->rules = self->rules;
    twin->flags = self->flags;
    twin->traps = self->traps;
    return twin;
}

Ref<DecimalContext> copy_without_flags(DecimalContext* self) {
    Ref<DecimalContext> twin = copy(self);
    twin->flags = 0;
    return twin;
}

// Attributes.

Failure reject_deletion() { return raise(AttributeError, "context attributes cannot be deleted"); }

template <std::int64_t Rules::*member, std::int64_t least, std::int64_t most, binding::Literal title>
struct Setting {
    static std::int64_t get(DecimalContext* self) { return self->rules.*member; }
    static Status set(DecimalContext* self, Object* given) {
        const Maybe<std::int64_t> value = given == nullptr        ? reject_deletion()
                                          : is<LongObject>(given) ? to_word(given)
                                                                  : raise(TypeError, "an integer is required");
        if (value.failed()) return failure;
        if (*value < least || *value > most)
            return raise(ValueError, "valid range for {} is [{}, {}]", title.text, least, most);
        self->rules.*member = *value;
        return success;
    }
    static constexpr NativeProperty row = property<get, set>(title.text);
};
using Precision = Setting<&Rules::precision, 1, largest_setting, "prec">;
using LeastExponent = Setting<&Rules::least_exponent, -largest_setting, 0, "Emin">;
using MostExponent = Setting<&Rules::most_exponent, 0, largest_setting, "Emax">;
using Capitals = Setting<&Rules::capitals, 0, 1, "capitals">;
using Clamp = Setting<&Rules::clamp, 0, 1, "clamp">;

Ref<Str> rounding_of(DecimalContext* self) { return intern(rounding_names[static_cast<int>(self->rules.rounding)]); }
Status set_rounding(DecimalContext* self, Object* given) {
    const Maybe<Rounding> rounding = given != nullptr ? read_rounding(given) : reject_deletion();
    if (!rounding.failed()) self->rules.rounding = *rounding;
    return Status(!rounding.failed());
}

// The flags or the traps. A script sees them through a SignalDict, which reads and writes the bits.
template <std::int64_t DecimalContext::*member, binding::Literal bits_name>
struct Signals {
    static Ref<> get(DecimalContext* self) {
        Ref<>& view = self->views[member == &DecimalContext::traps];
        return view ? view : view = ask_support("SignalDict", {self, to_object(bits_name.text).get()});
    }
    static Status set_bits(DecimalContext* self, Object* bits) {
        const Maybe<std::int64_t> value = bits != nullptr ? to_word(bits) : reject_deletion();
        if (!value.failed()) self->*member = *value & (2 * clamped - 1);
        return Status(!value.failed());
    }
    static Status assign(DecimalContext* self, Object* given, bool takes_list) {
        const Ref<> bits = given != nullptr ? ask_support("bits_of", {given, boolean(takes_list)}) : reject_deletion();
        return bits ? set_bits(self, bits) : failure;
    }
    static Status set(DecimalContext* self, Object* given) { return assign(self, given, false); }
    static void clear(DecimalContext* self) { self->*member = 0; }
    static Ref<> listed(DecimalContext* self) { return ask_support("signals_in", {to_object(self->*member).get()}); }
    static constexpr NativeProperty bits_row = property<member, set_bits>(bits_name.text);
};
using Flags = Signals<&DecimalContext::flags, "_flag_bits">;
using Traps = Signals<&DecimalContext::traps, "_trap_bits">;

Ref<> new_context(Type* type, const Arguments&) {
    Ref<DecimalContext> self = make_instance<DecimalContext>(type, 0);
    if (const DecimalContext* model = state().templates[0]) {
        self->rules = model->rules;
        self->traps = model->traps;
    }
    return self;
}

Status configure(DecimalContext* self, Given precision, Given rounding, Given least, Given most, Given capitals,
                 Given clamp, Given flags, Given traps) {
    return Status((!precision || Precision::set(self, *precision)) && (!rounding || set_rounding(self, *rounding)) &&
                  (!least || LeastExponent::set(self, *least)) && (!most || MostExponent::set(self, *most)) &&
                  (!capitals || Capitals::set(self, *capitals)) && (!clamp || Clamp::set(self, *clamp)) &&
                  (!traps || Traps::assign(self, *traps, true)) && (!flags || Flags::assign(self, *flags, true)));
}

Ref<> reduce(DecimalContext* self) {
    const Rules& rules = self->rules;
    const Ref<> flags = Flags::listed(self);
    if (!flags) return failure;
    return tuple_of(self->type(),
                    tuple_of(rules.precision, rounding_of(self), rules.least_exponent, rules.most_exponent,
                             rules.capitals, rules.clamp, flags, Traps::listed(self)));
}

Ref<Str> represent(DecimalContext* self) {
    const Ref<> text = ask_support("describe", {self});
    return text ? str(text) : nullptr;
}

// Operations.

template <auto operation>
constexpr Native unary(const char* title) {
    return method<in_context<operation, Object*>>(title);
}
template <auto operation>
constexpr Native binary(const char* title) {
    return method<in_context<operation, Object*, Object*>>(title);
}

std::int64_t tiny_exponent(DecimalContext* self) { return self->rules.tiny_exponent(); }
std::int64_t top_exponent(DecimalContext* self) { return self->rules.top_exponent(); }
Object* canonical(DecimalContext*, Decimal* value) { return value; }
bool is_canonical(DecimalContext*, Decimal*) { return true; }
Number unchanged(const Number& number, Work&) { return number; }

#define UNARY(title, ...) unary<__VA_ARGS__>(title),
#define BINARY(title, ...) binary<__VA_ARGS__>(title),
#define DELEGATED_UNARY(title) UNARY(title, delegated<title, Number>)
#define DELEGATED_BINARY(title) BINARY(title, delegated<title, Number, Number>)
constexpr Native methods[] = {
    method<tiny_exponent>("Etiny"), method<top_exponent>("Etop"), unary<absolute>("abs"), binary<add>("add"),
    method<canonical>("canonical"), method<Flags::clear>("clear_flags"), method<Traps::clear>("clear_traps"),
    method<copy>("copy"), unary<unchanged>("copy_decimal"), method<create_decimal>("create_decimal"),
    method<create_from_float>("create_decimal_from_float"), binary<divide>("divide"),
    binary<whole_quotient>("divide_int"), method<divide_with_remainder>("divmod"),
    method<in_context<fused, Object*, Object*, Object*>>("fma"), method<is_canonical>("is_canonical"),
    unary<minus>("minus"), binary<multiply>("multiply"), unary<plus>("plus"),
    method<power_modulo>("power", "a b modulo"), binary<quantize>("quantize"), method<radix>("radix"),
    binary<remainder>("remainder"), binary<subtract>("subtract"), unary<to_integral_quietly>("to_integral"),
    unary<to_integral>("to_integral_exact"), unary<to_integral_quietly>("to_integral_value"),
    unary<written<false>>("to_sci_string"), unary<finish>("_apply"), method<copy>("__copy__"),
    method<reduce>("__reduce__"),
    // clang-format off
    LONGHAND_PLAIN_DECIMAL_OPERATIONS(UNARY)
    LONGHAND_UNARY_DECIMAL_OPERATIONS(UNARY, DELEGATED_UNARY)
    LONGHAND_BINARY_DECIMAL_OPERATIONS(BINARY, DELEGATED_BINARY)
    // clang-format on
};
constexpr NativeProperty properties[] = {Precision::row,
                                         LeastExponent::row,
                                         MostExponent::row,
                                         Capitals::row,
                                         Clamp::row,
                                         Flags::bits_row,
                                         Traps::bits_row,
                                         property<rounding_of, set_rounding>("rounding"),
                                         property<Flags::get, Flags::set>("flags"),
                                         property<Traps::get, Traps::set>("traps")};

// The current context.

Status set_current(Object* given) {
    if (!is<DecimalContext>(given)) return raise(TypeError, "argument must be a context");
    Ref<DecimalContext> chosen = as<DecimalContext>(given);
    if (std::ranges::count(state().templates, given, &Ref<DecimalContext>::get) != 0)
        chosen = copy_without_flags(chosen);
    return Status(static_cast<bool>(call_method(state().variable, "set", {chosen})));
}

struct Scope : Object {
    static const TypeSpec spec;

    Scope(Ref<DecimalContext> own, Ref<DecimalContext> around) : inner(std::move(own)), outer(std::move(around)) {}
    void visit(Visitor& visitor) {
        visitor.keep(inner);
        visitor.keep(outer);
    }

    Ref<DecimalContext> inner, outer;
};

Ref<> enter(Scope* self) { return set_current(self->inner) ? self->inner : nullptr; }
Status leave(Scope* self, Objects) { return set_current(self->outer); }
constexpr Native scope_methods[] = {method<enter>("__enter__"), method<leave>("__exit__")};
constinit const TypeSpec Scope::spec = {
    .name = "decimal.ContextManager", .storage = storage_of<Scope>, .methods = scope_methods};

Ref<> local_context(Given given, Given precision, Given rounding, Given least, Given most, Given capitals, Given clamp,
                    Given flags, Given traps) {
    const Ref<DecimalContext> outer = current_context();
    const Ref<DecimalContext> model = outer ? chosen_context(given) : nullptr;
    if (!model) return failure;
    const Ref<DecimalContext> inner = copy(model);
    return configure(inner, precision, rounding, least, most, capitals, clamp, flags, traps) ? make<Scope>(inner, outer)
                                                                                             : nullptr;
}

constexpr Native functions[] = {
    function<current_context>("getcontext"), function<set_current>("setcontext"),
    function<local_context>("localcontext", "ctx prec rounding Emin Emax capitals clamp flags traps")};

Status populate(Module* module) {
    const Ref<> exported = prepare() ? get_attribute(state().support, "EXPORTED") : nullptr;
    if (!exported || !module->globals->update(exported)) return failure;
    if (!ask_support("register", {type_for(Decimal::spec)})) return failure;
    module->add_type(Decimal::spec);
    module->add_type(DecimalContext::spec);
    module->add("DefaultContext", state().templates[0]);
    module->add("BasicContext", state().templates[1]);
    module->add("ExtendedContext", state().templates[2]);
    for (const char* title : rounding_names) module->add(title, intern(title));
    module->add("MAX_PREC", to_object(largest_setting));
    module->add("MAX_EMAX", to_object(largest_setting));
    module->add("MIN_EMIN", to_object(-largest_setting));
    module->add("MIN_ETINY", to_object(tiniest_exponent));
    return success;
}

}  // namespace

Status prepare() {
    if (state().variable) return success;
    const Ref<> support = import_module("_decimal_support");
    const Ref<> variable = support ? call_method(support, "make_variable") : nullptr;
    if (!variable) return failure;
    State& own = state();
    if (own.variable) return success;
    for (Ref<DecimalContext>& model : own.templates) model = make<DecimalContext>();
    own.templates[1]->rules.precision = own.templates[2]->rules.precision = 9;
    own.templates[1]->rules.rounding = Rounding::half_up;
    own.templates[1]->traps |= underflow | clamped;
    own.templates[2]->traps = 0;
    own.support = support;
    own.variable = variable;
    return success;
}

Failure DecimalContext::raise_trapped(unsigned trapped) {
    const Ref<> error = ask_support("error_for", {to_object(trapped).get()});
    return error ? raise_object(error) : failure;
}

Ref<DecimalContext> current_context() {
    Object* variable = state().variable;
    if (variable == nullptr && !prepare()) return failure;
    Object* found = variable != nullptr ? value_in_context(variable) : nullptr;
    if (found != nullptr && is<DecimalContext>(found)) return static_cast<DecimalContext*>(found);
    Ref<DecimalContext> fresh = copy_without_flags(state().templates[0]);
    return set_current(fresh) ? fresh : nullptr;
}

Ref<DecimalContext> chosen_context(const Given& given) {
    if (!given) return current_context();
    return is<DecimalContext>(*given) ? Ref(as<DecimalContext>(*given))
                                      : raise(TypeError, "optional argument must be a context");
}

Maybe<Rounding> read_rounding(Object* given) {
    const auto* found =
        is<Str>(given) ? std::ranges::find(rounding_names, as<Str>(given)->view()) : std::end(rounding_names);
    if (found != std::end(rounding_names)) return static_cast<Rounding>(found - rounding_names);
    return raise(TypeError,
                 "valid values for rounding are:\n  [ROUND_CEILING, ROUND_FLOOR, ROUND_UP, ROUND_DOWN,\n   "
                 "ROUND_HALF_UP, ROUND_HALF_DOWN, ROUND_HALF_EVEN,\n   ROUND_05UP]");
}

Ref<> divide_with_remainder(DecimalContext* context, Object* left, Object* right) {
    Number rooms[2];
    const Number* dividend = operand(left, rooms[0]);
    const Number* divisor = dividend != nullptr ? operand(right, rooms[1]) : nullptr;
    if (divisor == nullptr) return failure;
    Work work = {context->rules};
    Number quotient = whole_quotient(*dividend, *divisor, work), rest = remainder(*dividend, *divisor, work);
    return context->settle(work.raised) ? tuple_of(make<Decimal>(std::move(quotient)), make<Decimal>(std::move(rest)))
                                        : nullptr;
}

Ref<> power_modulo(DecimalContext* context, Object* base, Object* exponent, Given modulus) {
    if (!modulus) return in_context<power>(context, base, exponent);
    return in_context<delegated<"power", Number, Number, Number>>(context, base, exponent, *modulus);
}

constinit const TypeSpec DecimalContext::spec = {
    .name = "decimal.Context",
    .storage = storage_of<DecimalContext>,
    .flags = subclassable,
    .slots = {.create = new_context,
              .initialize = initializer<configure, "Context", "prec rounding Emin Emax capitals clamp flags traps">,
              .repr = slot<represent>},
    .methods = methods,
    .properties = properties,
    .doc = "The precision, rounding and limits of decimal arithmetic, and which of its signals raise exceptions.",
};

}  // namespace longhand::modules::decimals

namespace longhand::modules {
extern constinit const objects::ModuleSpec decimal_module = {"_decimal", decimals::functions, decimals::populate};
}
