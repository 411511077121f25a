#include "objects/core/context.hpp"

#include <ctime>

#include "objects/callables/function.hpp"
#include "objects/callables/generator.hpp"
#include "objects/complex/complex.hpp"
#include "objects/core/executor.hpp"
#include "objects/core/native.hpp"
#include "objects/core/singletons.hpp"
#include "objects/core/tables.hpp"
#include "objects/exceptions/exception.hpp"
#include "objects/list/list.hpp"
#include "objects/memory/foreign_handle.hpp"
#include "objects/memory/survey.hpp"
#include "objects/module/module.hpp"
#include "objects/platform/process.hpp"
#include "objects/range/range.hpp"
#include "objects/sequences/iterators.hpp"
#include "objects/set/set.hpp"
#include "objects/slice/slice.hpp"
#include "objects/type/descriptors.hpp"
#include "objects/type/native_types.hpp"

template class std::basic_string<char, std::char_traits<char>, longhand::objects::HeapAllocator<char>>;

namespace longhand::objects {

thread_local constinit Context* running_context = nullptr;

namespace {

// A check costs a few nanoseconds, and this many ticks pass in well under a millisecond.
constexpr std::int32_t ticks_per_native_poll = 256;
// What native recursion may use unless the host says more: safe on a thread with a 256 KB stack.
constexpr std::size_t default_stack_bytes = std::size_t{160} << 10;

constexpr const TypeSpec* hot_types[] = {
    &LongObject::spec,     &Float::spec,        &Str::spec,           &none_spec,    &Tuple::spec,     &List::spec,
    &Dict::spec,           &Set::spec,          &FrozenSet::spec,     &Slice::spec,  &Range::spec,     &Complex::spec,
    &RangeIterator::spec,  &ListIterator::spec, &TupleIterator::spec, &Cell::spec,   &Function::spec,  &Method::spec,
    &NativeFunction::spec, &NativeMethod::spec, &Generator::spec,     &Module::spec, &Traceback::spec,
};

void make_singletons(Context& self) {
    const auto singleton = [](const TypeSpec& spec) { return make_instance<Singleton>(type_for(spec), 0); };
    self.none = singleton(none_spec);
    self.none->kind = self.none->layout = Kind::None;
    self.not_implemented = singleton(not_implemented_spec);
    self.ellipsis = singleton(ellipsis_spec);
    for (const int truth : {0, 1}) {
        self.booleans[truth] = make_instance<LongObject>(type_for(bool_spec), 0, truth);
        self.booleans[truth]->kind = Kind::Bool;
    }
    std::int64_t value = Context::smallest_cached_int;
    for (Ref<>& cached : self.cached_ints) cached = LongObject::make_uncached(value++);
    self.empty_tuple = make<Tuple>(0);
    self.empty_string = Str::allocate(0, 0);
    char character = 0;
    for (Ref<Str>& text : self.ascii_characters) {
        text = Str::allocate(1, 1);
        text->data()[0] = character++;
    }
}

// The heap is about to go as a whole, so there is no need to take it apart object by object.
template <class... Types>
void abandon(Ref<Types>&... references) {
    (static_cast<void>(references.release()), ...);
}

template <class T, std::size_t size>
void abandon(Ref<T> (&references)[size]) {
    for (Ref<T>& reference : references) abandon(reference);
}

}  // namespace

Context::Context(std::optional<std::uint64_t> hash_seed) : outer_(std::exchange(running_context, this)) {
    stack_limit = static_cast<const char*>(__builtin_frame_address(0)) - default_stack_bytes;
    collection_threshold = least_growth_between_collections;
    if (hash_seed) {
        hash_key[0] = (*hash_seed + 1) * 0x9e3779b97f4a7c15;
        hash_key[1] = (*hash_seed + 1) * 0xbf58476d1ce4e5b9;
    } else if (!platform::fill_with_random_bytes({reinterpret_cast<char*>(hash_key), sizeof hash_key}, false)) {
        hash_key[0] = scatter_address(this) * 0x9e3779b97f4a7c15;
        hash_key[1] = static_cast<std::uint64_t>(std::time(nullptr)) * 0xbf58476d1ce4e5b9;
    }
    tables = new (heap.allocate(sizeof(Tables))) Tables;
    make_root_types();
    for (const TypeSpec* spec : hot_types) shapes[static_cast<int>(spec->storage.kind)] = &type_for(*spec)->root_shape;
    shapes[static_cast<int>(Kind::BigInt)] = shapes[static_cast<int>(Kind::Int)];
    make_singletons(*this);
    spare_memory_error = make_instance<ExceptionObject>(exception_type(MemoryError), 0, empty_tuple);
}

Context::~Context() {
    delete survey;
    while (tables->foreign_handles != nullptr) std::destroy_at(tables->foreign_handles);
    release_caches();
    abandon(pending_exception, handled_exception, spare_memory_error, none, not_implemented, ellipsis, empty_tuple,
            empty_string);
    abandon(booleans);
    abandon(cached_ints);
    abandon(ascii_characters);
    abandon(names);
    running_context = outer_;
}

void* Context::allocate(std::size_t bytes) { return heap.allocate((bytes + 15) & ~std::size_t{15}); }

void Context::release(void* memory, std::size_t bytes) noexcept {
    heap.release(memory, (bytes + 15) & ~std::size_t{15});
}

void Context::poll() {
    // Native work that polls by itself counts too, so that a budget of steps stops it.
    ticks_granted += ticks >= 0 ? ticks_per_native_poll : ticks_per_check - std::exchange(ticks, ticks_per_check);
    if (executor != nullptr) executor->check_limits();
    if (interrupt_requested.load(std::memory_order_relaxed) && takes_interrupts) {
        interrupt_requested = false;
        throw Interrupted{};
    }
}

void outdate(Object* assumed_object) noexcept {
    if (context().executor != nullptr) context().executor->outdate(assumed_object);
}

void Context::poll_openly() {
    poll();
    if (executor != nullptr) executor->offer_pause();
}

}  // namespace longhand::objects
