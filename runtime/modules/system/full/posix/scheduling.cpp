// A process's share of the processors.
#include <sched.h>
#include <unistd.h>

#include "objects/list/list.hpp"
#include "objects/set/set.hpp"
#include "runtime/modules/system/full/posix/posix.hpp"

namespace longhand::modules::os {

namespace {

// For these, -1 is a result like any other.
template <class Call>
Maybe<int> priority_from(Call attempt) {
    errno = 0;
    const int value = attempt();
    return value != -1 || errno == 0 ? Maybe<int>(value) : raise_os_error(errno);
}

Maybe<int> be_nicer(Int step) {
    return priority_from([&] { return ::nice(step); });
}

Maybe<int> get_priority(Int kind, Int who) {
    return priority_from([&] { return ::getpriority(static_cast<__priority_which_t>(kind.value), who); });
}

int set_priority(int kind, int who, int priority) {
    return ::setpriority(static_cast<__priority_which_t>(kind), who, priority);
}

constexpr std::size_t most_processors = 1 << 16;
using Processors = cpu_set_t[most_processors / CPU_SETSIZE];

Ref<> get_affinity(Int process) {
    Processors allowed = {};
    // A thread pool sizes itself by this process's, so only another's needs a power.
    if (process != 0 && !require(Power::processes)) return failure;
    if (::sched_getaffinity(process, sizeof allowed, allowed) != 0) return raise_os_error(errno);
    const Ref<List> numbers = List::make();
    for (std::size_t number = 0, count = CPU_COUNT_S(sizeof allowed, allowed); numbers->size < count; ++number) {
        if (CPU_ISSET_S(number, sizeof allowed, allowed)) numbers->append(to_object(number));
    }
    return call(type_for(Set::spec), {numbers});
}

Status set_affinity(Int process, Object* numbers) {
    Processors allowed = {};
    const auto allow = [&](Object* given) -> Status {
        const Maybe<int> number = to_number<int>(given);
        if (number.failed()) return failure;
        if (*number < 0) return raise(ValueError, "negative CPU number");
        CPU_SET_S(*number, sizeof allowed, allowed);
        return success;
    };
    if (!for_each(numbers, allow)) return failure;
    return ::sched_setaffinity(process, sizeof allowed, allowed) == 0 ? success : raise_os_error(errno);
}

struct Parameters : Object {
    static const TypeSpec spec;
    void visit(Visitor& visitor) { visitor(priority); }
    Ref<> priority;
};

Ref<Parameters> make_parameters(Type*, Object* priority) {
    Ref<Parameters> self = make<Parameters>();
    self->priority = priority;
    return self;
}

Ref<Str> describe(Parameters* self) {
    return format_text("posix.sched_param(sched_priority={})", Repr{self->priority});
}

constexpr NativeProperty properties[] = {property<&Parameters::priority>("sched_priority")};

constinit const TypeSpec Parameters::spec = {
    .name = "posix.sched_param",
    .storage = storage_of<Parameters>,
    .slots = {.create = constructor<make_parameters, "sched_param", "sched_priority">, .repr = slot<describe>},
    .properties = properties,
};

Ref<> get_parameters(Int process) {
    sched_param parameters = {};
    if (::sched_getparam(process, &parameters) != 0) return raise_os_error(errno);
    return make_parameters(nullptr, to_object(parameters.sched_priority).get());
}

Status set_parameters(Int process, Object* given) {
    sched_param parameters = {};
    if (!binding::unwrap(to_priority(given), parameters.sched_priority)) return failure;
    return ::sched_setparam(process, &parameters) == 0 ? success : raise_os_error(errno);
}

Status set_scheduler(Int process, Int policy, Object* given) {
    sched_param parameters = {};
    if (!binding::unwrap(to_priority(given), parameters.sched_priority)) return failure;
    return ::sched_setscheduler(process, policy, &parameters) >= 0 ? success : raise_os_error(errno);
}

Maybe<double> length_of_turn(Int process) {
    timespec length = {};
    if (::sched_rr_get_interval(process, &length) != 0) return raise_os_error(errno);
    return static_cast<double>(length.tv_sec) + static_cast<double>(length.tv_nsec) / platform::nanoseconds_per_second;
}

constexpr Power processes = Power::processes;

constexpr Native functions[] = {
    guarded<processes, be_nicer>("nice"),
    guarded<processes, get_priority>("getpriority", "which who"),
    guarded<processes, doing<set_priority>>("setpriority", "which who priority"),
    guarded<processes, set_affinity>("sched_setaffinity"),
    guarded<processes, returning<::sched_get_priority_min>>("sched_get_priority_min", "policy"),
    guarded<processes, returning<::sched_get_priority_max>>("sched_get_priority_max", "policy"),
    guarded<processes, returning<::sched_getscheduler>>("sched_getscheduler"),
    guarded<processes, set_scheduler>("sched_setscheduler"),
    guarded<processes, get_parameters>("sched_getparam"),
    guarded<processes, set_parameters>("sched_setparam"),
    guarded<processes, length_of_turn>("sched_rr_get_interval"),
    function<get_affinity>("sched_getaffinity"),
    function<doing<::sched_yield>>("sched_yield"),
};

constexpr Constant constants[] = {NAMED(PRIO_PROCESS), NAMED(PRIO_PGRP),  NAMED(PRIO_USER),
                                  NAMED(SCHED_OTHER),  NAMED(SCHED_FIFO), NAMED(SCHED_RR),
                                  NAMED(SCHED_BATCH),  NAMED(SCHED_IDLE), NAMED(SCHED_RESET_ON_FORK)};

}  // namespace

Maybe<int> to_priority(Object* given) {
    if (!is<Parameters>(given)) return raise(TypeError, "must have a sched_param object");
    return to_number<int>(as<Parameters>(given)->priority);
}

void add_scheduling_functions(Module* module) {
    module->add_functions(functions);
    module->add_type(Parameters::spec);
    add_constants(module, constants);
}

}  // namespace longhand::modules::os
