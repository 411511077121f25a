// The conversions of longhand/standard_types.hpp, and the helpers of bound containers.
#include <cmath>

#include "longhand/containers.hpp"
#include "objects/bytes/item_format.hpp"
#include "objects/bytes/memoryview.hpp"
#include "objects/codecs/codecs.hpp"
#include "objects/long/digits.hpp"
#include "objects/slice/slice.hpp"
#include "runtime/embed/binding/bindings.hpp"
#include "runtime/import/importer.hpp"

namespace longhand::detail {

using namespace objects;

namespace {

constexpr std::int64_t second = platform::nanoseconds_per_second;

std::size_t bytes_of(const Memory& memory) { return memory.count * size_of_item(memory.format); }

bool is_in_place(HostObject* source) {
    if (source->container_key == nullptr) return source->bytes == 0 || source->locate() == source->address;
    void* whole = source->owner->locate();
    if (whole == nullptr) return false;
    const Memory now = find_class(*source->core, source->container_key)
                           ->find_buffer(source->owner->record->cast_to(source->container_key, whole));
    return source->bytes == 0 || (now.data == source->address && bytes_of(now) >= source->bytes);
}

Status check_memory(objects::Object* owner) {
    auto* source = static_cast<HostObject*>(owner);
    try {
        if (is_in_place(source)) return success;
    } catch (...) {
        return raise_host_exception(*source->core);
    }
    return raise(ReferenceError, "the host's memory behind this view has moved or no longer exists");
}

Ref<> view_over(HostObject* source, const Memory& memory) {
    alignas(largest_item_size) static constexpr char nothing[largest_item_size] = {};
    const auto size = static_cast<std::int64_t>(size_of_item(memory.format));
    char* first = static_cast<char*>(memory.count != 0 ? memory.data : const_cast<char*>(nothing));
    return objects::make<MemoryView>(
        source, MemoryView::Window{first, static_cast<std::int64_t>(memory.count), size, size, memory.format,
                                   memory.is_const || source->is_const, check_memory});
}

// Letters such as `l` and `q` may name the same type.
int family_of(char format) {
    const std::string_view families[] = {"bhilqn", "BHILQN", "fd", "?"};
    return static_cast<int>(
        std::ranges::find_if(families,
                             [=](std::string_view family) { return family.find(format) != std::string_view::npos; }) -
        families);
}

Value datetime_member(Core* core, const char* name) {
    return enter(core, [name] { return import_name("datetime", name); });
}

Value epoch(Core* core) {
    return datetime_member(core, "datetime")(1970, 1, 1, arg("tzinfo") = datetime_member(core, "UTC"));
}

struct HostIterator : objects::Object {
    static const TypeSpec spec;

    explicit HostIterator(Ref<> function) : source(std::move(function)) {}
    void visit(Visitor& visitor) { visitor(source); }

    Ref<> source;  // Null at the end.
};

Ref<> next_item(HostIterator* self) {
    const Ref<> source = self->source;
    const Ref<> wrapped = source ? objects::call(source, {}) : nullptr;
    if (wrapped && is<Tuple>(wrapped)) return as<Tuple>(wrapped)->at(0);
    if (wrapped) self->source = nullptr;
    return nullptr;
}

constinit const TypeSpec HostIterator::spec = {
    .name = "host_iterator",
    .storage = storage_of<HostIterator>,
    .slots = {.iterate = iterate_self, .next = slot<next_item>},
};

}  // namespace

// ---- Buffers ----

Value make_view(Core* core, Memory memory, std::shared_ptr<const void> shared, Object* owner) {
    return enter(core, [&] {
        const Ref<HostObject> source = make_reference(*core, nullptr, memory.data, bytes_of(memory),
                                                      owner != nullptr ? as<HostObject>(inside(owner)) : nullptr);
        if (shared) source->possession.emplace(*core).shared = std::const_pointer_cast<void>(shared);
        return view_over(source, memory);
    });
}

void set_buffer(View type, std::function<Memory(void*)> find) {
    ClassRecord* record = find_class(living(type.core), object_of(type));
    if (record == nullptr) throw UsageError("this is not a bound class");
    record->find_buffer = std::move(find);
    auto share_memory = [record](Self self, int) {
        const Memory memory = record->find_buffer(unwrap(self.view, record->traits.key, false));
        return Made<SharedBuffer>{enter(self.view.core, [&] {
            auto* instance = as<HostObject>(inside(self.view.object));
            const Ref<HostObject> source =
                make_reference(*self.view.core, nullptr, memory.data, bytes_of(memory), instance);
            source->owner = instance;
            source->container_key = record->traits.key;
            source->is_const = instance->is_const;
            return view_over(source, memory);
        })};
    };
    define_with(type, "__buffer__", detail::Role::Method, false,
                SignatureOf<decltype(share_memory)>::make<false>(share_memory));
}

Value open_buffer(View view) {
    Value buffer = enter(view.core, [&] {
        return has_buffer(inside(view.object)) ? Ref<>(objects::make_view(inside(view.object))) : Ref(none());
    });
    return buffer.is_none() ? Value() : buffer;
}

void* buffer_items(View buffer, char format, bool will_change, std::size_t& count) {
    auto* view = static_cast<MemoryView*>(object_of(buffer));
    enter(buffer.core, [view] { return objects::to_object(view->check_usable()); });
    const MemoryView::Window& window = view->window;
    const std::size_t size = size_of_item(format);
    const bool takes_any = size == 1 && format != '?';
    if (!takes_any &&
        (family_of(window.format) != family_of(format) || static_cast<std::size_t>(window.item_size) != size)) {
        throw Error("TypeError",
                    std::string("expected a buffer of format '") + format + "', not '" + window.format + "'");
    }
    if (will_change && window.read_only) throw Error("TypeError", "expected a writable buffer");
    if (!window.contiguous()) throw Error("ValueError", "the buffer's items are not side by side");
    const std::size_t found = static_cast<std::size_t>(window.count * window.item_size) / size;
    if (found != 0 && reinterpret_cast<std::uintptr_t>(window.first) % size != 0)
        throw Error("ValueError", "the buffer's items are not aligned");
    if (count != std::dynamic_extent && count != found)
        throw Error("ValueError", "expected " + std::to_string(count) + " items, not " + std::to_string(found));
    count = found;
    return found != 0 ? window.first : nullptr;
}

// ---- Integers ----

Value from_digits(Core* core, bool is_negative, std::span<const std::uint64_t> digits) {
    return enter(core, [&] { return make_long({digits.data(), digits.size()}, is_negative); });
}

IntDigits to_digits(View view) {
    IntDigits result;
    enter(view.core, [&] {
        Ref<LongObject> number = to_index(inside(view.object));
        if (!number) return number;
        const Magnitude digits(number);
        result = {number->is_negative(), {digits.begin(), digits.end()}};
        return number;
    });
    return result;
}

// ---- Times and paths ----

Value from_time(Core* core, Time time, Kind kind) {
    if (!living(core).machine->has_full_library())
        return make(core,
                    to_datum(core, static_cast<double>(time.seconds) + static_cast<double>(time.nanoseconds) / second));
    const Value length = datetime_member(core, "timedelta")(0, time.seconds, time.nanoseconds / 1000);
    return kind == Kind::Moment ? epoch(core).attr("__add__")(length) : length;
}

Time to_time(View view, Kind kind) {
    constexpr std::int64_t day = 86400;
    constexpr double most_seconds = 9e18;
    Value given = share(view);
    if (!suits(view, {kind}, false)) throw_unsuitable(view, {kind});
    if (suits(view, {kind}, true)) {
        // A datetime with no zone is local, as for timestamp().
        if (kind == Kind::Moment)
            given = given.attr("astimezone")(datetime_member(view.core, "UTC")).attr("__sub__")(epoch(view.core));
        return {given.attr("days").as<std::int32_t>() * day + given.attr("seconds").as<std::int32_t>(),
                given.attr("microseconds").as<std::int32_t>() % 1'000'000 * std::int64_t{1000}};
    }
    const double seconds = given.as<double>();
    if (std::isnan(seconds)) throw Error("ValueError", "a time cannot be NaN");
    if (std::fabs(seconds) > most_seconds) throw Error("OverflowError", "the time does not fit the C++ type");
    const double whole = std::floor(seconds);
    const std::int64_t rest = std::llround((seconds - whole) * second);
    return {static_cast<std::int64_t>(whole) + rest / second, rest % second};
}

Value from_path(Core* core, std::string_view bytes) {
    return enter(core, [&]() -> Ref<> {
        Ref<Str> text = importing::system_text(bytes);
        if (!core->machine->has_full_library()) return text;
        const Ref<> path = import_name("pathlib", "Path");
        return path ? objects::call(path, {text}) : nullptr;
    });
}

std::string to_path(View view) {
    if (!suits(view, {Kind::Path}, false)) throw_unsuitable(view, {Kind::Path});
    const Value given = suits(view, {Kind::Path}, true) ? share(view).attr("__fspath__")() : share(view);
    std::string bytes =
        enter(view.core, [&]() -> Ref<> {
            objects::Object* object = inside(given.view().object);
            return is<Str>(object) ? Ref<>(encode(as<Str>(object), "utf-8", "surrogateescape")) : Ref(object);
        }).as<std::string>();
    // The system would take it for the end of the path.
    if (bytes.find('\0') != std::string::npos) throw Error("ValueError", "embedded null byte");
    return bytes;
}

// ---- Containers ----

Value make_iterator(const Value& next) {
    return enter(next.view().core, [&] { return objects::make<HostIterator>(inside(next.view().object)); });
}

std::size_t resolve_index(std::int64_t index, std::size_t size) {
    if (!objects::resolve_index(index, size)) throw Error("IndexError", "index out of range");
    return static_cast<std::size_t>(index);
}

std::vector<std::size_t> resolve_slice(View slice, std::size_t size) {
    std::vector<std::size_t> indexes;
    enter(slice.core, [&]() -> Ref<> {
        auto* given = as<objects::Slice>(inside(slice.object));
        if (given == nullptr)
            return raise(TypeError, "indices must be integers or slices, not {}", type_name(inside(slice.object)));
        Maybe<SliceBounds> bounds = given->bounds();
        if (bounds.failed()) return failure;
        (*bounds).fit(size);
        for (std::int64_t position = 0; position < bounds->count; ++position) indexes.push_back((*bounds)[position]);
        return none();
    });
    return indexes;
}

void throw_key_error(const Value& key) {
    const Entry entry(key.view().core);
    static_cast<void>(raise_key_error(inside(key.view().object)));
    throw_pending(*key.view().core);
}

}  // namespace longhand::detail
