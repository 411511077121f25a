// Writes .pyi files. Names that source code could not use are left out, and all other text is quoted.
#include <cstdio>

#include "objects/list/list.hpp"
#include "objects/platform/files.hpp"
#include "objects/set/set.hpp"
#include "objects/type/descriptors.hpp"
#include "runtime/embed/binding/spelling.hpp"
#include "runtime/import/importer.hpp"

namespace longhand::detail {

using namespace objects;

namespace {

std::string name_of_module(objects::Object* module) {
    objects::Object* title = own_member(module, "__name__");
    return std::string(title != nullptr && is<Str>(title) ? as<Str>(title)->view() : "");
}

class StubWriter {
public:
    StubWriter(Core& core, objects::Object* module, std::string_view main_name)
        : core_(core),
          bindings_(Bindings::of(core)),
          module_(module),
          speller_(core, name_of_module(module), std::string(main_name)) {
        for (const auto& [scope, names] : bindings_.declared) speller_.hidden.insert(names.begin(), names.end());
    }

    std::string write() {
        write_members(module_);
        // C++ lets a derived class hide a method, and lets __eq__ take one type.
        std::string head =
            "# Written by Longhand from the host's bindings.\n# mypy: disable-error-code=\"override, misc\"\n";
        for (const std::string& module : speller_.imports) head += "import " + module + "\n";
        return head + "\n" + text_;
    }

private:
    void line(const std::string& text) { text_ += std::string(4 * depth_, ' ') + text + "\n"; }

    // Returns whether there was one.
    bool write_doc(objects::Object* doc) {
        if (doc == nullptr || !is<Str>(doc)) return false;
        std::string quoted;
        for (const char byte : as<Str>(doc)->view()) {
            char escape[5] = {byte};
            if (byte == '\\' || byte == '"') quoted += '\\';
            if (static_cast<unsigned char>(byte) < ' ' && byte != '\n')
                std::snprintf(escape, sizeof escape, "\\x%02x", byte);
            quoted += escape;
        }
        line(R"(""")" + quoted + R"(""")");
        return true;
    }

    void write_def(std::string_view name, const HostFunction& function, const std::string& remark = "") {
        const std::string head = "def " + std::string(name) + speller_.signature(function) + ":";
        if (!function.doc) return line(head + " ..." + remark);
        line(head + remark);
        ++depth_;
        write_doc(function.doc);
        --depth_;
    }

    void write_function(std::string_view name, const HostFunction& first) {
        // A type checker takes the first that fits, and so objects to overloads that overlap.
        const std::string remark = first.next ? "  # type: ignore" : "";
        for (const HostFunction* each = &first; each != nullptr; each = each->next) {
            if (first.next) line("@" + speller_.qualified("typing", "overload") + remark);
            if (depth_ != 0 && !each->is_method) line("@" + speller_.qualified("builtins", "staticmethod"));
            write_def(name, *each, remark);
        }
    }

    void write_property(std::string_view name, const Property& property) {
        line("@" + speller_.qualified("builtins", "property"));
        write_def(name, *as_host_function(property.getter));
        if (as_host_function(property.setter) == nullptr) return;
        line("@" + std::string(name) + ".setter");
        write_def(name, *as_host_function(property.setter));
    }

    const EnumRecord* enum_record(const Type* type) const {
        const auto found =
            std::ranges::find(bindings_.enums, type, [](const auto& entry) { return entry.second.type; });
        return found != bindings_.enums.end() ? &found->second : nullptr;
    }

    bool is_hosts(Type* type) const {
        return find_class(core_, type) != nullptr || enum_record(type) != nullptr ||
               std::ranges::count(bindings_.exceptions, type, &ExceptionRecord::type) != 0;
    }

    void write_enum_members(Type* type) {
        const Value members = to_value(&core_, type).attr("__members__");
        for (const Value& key : members) {
            const std::string name = key.str();
            if (is_plain_name(name))
                line(name + " = " +
                     enter(&core_, [&] { return to_index(inside(members[key].attr("value").view().object)); }).str());
        }
    }

    void write_class(std::string_view name, Type* type) {
        std::string bases;
        for (objects::Object* base : type->bases->items()) {
            if (base != type_for(HostObject::spec))
                bases += (bases.empty() ? "(" : ", ") + speller_.class_name(as<Type>(base));
        }
        line("class " + std::string(name) + bases + (bases.empty() ? ":" : "):"));
        const std::size_t start = text_.size();
        ++depth_;
        write_doc(own_member(type, "__doc__"));
        enum_record(type) != nullptr ? write_enum_members(type) : write_members(type);
        if (text_.size() == start) line("...");
        if (--depth_ == 0) text_ += "\n";
    }

    std::string type_of(objects::Object* value) {
        if (is_none(value) ||
            !(is_hosts(value->type()) || kinds::plain_data.has(value->kind) || is_exactly<objects::Bytes>(value)))
            return speller_.qualified("typing", "Any");
        const std::string name = speller_.class_name(value->type());
        if (kinds::leaves.has(value->kind) || !kinds::plain_data.has(value->kind)) return name;
        const std::string any = speller_.qualified("typing", "Any");
        return name + "[" + any + (is<Dict>(value) ? ", " + any : is<Tuple>(value) ? ", ..." : "") + "]";
    }

    void write_member(objects::Object* scope, const std::string& name, objects::Object* value) {
        auto* type = as<Type>(value);
        const auto* property = as<Property>(value);
        if (const HostFunction* function = as_host_function(value)) {
            write_function(name, *function);
        } else if (property != nullptr && as_host_function(property->getter) != nullptr) {
            write_property(name, *property);
        } else if (type != nullptr && is_hosts(type)) {
            const std::string own = speller_.class_name(type);
            const bool is_home = own == (is<Type>(scope) ? speller_.class_name(as<Type>(scope)) + "." : "") + name;
            is_home&& type != scope ? write_class(name, type) : line(name + " = " + own);
        } else if (is<objects::Module>(value) && name_of_module(value) == name_of_module(module_) + "." + name) {
            line("from . import " + name + " as " + name);
        } else {
            line(name + ": " + type_of(value));
        }
    }

    void write_members(objects::Object* scope) {
        const auto names = bindings_.declared.find(scope);
        if (names == bindings_.declared.end()) return;
        const Ref<Dict> members =
            (is<Type>(scope) ? as<Type>(scope)->dictionary() : as<objects::Module>(scope)->globals.get())->copy();
        std::size_t position = 0;
        while (const Dict::Entry* entry = members->next_entry(position)) {
            const std::string name(is<Str>(entry->key) ? as<Str>(entry->key)->view() : "");
            if (names->second.contains(name) && is_plain_name(name)) write_member(scope, name, entry->value);
        }
    }

    Core& core_;
    Bindings& bindings_;
    objects::Object* module_;
    Speller speller_;
    std::string text_;
    std::size_t depth_ = 0;
};

// The file's place below the folder, or nothing if the module's name cannot be imported.
std::string stub_path(std::string name, bool is_package) {
    for (std::size_t start = 0, end = 0; end != std::string::npos; start = end + 1) {
        end = name.find('.', start);
        if (!is_plain_name(name.substr(start, end - start))) return "";
    }
    std::ranges::replace(name, '.', '/');
    return name + (is_package ? "/__init__.pyi" : ".pyi");
}

}  // namespace

std::string make_stub(View module) {
    std::string text;
    enter(module.core, [&]() -> Ref<> {
        if (!is<objects::Module>(inside(module.object))) throw UsageError("this is not a module");
        text = StubWriter(*module.core, inside(module.object), "host").write();
        return none();
    });
    return text;
}

}  // namespace longhand::detail

void longhand::Interpreter::write_stubs(std::string_view folder, std::string_view main_name) const {
    using namespace detail;
    Core* core = core_of(*this);
    enter(core, [&]() -> Ref<> {
        if (!checked_text(main_name) || !is_plain_name(main_name))
            throw UsageError("the main module's stub needs a name that scripts can import");
        std::map<std::string, Ref<>> modules;
        std::size_t position = 0;
        while (const Dict::Entry* entry = core->machine->modules->next_entry(position)) {
            if (!is<objects::Module>(entry->value) || !Bindings::of(*core).declared.contains(entry->value)) continue;
            modules[entry->value.get() == core->main ? std::string(main_name) : name_of_module(entry->value)] =
                entry->value;
        }
        for (const auto& [name, module] : modules) {
            const auto next = modules.lower_bound(name + ".");
            const std::string place = stub_path(name, next != modules.end() && next->first.starts_with(name + "."));
            // A stub for one of these two would hide the real one from a type checker.
            if (place.empty() || name == "builtins" || name == "sys") continue;
            const std::string path = (folder.empty() ? "." : std::string(folder)) + "/" + place;
            if (const int error = platform::files::write_whole(path, StubWriter(*core, module, main_name).write()))
                return raise_os_error(error, importing::system_text(path).get());
        }
        return none();
    });
}
