// The host's functions and methods, as objects: matching arguments to parameters, and choosing among overloads.
#include <algorithm>

#include "objects/type/descriptors.hpp"
#include "runtime/embed/binding/spelling.hpp"

namespace longhand::detail {

using namespace objects;

namespace {

bool is_operator(std::string_view title) {
    for (int index = static_cast<int>(objects::Name::add_); index < static_cast<int>(objects::Name::count); ++index) {
        if (title == spelling(static_cast<objects::Name>(index))) return true;
    }
    for (int bits = 1; bits <= static_cast<int>(Compare::GreaterEqual); ++bits) {
        if (title == spelling(method_name(static_cast<Compare>(bits)))) return true;
    }
    return false;
}

bool is_collector(const HostFunction* self, std::size_t index) {
    return index == self->rest_index || index == self->keywords_index;
}

// One value for each parameter. With `is_quiet`, a mismatch gives null and raises nothing.
[[gnu::noinline]] Ref<Tuple> match_arguments(HostFunction* self, const Arguments& arguments, bool is_quiet) {
    const std::size_t positional = std::min({self->arity, self->rest_index, self->keywords_index});
    const auto refuse = [&](const char* pattern, const auto&... pieces) -> Ref<Tuple> {
        return is_quiet ? failure : raise(TypeError, pattern, self->title, pieces...);
    };
    const auto miscount = [&] {
        return refuse("{}() takes {}{} argument{} ({} given)", self->rest_index != self->nowhere ? "at least " : "",
                      positional, positional == 1 ? "" : "s", arguments.count);
    };
    if (arguments.count > positional && self->rest_index == self->nowhere) return miscount();
    Ref<Tuple> values = Tuple::allocate(self->arity);
    const std::size_t taken = std::min(arguments.count, positional);
    std::ranges::copy(arguments.positional().first(taken), &values->item(0));
    if (self->rest_index != self->nowhere)
        values->item(self->rest_index) = Tuple::make(arguments.positional().subspan(taken));
    if (self->keywords_index != self->nowhere) values->item(self->keywords_index) = Dict::make();
    const Keywords keywords = keywords_of(arguments);
    for (std::size_t position = 0; position < keywords.size(); ++position) {
        const Ref<Str> key = intern(as<Str>(keywords.names->at(position)));
        const std::size_t index = std::ranges::find(self->names->items(), key.get()) - self->names->items().begin();
        if (index == self->arity) {
            if (self->keywords_index == self->nowhere)
                return refuse("{}() got an unexpected keyword argument '{}'", key);
            as<Dict>(values->at(self->keywords_index))->set_name(key, keywords.values[position]);
        } else if (values->item(index)) {
            return refuse("{}() got multiple values for argument '{}'", key);
        } else {
            values->item(index) = keywords.values[position];
        }
    }
    for (std::size_t index = 0; index < self->arity; ++index) {
        if (values->item(index) || (values->item(index) = self->defaults->at(index))) continue;
        if (self->names->at(index) == nullptr) return miscount();
        return refuse("{}() missing required argument '{}'", as<Str>(self->names->at(index)));
    }
    return values;
}

// Python has chosen the C++ method, so when that makes a virtual call of itself, it must not come back to Python.
class RunningMethod {
public:
    RunningMethod(HostFunction* function, objects::Object* self) : instance_(as<HostObject>(self)) {
        if (instance_ != nullptr) instance_->running_method = function->title;
    }
    RunningMethod(const RunningMethod&) = delete;
    ~RunningMethod() {
        if (instance_ != nullptr) instance_->running_method = nullptr;
    }

private:
    HostObject* instance_;
};

[[gnu::always_inline]] inline Ref<> run(HostFunction* self, objects::Object* const* values, bool& has_started) {
    struct Running : Call {
        ~Running() {
            if (holds != nullptr) [[unlikely]]
                delete holds;
        }
    } call = {{.core = &self->core,
               .arguments = reinterpret_cast<Object* const*>(values),
               .self = self->arity != 0 ? outside(values[0]) : nullptr,
               .is_method = self->is_method}};
    try {
        const Excursion outside(self->core);
        self->callable.invoke(self->callable, call);
    } catch (...) {
        has_started = call.has_started;
        return raise_host_exception(self->core);
    }
    return call.result != nullptr ? Ref<>::adopt(inside(call.result)) : Ref(none());
}

Ref<> run_with_care(HostFunction* self, objects::Object* const* values, bool& has_started) {
    // The host may have stored a pointer even if it has then thrown.
    struct Keeping {
        HostFunction* self;
        objects::Object* const* values;
        const bool& has_started;
        ~Keeping() {
            HostObject* keeper = self->is_method && self->arity != 0 ? as<HostObject>(values[0]) : nullptr;
            for (std::size_t index = 0; has_started && index < 64 && (self->kept_arguments >> index) != 0; ++index) {
                if ((self->kept_arguments >> index & 1) == 0 || is_none(values[index])) continue;
                keeper != nullptr ? keeper->keep(values[index]) : self->kept.add(values[index]);
            }
        }
    } const keeping{self, values, has_started = true};
    std::optional<RunningMethod> running;
    if (self->is_method && self->arity != 0) running.emplace(self, values[0]);
    return run(self, values, has_started);
}

Failure raise_no_overload(HostFunction* first, const Arguments& arguments) {
    Text given;
    const Keywords keywords = keywords_of(arguments);
    for (std::size_t index = first->is_method; index < arguments.count + keywords.size(); ++index) {
        if (!given.empty()) given += ", ";
        if (index >= arguments.count) (given += as<Str>(keywords.names->at(index - arguments.count))->view()) += "=";
        given += type_name(arguments[index]);
    }
    std::string candidates;
    for (HostFunction* each = first; each != nullptr; each = each->next)
        candidates += "\n    " + std::string(each->title->view()) + Speller(first->core).signature(*each);
    return raise(TypeError, "no overload of {}() takes ({}); the candidates are:{}", first->title, given, candidates);
}

// Tries those that could suit, the cheapest first. One can still fail, as when an int is too large for it.
Ref<> choose_overload(HostFunction* first, const Arguments& arguments) {
    struct Candidate {
        HostFunction* function;
        Ref<Tuple> matched;
        std::uint32_t cost;
    };
    Vector<Candidate> candidates;
    for (HostFunction* each = first; each != nullptr; each = each->next) {
        Ref<Tuple> matched;
        const bool collects = each->rest_index != each->nowhere || each->keywords_index != each->nowhere;
        if ((collects || arguments.count != each->arity || arguments.keyword_names != nullptr) &&
            !(matched = match_arguments(each, arguments, true)))
            continue;
        std::uint32_t cost = 0;
        for (std::size_t index = 0; index < each->arity && cost < unsuited; ++index) {
            if (matched && matched->at(index) == each->defaults->at(index)) continue;
            cost += cost_of(first->core, matched ? matched->at(index) : arguments[index], each->parameter(index));
        }
        if (cost >= unsuited) continue;
        const auto place = std::ranges::upper_bound(candidates, cost, {}, &Candidate::cost);
        candidates.insert(place, {each, std::move(matched), cost});
    }
    for (const Candidate& candidate : candidates) {
        bool has_started = false;
        Ref<> result = run_with_care(
            candidate.function, candidate.matched ? candidate.matched->items().data() : arguments.values, has_started);
        if (result || has_started) return result;
        const bool is_last = &candidate == &candidates.back();
        if (is_last && first->may_decline && catch_exception(TypeError)) break;
        // The last one's own complaint says more than a list would.
        if (is_last || !(catch_exception(TypeError) || catch_exception(OverflowError) || catch_exception(ValueError)))
            return failure;
    }
    return first->may_decline ? Ref(not_implemented()) : raise_no_overload(first, arguments);
}

[[gnu::noinline]] Ref<> invoke_in_general(HostFunction* self, const Arguments& arguments) {
    if (self->next) return choose_overload(self, arguments);
    Ref<Tuple> matched;
    if ((!self->is_plain || arguments.count != self->arity || arguments.keyword_names != nullptr) &&
        !(matched = match_arguments(self, arguments, false)))
        return failure;
    bool has_started = false;
    Ref<> result = run_with_care(self, matched ? matched->items().data() : arguments.values, has_started);
    return !result && self->may_decline && !has_started && catch_exception(TypeError) ? Ref(not_implemented()) : result;
}

[[gnu::always_inline]] inline Ref<> invoke(HostFunction* self, const Arguments& arguments) {
    if (!self->is_plain || arguments.count != self->arity || arguments.keyword_names != nullptr) [[unlikely]]
        return invoke_in_general(self, arguments);
    bool has_started = true;
    Ref<> result = run(self, arguments.values, has_started);
    if (!has_started && self->may_decline && catch_exception(TypeError)) [[unlikely]]
        return not_implemented();
    return result;
}

Ref<> call_method(HostFunction* self, const Arguments& arguments) {
    const Ref<HostFunction> held = self;
    return self->core.has_overrides ? invoke_in_general(self, arguments) : invoke(self, arguments);
}

Ref<> call_on_instance(const Native& row, objects::Object* instance, const Arguments& arguments) {
    constexpr std::size_t usual_count = 8;
    const std::size_t count = arguments.count + keywords_of(arguments).size();
    objects::Object* usual[usual_count];
    Vector<objects::Object*> more(count < usual_count ? 0 : count + 1);
    objects::Object** values = count < usual_count ? usual : more.data();
    values[0] = instance;
    for (std::size_t index = 0; index < count; ++index) values[index + 1] = arguments.values[index];
    return call_method(static_cast<const HostFunction::Row&>(row).host,
                       {values, arguments.count + 1, arguments.keyword_names});
}

Ref<> call_function(const Native&, objects::Object* self, const Arguments& arguments) {
    return invoke(static_cast<HostFunction*>(self), arguments);
}

Ref<> bind_to(HostFunction* self, objects::Object* instance, Type*) {
    return instance != nullptr ? Ref<>(objects::make<Method>(self, instance)) : Ref<>(self);
}

Ref<Str> describe(HostFunction* self) { return format_text("<host function {}>", self->title); }

// Overloads are listed, each with its own text.
Ref<> documentation(HostFunction* self) {
    if (!self->next) return or_none(self->doc);
    Text text;
    for (HostFunction* each = self; each != nullptr; each = each->next) {
        ((text += each != self ? "\n" : "") += each->title->view()) += Speller(self->core).signature(*each);
        if (each->doc) (text += "\n    ") += each->doc->view();
    }
    return Str::make(text);
}

constexpr NativeProperty properties[] = {property<&HostFunction::title>("__name__"),
                                         property<&HostFunction::title>("__qualname__"),
                                         property<documentation>("__doc__")};

void read_parameters(HostFunction* self) {
    const std::string title(self->title->view());
    for (; self->callable.forms[self->arity + 1] != nullptr; ++self->arity) {
        const Kind kind = self->parameter(self->arity).kind;
        if (self->keywords_index != self->nowhere || (kind == Kind::Rest && self->rest_index != self->nowhere))
            throw UsageError(title + " may have one VarArgs, and one KeywordArgs as its last parameter");
        if (kind == Kind::Rest) self->rest_index = self->arity;
        if (kind == Kind::Keywords) self->keywords_index = self->arity;
        self->is_plain &= kind != Kind::Rest && kind != Kind::Keywords;
    }
}

Status read_options(HostFunction* self, std::span<const Datum> options) {
    const std::string title(self->title->view());
    std::size_t index = self->arity;
    // From the last, since the first parameters need not be named.
    for (auto option = options.rbegin(); option != options.rend(); ++option) {
        if (option->tag == Datum::Tag::Doc) {
            if (!option->text.empty() && !(self->doc = checked_text(option->text))) return failure;
        } else if (option->tag == Datum::Tag::Keeps) {
            const std::uint64_t position = option->integer + self->is_method - 1;
            if (option->integer == 0 || position >= std::min<std::size_t>(self->arity, 64))
                throw UsageError(title + " has no parameter " + std::to_string(option->integer) + " to keep alive");
            self->kept_arguments |= std::uint64_t{1} << position;
            self->is_plain = false;
        } else {
            while (index != 0 && is_collector(self, index - 1)) --index;
            if (index-- == 0) throw UsageError(title + " has fewer parameters than were named");
            const Ref<Str> key = checked_text(option->keyword);
            if (!key) return failure;
            if (option->tag != Datum::Tag::Absent && !(self->defaults->item(index) = to_object(&self->core, *option)))
                return failure;
            self->names->item(index) = intern(key);
        }
    }
    while (index != 0 && is_collector(self, index - 1)) --index;
    if (self->rest_index < index) throw UsageError("the parameters of " + title + " after its VarArgs need names");
    return success;
}

}  // namespace

constinit const TypeSpec HostFunction::spec = {
    .name = "host_function",
    .storage = storage_of<HostFunction>,
    .slots = {.finalize = runs_host_code,
              .repr = slot<describe>,
              .call = slot<call_method>,
              .descriptor_get = slot<bind_to>},
    .properties = properties,
};

HostFunction* as_host_function(objects::Object* object) {
    if (auto* native = object != nullptr ? as<NativeFunction>(object) : nullptr) object = native->self;
    return object != nullptr ? as<HostFunction>(object) : nullptr;
}

void give(Call& call, const Datum& result) {
    Ref<> object = to_object(call.core, result);
    if (!object) throw_pending(*call.core);
    call.result = outside(object.release());
}

Value make_function(Core* core, std::string_view name, detail::Role role, const Callable& callable,
                    std::span<const Datum> options) {
    std::shared_ptr<void> owner(callable.state, callable.destroy);
    return enter(core, [&]() -> Ref<> {
        Ref<HostFunction> self = objects::make<HostFunction>(*core, callable);
        self->possession.shared = std::move(owner);
        self->is_method = role == detail::Role::Method;
        if (!(self->title = checked_text(name))) return failure;
        read_parameters(self);
        self->names = Tuple::allocate(self->arity);
        self->defaults = Tuple::allocate(self->arity);
        if (!read_options(self, options)) return failure;
        self->may_decline = self->is_method && is_operator(name);
        static_cast<Native&>(self->row) = {self->title->c_str(), self->is_method ? call_on_instance : call_function,
                                           nullptr, UINT8_MAX,
                                           self->is_method ? Native::Binding::Method : Native::Binding::Function};
        if (self->is_method) return self;
        return objects::make<NativeFunction>(&self->row, self, nullptr);
    });
}

void define(View scope, std::string_view name, detail::Role role, bool overloads, const Callable& callable,
            std::span<const Datum> options) {
    const Value function = make_function(scope.core, name, role, callable, options);
    const Entry entry(scope.core);
    HostFunction* last = overloads ? as_host_function(own_member(inside(scope.object), name)) : nullptr;
    if (last != nullptr && last->title->view() == name) {
        if (last->is_method != (role == detail::Role::Method))
            throw UsageError(std::string(name) + " cannot be both a method and a static function");
        for (last->is_plain = false; last->next;) last = last->next;
        last->next = as_host_function(inside(function.view().object));
        return;
    }
    if (role == detail::Role::Method) {
        // The VM counts on such a method living as long as the interpreter.
        objects::Object* method = Ref(inside(function.view().object)).release();
        method->kind = method->layout = objects::Kind::NativeMethod;
    }
    // As in a `class` statement, equal objects must not hash by their addresses.
    if (role == detail::Role::Method && name == "__eq__" && own_member(inside(scope.object), "__hash__") == nullptr)
        set_attribute(scope, "__hash__", {});
    declare(scope, name, holding(function));
}

}  // namespace longhand::detail
