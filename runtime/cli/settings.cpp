#include "runtime/cli/settings.hpp"

#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "objects/codecs/codecs.hpp"
#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "objects/platform/files.hpp"
#include "objects/platform/paths.hpp"
#include "objects/platform/process.hpp"
#include "runtime/cli/program.hpp"
#include "runtime/import/importer.hpp"
#include "runtime/modules/system/streams.hpp"

namespace longhand::cli {

using namespace objects;
using importing::system_text;

namespace {

void apply_limits(vm::Machine& machine, const Options& options) {
    constexpr double most_seconds = 1e9;
    vm::Limits& limits = machine.limits;
    limits.max_steps = options.max_steps;
    limits.timeout = std::chrono::ceil<std::chrono::nanoseconds>(
        std::chrono::duration<double>(std::min(options.timeout_seconds, most_seconds)));
    limits.is_watched = options.max_steps != 0 || options.timeout_seconds != 0 || options.max_memory != 0;
    if (!limits.set_max_memory(options.max_memory))
        throw Refusal{"--max-memory is less than the interpreter needs to start", exit_misuse};
    limits.restart();
}

// These locales say nothing of what the bytes mean, so any that are not UTF-8 must pass through unharmed.
bool has_plain_locale() {
    if (platform::is_windows) return true;
    for (const char* variable : {"LC_ALL", "LC_CTYPE", "LANG"}) {
        const char* value = platform::environment_value(variable);
        if (value != nullptr && *value != '\0') return importing::is_listed(value, " C POSIX C.UTF-8 C.utf8 UTF-8 ");
    }
    return true;
}

void configure_streams(const Options& options) {
    const std::string_view setting = options.stream_encoding;
    const std::string_view encoding = setting.substr(0, setting.find(':'));
    std::string_view errors = setting.substr(std::min(encoding.size() + 1, setting.size()));
    if (errors.empty())
        errors = encoding.empty() && (options.asks_for_utf8 || has_plain_locale()) ? "surrogateescape" : "strict";
    if (modules::configure_standard_streams(encoding.empty() ? "utf-8" : encoding, errors, options.is_unbuffered))
        return;
    throw Refusal{"PYTHONIOENCODING: " + std::string(exception_text(take_exception().get())->view()), exit_uncaught};
}

Ref<List> list_of(const auto& words) {
    Ref<List> list = List::make();
    for (const auto& word : words) list->append(system_text(word));
    return list;
}

// The entries of PYTHONPATH are made absolute, so that they outlast a change of folder.
Ref<List> search_path(std::string_view rest) {
    Ref<List> path = List::make();
    for (bool has_more = !rest.empty(); has_more;) {
        const std::string entry(rest.substr(0, rest.find(platform::path_list_separator)));
        path->append(system_text(entry.empty() || entry == "." ? real_path(".") : absolute_path(entry)));
        has_more = entry.size() < rest.size();
        rest.remove_prefix(entry.size() + has_more);
    }
    return path;
}

void fill_sys(vm::Machine& machine, const Options& options) {
    Module* sys = machine.sys;
    const std::string executable = options.words.empty() ? "" : options.words[0];
    sys->add("executable", system_text(executable.find_first_of(platform::separators) != std::string::npos
                                           ? absolute_path(executable)
                                           : platform::executable_path()));
    sys->add("_base_executable", sys->globals->get_name("executable"));
    sys->add("orig_argv", list_of(options.words));
    sys->add("path", search_path(options.search_path));
    sys->add("warnoptions", list_of(options.warnings));
    sys->add("dont_write_bytecode", boolean(options.flags.writes_no_bytecode));
    const Ref<Dict> extras = Dict::make();
    for (const std::string_view extra : options.extras) {
        const std::size_t sign = extra.find('=');
        extras->set_name(system_text(extra.substr(0, sign)).get(), sign != std::string_view::npos
                                                                       ? Ref<>(system_text(extra.substr(sign + 1)))
                                                                       : Ref(boolean(true)));
    }
    sys->add("_xoptions", extras);
}

}  // namespace

std::string real_path(const std::string& path) { return platform::files::resolve_links(path.c_str()).value_or(path); }

std::string absolute_path(const std::string& path) {
    return platform::root_size(path) != 0 ? path : platform::join_paths(real_path("."), path);
}

Status apply_settings(vm::Machine& machine, const Options& options) {
    machine.specialises = options.specialises;
    machine.flags = options.flags;
    jit::Settings compiling = options.compiling;
    compiling.shows_json = options.format == "json";
    compiling.show = [](std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); };
    if (options.compiles) jit::install(machine, compiling);
    machine.state.optimization = options.optimization;
    machine.state.max_int_digits = options.max_int_digits;
    machine.state.allow_threads(options.threads);
    machine.builtins->add("__debug__", boolean(options.optimization == 0));
    fill_sys(machine, options);
    configure_streams(options);
    apply_limits(machine, options);
    const Ref<Bytes> executable =
        encode(as<Str>(machine.sys->globals->get_name("executable")), "utf-8", "surrogateescape");
    if (!importing::library().extend_search_path(executable->view())) return failure;
    if (!options.warnings.empty() && !import_module("warnings")) return failure;
    if (!options.reports_faults || !importing::library().is_full()) return success;
    const Ref<> handler = import_module("faulthandler");
    return Status(handler && call_method(handler, "enable"));
}

}  // namespace longhand::cli
