// `syslog`. The connection to the log is the process's, so using it takes the power over processes.
#include <syslog.h>

#include "objects/list/list.hpp"
#include "runtime/modules/system/calls.hpp"

namespace longhand::modules {

using namespace os;

namespace {

// The C library keeps a pointer to the name, so the log is closed before the name goes.
struct Log : Object {
    static const TypeSpec spec;
    void visit(Visitor&) {}
    Ref<Bytes> title;
};

void close_log(Log* self) {
    if (self->title) ::closelog();
    self->title = nullptr;
}
constinit const TypeSpec Log::spec = {
    .name = "system_log", .storage = storage_of<Log>, .slots = {.finalize = slot<close_log>}};

Ref<Str> script_name() {
    const Ref<> words = import_name("sys", "argv");
    const Str* path =
        words && is<List>(words) && as<List>(words)->size != 0 ? as<Str>(as<List>(words)->at(0)) : nullptr;
    return words ? Str::make(path != nullptr ? path->view().substr(path->view().rfind('/') + 1) : "longhand") : nullptr;
}

Status open_log(Optional<Str*> given, Optional<Int> options, Optional<Int> facility) {
    const Ref<Str> text = given ? Ref(*given) : script_name();
    Path title;
    if (!text || !title.assign(text)) return failure;
    Log& log = state_of<Log>();
    ::openlog(title.c_str(), options.value_or(0), facility.value_or(LOG_USER));
    log.title = title.bytes;
    return success;
}

Status write_entry(Object* first, Optional<Object*> second) {
    const Maybe<int> priority = second ? to_number<int>(first) : LOG_INFO;
    if (!priority.failed() && !is<Str>(second.value_or(first))) return raise(TypeError, "the message must be a str");
    Path message;
    if (priority.failed() || !message.assign(second.value_or(first)) ||
        (!state_of<Log>().title && !open_log({}, {}, {})))
        return failure;
    ::syslog(*priority, "%s", message.c_str());
    return success;
}

void close_now() { close_log(&state_of<Log>()); }
std::int64_t mask_of(Number<std::uint8_t> priority) { return std::int64_t{1} << (priority & LOG_PRIMASK); }
std::int64_t mask_up_to(Number<std::uint8_t> priority) { return 2 * mask_of(priority) - 1; }

constexpr Power processes = Power::processes;
constexpr Native functions[] = {guarded<processes, open_log>("openlog", "ident logoption facility"),
                                guarded<processes, write_entry>("syslog"),
                                guarded<processes, close_now>("closelog"),
                                guarded<processes, returning<::setlogmask>>("setlogmask"),
                                function<mask_of>("LOG_MASK"),
                                function<mask_up_to>("LOG_UPTO")};

// clang-format off
constexpr Constant constants[] = {
    NAMED(LOG_EMERG), NAMED(LOG_ALERT), NAMED(LOG_CRIT), NAMED(LOG_ERR), NAMED(LOG_WARNING), NAMED(LOG_NOTICE),
    NAMED(LOG_INFO), NAMED(LOG_DEBUG), NAMED(LOG_PID), NAMED(LOG_CONS), NAMED(LOG_NDELAY), NAMED(LOG_ODELAY),
    NAMED(LOG_NOWAIT), NAMED(LOG_PERROR), NAMED(LOG_KERN), NAMED(LOG_USER), NAMED(LOG_MAIL), NAMED(LOG_DAEMON),
    NAMED(LOG_AUTH), NAMED(LOG_LPR), NAMED(LOG_SYSLOG), NAMED(LOG_CRON), NAMED(LOG_UUCP), NAMED(LOG_NEWS),
    NAMED(LOG_AUTHPRIV), NAMED(LOG_FTP), NAMED(LOG_LOCAL0), NAMED(LOG_LOCAL1), NAMED(LOG_LOCAL2), NAMED(LOG_LOCAL3),
    NAMED(LOG_LOCAL4), NAMED(LOG_LOCAL5), NAMED(LOG_LOCAL6), NAMED(LOG_LOCAL7),
};
// clang-format on

}  // namespace

extern constinit const ModuleSpec syslog_module = {
    "syslog", functions, [](Module* module) { return add_constants(module, constants), success; }};

}  // namespace longhand::modules
