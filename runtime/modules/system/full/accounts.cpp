// `pwd` and `grp`: the machine's users and groups.
#include <grp.h>
#include <pwd.h>

#include <mutex>

#include "objects/list/list.hpp"
#include "objects/tuple/record.hpp"
#include "runtime/modules/system/calls.hpp"

namespace longhand::modules {

using namespace os;

namespace {

constexpr const TypeSpec& user_record =
    record_spec<"pwd.struct_passwd", "pw_name pw_passwd pw_uid pw_gid pw_gecos pw_dir pw_shell">;
constexpr const TypeSpec& group_record = record_spec<"grp.struct_group", "gr_name gr_passwd gr_gid gr_mem">;

Ref<> text_or_none(const char* text) { return text != nullptr ? decode_name(text) : Ref<>(none()); }

Ref<Tuple> describe(const passwd& user) {
    return make_record(user_record, text_or_none(user.pw_name), text_or_none(user.pw_passwd), user.pw_uid, user.pw_gid,
                       text_or_none(user.pw_gecos), text_or_none(user.pw_dir), text_or_none(user.pw_shell));
}

Ref<Tuple> describe(const group& team) {
    const Ref<List> members = List::make();
    for (char** member = team.gr_mem; *member != nullptr; ++member) members->append(decode_name(*member));
    return make_record(group_record, text_or_none(team.gr_name), text_or_none(team.gr_passwd), team.gr_gid, members);
}

template <class Entry, class Key>
Ref<Tuple> look_up(int (*find)(Key, Entry*, char*, std::size_t, Entry**), Key key, Object* shown) {
    Entry entry = {};
    Entry* found = nullptr;
    for (Text room(1024, '\0');; room.resize(2 * room.size())) {
        if (single_call([&] { return as_errno(find(key, &entry, room.data(), room.size(), &found)); }) == -ERANGE)
            continue;
        return found != nullptr ? describe(entry)
                                : raise(KeyError, "{} not found: {}", is<Str>(shown) ? "name" : "id", Repr{shown});
    }
}

template <auto find>
Ref<Tuple> by_name(Str* given) {
    Path title;
    return title.assign(given) ? look_up(find, title.c_str(), given) : nullptr;
}

template <auto find>
Ref<Tuple> by_number(Object* given) {
    const Maybe<uid_t> number = to_number<uid_t>(given);
    if (number.failed()) return exception_matches(OverflowError) ? raise(KeyError, "id not found") : failure;
    return look_up(find, *number, given);
}

// os.path.expanduser(), which some modules call as they are imported, is ready only for a KeyError.
Ref<Tuple> user_by_number(Object* given) {
    if (is_granted(Power::environment)) return by_number<::getpwuid_r>(given);
    return raise(KeyError, "the host has not allowed the use of the environment");
}

// The C library has one cursor for the whole process.
template <auto start, auto next, auto finish>
Ref<List> all_entries() {
    static std::mutex cursor;
    const std::lock_guard guard(cursor);
    Ref<List> entries = List::make();
    start();
    while (const auto* entry = next()) entries->append(describe(*entry));
    finish();
    return entries;
}

constexpr Power environment = Power::environment;
constexpr Native user_functions[] = {guarded<environment, by_name<::getpwnam_r>>("getpwnam"),
                                     function<user_by_number>("getpwuid"),
                                     guarded<environment, all_entries<::setpwent, ::getpwent, ::endpwent>>("getpwall")};
constexpr Native group_functions[] = {
    guarded<environment, by_name<::getgrnam_r>>("getgrnam", "name"),
    guarded<environment, by_number<::getgrgid_r>>("getgrgid", "id"),
    guarded<environment, all_entries<::setgrent, ::getgrent, ::endgrent>>("getgrall")};

}  // namespace

extern constinit const ModuleSpec pwd_module = {"pwd", user_functions,
                                                [](Module* module) { return module->add_type(user_record), success; }};
extern constinit const ModuleSpec grp_module = {"grp", group_functions,
                                                [](Module* module) { return module->add_type(group_record), success; }};

}  // namespace longhand::modules
