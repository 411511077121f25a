// Value, and the conversions.
#include <cmath>

#include "objects/bytes/bytes.hpp"
#include "objects/codecs/codecs.hpp"
#include "objects/list/list.hpp"
#include "objects/set/set.hpp"
#include "runtime/embed/core.hpp"

namespace longhand {

using objects::failure;
using objects::Ref;

namespace detail {

namespace {

using objects::raise;

[[noreturn]] void throw_wrong_type(View view, const char* expected) {
    throw Error("TypeError", std::string("expected ") + expected + ", not " + std::string(type_name(object_of(view))));
}

Ref<objects::Str> name_of(std::string_view name) {
    const Ref<objects::Str> text = checked_text(name);
    return text ? intern(text) : nullptr;
}

// An int's sign and magnitude, if that fits 64 bits.
std::optional<std::pair<bool, std::uint64_t>> read_integer(View view) {
    const Value index = enter(view.core, [&] { return to_index(inside(view.object)); });
    auto* number = static_cast<objects::LongObject*>(inside(index.view().object));
    const auto word = static_cast<std::uint64_t>(number->word);
    if (number->fits_word()) return std::pair(number->is_negative(), number->is_negative() ? -word : word);
    if (std::abs(number->word) != 1) return std::nullopt;
    return std::pair(number->is_negative(), number->digits()[0]);
}

template <class Number>
[[noreturn]] void throw_overflow(Number lowest, Number highest) {
    throw Error("OverflowError",
                "int does not fit a C++ type that holds " + std::to_string(lowest) + " to " + std::to_string(highest));
}

std::vector<Value> values_of(const Value& list) {
    std::vector<Value> values;
    for (objects::Object* item : static_cast<objects::List*>(inside(list.view().object))->items()) {
        values.push_back(to_value(list.view().core, item));
    }
    return values;
}

// Freeing it may run a __del__. Like the other rare paths here, it is kept apart so that the common one needs no frame.
[[gnu::noinline]] void drop_last(View view) noexcept {
    const Entry entry(view.core);
    static_cast<void>(Ref<>::adopt(inside(view.object)));
    view.core->release();
}

[[gnu::noinline]] Ref<> call_in_general(View callable, std::span<const Datum> arguments) {
    const Ref<objects::List> positional = objects::List::make();
    const Ref<objects::Dict> keywords = objects::Dict::make();
    if (!sort_arguments(callable.core, arguments, positional, keywords)) return failure;
    // The host may drop its own handle meanwhile, from inside the call.
    return call_unpacked(Ref(inside(callable.object)).get(), positional->items(), keywords);
}

// A number that is in that place, and that nothing else refers to, is overwritten.
[[gnu::always_inline]] inline bool store(Core* core, vm::Machine& machine, const Datum& datum, Ref<>& place) {
    auto*& object = reinterpret_cast<objects::Object*&>(place);
    if (datum.tag == Datum::Tag::Signed) [[likely]]
        return vm::store_word(machine.state, object, static_cast<std::int64_t>(datum.integer)), true;
    if (datum.tag == Datum::Tag::Real) return vm::store_real(machine.state, object, datum.real), true;
    return static_cast<bool>(place = to_object_slowly(core, datum));
}

}  // namespace

objects::Status sort_arguments(Core* core, std::span<const Datum> arguments, objects::List* positional,
                               objects::Dict* keywords) {
    const auto add_keyword = [&](objects::Object* key, Ref<> value) -> objects::Status {
        auto* text = objects::as<objects::Str>(key);
        if (text == nullptr) return raise(objects::TypeError, "keywords must be strings");
        if (keywords->get_name(text->view()) != nullptr)
            return raise(objects::TypeError, "keyword argument repeated: {}", text);
        keywords->set_name(text->view(), std::move(value));
        return objects::success;
    };
    for (const Datum& argument : arguments) {
        Ref<> value = to_object(core, argument);
        if (!value) return failure;
        if (argument.keyword == "*") {
            if (!positional->extend(value)) return failure;
        } else if (argument.keyword == "**") {
            const Ref<objects::Dict> given = objects::Dict::make();
            if (!given->update(value)) return failure;
            std::size_t position = 0;
            while (const objects::Dict::Entry* entry = given->next_entry(position)) {
                if (!add_keyword(entry->key, entry->value)) return failure;
            }
        } else if (argument.keyword.empty()) {
            if (keywords->size != 0) throw UsageError("a positional argument follows a keyword argument");
            positional->append(std::move(value));
        } else if (const Ref<objects::Str> key = checked_text(argument.keyword);
                   !key || !add_keyword(key, std::move(value))) {
            return failure;
        }
    }
    return objects::success;
}

Value share(View view) {
    if (view.core == nullptr) return {};
    view.core->retain();
    if (view.core->machine != nullptr) ++inside(view.object)->references;
    return Value::adopt(view);
}

void drop(View view) noexcept {
    if (vm::Machine* machine = view.core->machine) {
        objects::Object* object = inside(view.object);
        if (object->references > 1) {
            --object->references;
        } else if (objects::kinds::real_numbers.has(object->kind)) {
            object->references = 0;
            machine->state.heap.release_cell(object, object->size_class);
        } else {
            return drop_last(view);
        }
    }
    view.core->release();
}

Value make(Core* core, const Datum& datum) {
    return enter(core, [&] { return to_object(core, datum); });
}

Value make(Core* core, Collection kind, std::span<const Datum> items) {
    return enter(core, [&]() -> Ref<> {
        const Ref<objects::List> list = objects::List::with_room(items.size());
        for (const Datum& item : items) {
            Ref<> value = to_object(core, item);
            if (!value) return failure;
            list->append(std::move(value));
        }
        if (kind == Collection::Set) return objects::call(type_for(objects::Set::spec), {list});
        if (kind != Collection::Dict) return kind == Collection::List ? Ref<>(list) : to_tuple(list);
        Ref<objects::Dict> dict = objects::Dict::make();
        for (std::size_t index = 0; index < list->size; index += 2) {
            if (!dict->set(list->at(index), list->at(index + 1))) return failure;
        }
        return dict;
    });
}

Object* call_for_object(View callable, std::span<const Datum> arguments) {
    Core* const core = callable.core;
    vm::Machine& machine = *living(core).machine;
    auto* const function = static_cast<objects::Function*>(inside(callable.object));
    const auto pass = [&](std::size_t index, Ref<>& parameter) {
        return store(core, machine, arguments[index], parameter);
    };
    return outside(enter_for_object(
        core, [&]() __attribute__((always_inline)) {
            bool is_plain =
                function->kind == objects::Kind::Function && function->code->simple_arity == arguments.size();
            for (const Datum& argument : arguments) is_plain &= argument.keyword.empty();
            if (is_plain) [[likely]]
                return machine.call_in_place(function, pass);
            return call_in_general(callable, arguments);
        }));
}

void set_attribute(View object, std::string_view name, const Datum& value) {
    enter(object.core, [&]() -> Ref<> {
        const Ref<objects::Str> key = name_of(name);
        const Ref<> converted = key ? to_object(object.core, value) : nullptr;
        return converted ? objects::to_object(objects::set_attribute(inside(object.object), key, converted)) : nullptr;
    });
}

Value get_item(View container, const Datum& key) {
    return enter(container.core, [&] {
        const Ref<> converted = to_object(container.core, key);
        return converted ? objects::get_item(inside(container.object), converted) : nullptr;
    });
}

void set_item(View container, const Datum& key, const Datum& value) {
    enter(container.core, [&] {
        const Ref<> first = to_object(container.core, key);
        const Ref<> second = first ? to_object(container.core, value) : nullptr;
        return second ? objects::to_object(objects::set_item(inside(container.object), first, second)) : nullptr;
    });
}

bool is_none(View view) { return objects::is_none(object_of(view)); }

bool to_bool(View view) {
    if (object_of(view)->kind != objects::Kind::Bool) throw_wrong_type(view, "a bool");
    return static_cast<objects::LongObject*>(inside(view.object))->word != 0;
}

[[gnu::noinline]] static std::int64_t to_signed_slowly(View view, std::int64_t lowest, std::int64_t highest) {
    if (const auto number = read_integer(view)) {
        const auto [is_negative, magnitude] = *number;
        if (magnitude <= (is_negative ? -static_cast<std::uint64_t>(lowest) : highest)) {
            return static_cast<std::int64_t>(is_negative ? -magnitude : magnitude);
        }
    }
    throw_overflow(lowest, highest);
}

std::int64_t to_signed(View view, std::int64_t lowest, std::int64_t highest) {
    const auto* number = static_cast<objects::LongObject*>(object_of(view));
    const bool fits = number->kind == objects::Kind::Int && number->word >= lowest && number->word <= highest;
    return fits ? number->word : to_signed_slowly(view, lowest, highest);
}

std::uint64_t to_unsigned(View view, std::uint64_t highest) {
    if (object_of(view)->kind == objects::Kind::Int) [[likely]] {
        const std::int64_t word = static_cast<objects::LongObject*>(inside(view.object))->word;
        if (word >= 0 && static_cast<std::uint64_t>(word) <= highest) return word;
    } else if (const auto number = read_integer(view); number && !number->first && number->second <= highest) {
        return number->second;
    }
    throw_overflow<std::uint64_t>(0, highest);
}

double to_real(View view, double largest) {
    Value converted;
    if (object_of(view)->kind != objects::Kind::Float) {
        converted = enter(view.core, [&] { return objects::to_object(to_double(inside(view.object))); });
        view = converted.view();
    }
    const double value = static_cast<objects::Float*>(inside(view.object))->value;
    if (std::isfinite(value) && std::fabs(value) > largest)
        throw Error("OverflowError", "number too large for a C++ float");
    return value;
}

std::string_view to_text(View view) {
    if (auto* bytes = objects::as<objects::Bytes>(object_of(view))) return bytes->view();
    auto* text = objects::as<objects::Str>(inside(view.object));
    if (text == nullptr) throw_wrong_type(view, "a str");
    // This byte starts a surrogate, which UTF-8 forbids, as well as some Korean syllables.
    if (!text->is_ascii() && text->view().find('\xed') != std::string_view::npos)
        enter(view.core, [&] { return encode(text); });
    return text->view();
}

std::vector<Value> to_items(View view, std::ptrdiff_t count) {
    if (objects::is<objects::Str>(object_of(view))) throw_wrong_type(view, "a sequence");
    std::vector<Value> values = values_of(enter(view.core, [&] { return to_list(inside(view.object)); }));
    if (count < 0 || values.size() == static_cast<std::size_t>(count)) return values;
    throw Error("ValueError", "expected " + std::to_string(count) + " items, not " + std::to_string(values.size()));
}

std::vector<Value> to_entries(View view) {
    if (!share(view).has_attr("keys")) throw_wrong_type(view, "a mapping");
    return values_of(enter(view.core, [&]() -> Ref<> {
        const Ref<objects::Dict> copy = objects::Dict::make();
        if (!copy->update(inside(view.object))) return failure;
        Ref<objects::List> entries = objects::List::make();
        std::size_t position = 0;
        while (const objects::Dict::Entry* entry = copy->next_entry(position)) {
            entries->append(entry->key);
            entries->append(entry->value);
        }
        return entries;
    }));
}

Value to_callable(View view) {
    if (!is_callable(object_of(view))) throw_wrong_type(view, "a callable");
    return share(view);
}

}  // namespace detail

namespace {

template <class Operation>
Value apply(detail::View view, Operation operation) {
    return detail::enter(view.core,
                         [&] { return objects::to_object(operation(Ref(detail::inside(view.object)).get())); });
}

// Whatever the object holds, the host gets valid UTF-8.
std::string printable(detail::View view, Ref<objects::Str> (*describe)(objects::Object*)) {
    return apply(view,
                 [&](objects::Object* object) -> Ref<> {
                     Ref<objects::Str> text = describe(object);
                     return !text || text->is_ascii() ? Ref<>(text) : encode(text, "utf-8", "backslashreplace");
                 })
        .as<std::string>();
}

}  // namespace

bool Value::is_none() const { return detail::is_none(view_); }
bool Value::truth() const { return apply(view_, objects::is_true).as<bool>(); }
std::string Value::str() const { return printable(view_, objects::str); }
std::string Value::repr() const { return printable(view_, objects::repr); }
std::string Value::type_name() const { return std::string(objects::type_name(object_of(view_))); }
std::size_t Value::size() const { return apply(view_, objects::length).as<std::size_t>(); }

Value Value::attr(std::string_view name) const {
    return apply(view_, [&](objects::Object* object) {
        const Ref<objects::Str> key = detail::name_of(name);
        return key ? get_attribute(object, key) : nullptr;
    });
}

bool Value::has_attr(std::string_view name) const {
    const auto test = [&](objects::Object* object) -> objects::Maybe<bool> {
        const Ref<objects::Str> key = detail::name_of(name);
        if (key && find_attribute(object, key)) return true;
        return objects::exception_pending() ? objects::Maybe<bool>(failure) : false;
    };
    return apply(view_, test).as<bool>();
}

Value::Iterator Value::begin() const {
    Iterator iterator;
    iterator.source_ = apply(view_, objects::iterate);
    ++iterator;
    return iterator;
}

Value::Iterator Value::end() const { return {}; }

Value::Iterator& Value::Iterator::operator++() {
    bool has_ended = false;
    item_ = apply(source_.view(), [&](objects::Object* iterator) {
        Ref<> item = next(iterator);
        has_ended = !item && !objects::exception_pending();
        return has_ended ? Ref(objects::none()) : item;
    });
    if (has_ended) item_ = {};
    return *this;
}

}  // namespace longhand
