// `resource`.
#include <unistd.h>

#include "runtime/modules/system/full/posix/posix.hpp"

namespace longhand::modules {

using namespace os;

namespace {

Ref<Tuple> get_usage(Int who) {
    rusage usage = {};
    return ::getrusage(static_cast<__rusage_who_t>(who.value), &usage) == 0
               ? make_usage_record(usage)
               : raise(ValueError, "invalid who parameter");
}

// Gives the limits from before.
Ref<Tuple> exchange_limits(Int process, Int resource, NoneOr<Object*> given) {
    if (resource < 0 || resource >= RLIM_NLIMITS) return raise(ValueError, "invalid resource specified");
    rlimit wanted = {}, before = {};
    if (given) {
        const Ref<Tuple> pair = to_tuple(*given);
        if (pair && pair->size != 2) return raise(ValueError, "expected a tuple of 2 integers");
        const Maybe<std::int64_t> soft = pair ? to_word(pair->at(0)) : failure;
        const Maybe<std::int64_t> hard = soft.failed() ? failure : to_word(pair->at(1));
        if (hard.failed()) return failure;
        wanted = {static_cast<rlim_t>(*soft), static_cast<rlim_t>(*hard)};
    }
    if (::prlimit(process, static_cast<__rlimit_resource>(resource.value), given ? &wanted : nullptr, &before) == 0)
        return tuple_of(before.rlim_cur, before.rlim_max);
    return errno == EINVAL ? raise(ValueError, "current limit exceeds maximum limit") : raise_os_error(errno);
}

Ref<Tuple> get_limits(Int resource) { return exchange_limits(0, resource, {}); }

Status set_limits(Int resource, Object* limits) {
    if (exchange_limits(0, resource, {limits})) return success;
    return exception_matches(PermissionError) ? raise(ValueError, "not allowed to raise maximum limit") : failure;
}

constexpr Native functions[] = {
    guarded<Power::environment, get_usage>("getrusage"), guarded<Power::environment, get_limits>("getrlimit"),
    guarded<Power::processes, set_limits>("setrlimit"),  guarded<Power::processes, exchange_limits>("prlimit"),
    function<returning<::getpagesize>>("getpagesize"),
};

// clang-format off
constexpr Constant constants[] = {
    NAMED(RLIM_INFINITY), NAMED(RLIMIT_AS), NAMED(RLIMIT_CORE), NAMED(RLIMIT_CPU), NAMED(RLIMIT_DATA),
    NAMED(RLIMIT_FSIZE), NAMED(RLIMIT_MEMLOCK), NAMED(RLIMIT_MSGQUEUE), NAMED(RLIMIT_NICE), NAMED(RLIMIT_NOFILE),
    NAMED(RLIMIT_OFILE), NAMED(RLIMIT_NPROC), NAMED(RLIMIT_RSS), NAMED(RLIMIT_RTPRIO), NAMED(RLIMIT_RTTIME),
    NAMED(RLIMIT_SIGPENDING), NAMED(RLIMIT_STACK), NAMED(RUSAGE_SELF), NAMED(RUSAGE_CHILDREN), NAMED(RUSAGE_THREAD),
};
// clang-format on

Status populate(Module* module) {
    add_constants(module, constants);
    module->add_type(usage_record);
    module->add("error", exception_type(OSError));
    return success;
}

}  // namespace

extern constinit const ModuleSpec resource_module = {"resource", functions, populate};

}  // namespace longhand::modules
