#include "runtime/vm/binding.hpp"

#include "objects/core/native.hpp"
#include "objects/str/similarity.hpp"

namespace longhand::vm {

using namespace objects;

namespace {

const char* plural(std::size_t count) { return count == 1 ? "" : "s"; }

class Binder {
public:
    Binder(Function* function, Ref<>* registers) : function_(function), code_(function->code), registers_(registers) {
        clear();
    }
    Binder(const Binder&) = delete;
    ~Binder() {
        if (!complete_) clear();
    }

    Status bind(Object* self, const Arguments& arguments) {
        const std::size_t offset = self != nullptr ? 1 : 0;
        const std::size_t given = arguments.count + offset;
        const auto argument = [&](std::size_t index) { return index < offset ? self : arguments[index - offset]; };
        const std::size_t taken = std::min<std::size_t>(given, code_->positional_count);
        for (std::size_t index = 0; index < taken; ++index) registers_[index] = argument(index);
        Ref<>* collector = registers_ + named_count();
        if (code_->has(collects_positional)) {
            Ref<Tuple> rest = Tuple::allocate(given - taken);
            for (std::size_t index = taken; index < given; ++index) rest->item(index - taken) = argument(index);
            *collector++ = std::move(rest);
        }
        if (code_->has(collects_keywords)) *collector = Dict::make();
        if (arguments.keyword_names != nullptr && !bind_keywords(keywords_of(arguments), collector)) return failure;
        if (given > taken && !code_->has(collects_positional)) return too_many(given);
        if (!fill_defaults(taken)) return failure;
        // A module's code may be made into a function, and still needs a namespace.
        if (!code_->has(has_fast_locals)) registers_[0] = function_->globals;
        complete_ = true;
        return success;
    }

private:
    std::size_t named_count() const { return code_->positional_count + code_->keyword_only_count; }
    Str* parameter(std::size_t index) const { return static_cast<Str*>(code_->local_names->at(index)); }
    Str* title() const { return function_->qualified_name(); }
    std::size_t default_count() const { return function_->defaults ? function_->defaults->size : 0; }
    void clear() { std::fill_n(registers_, code_->local_count, nullptr); }

    // Names in source code are interned, so comparing addresses nearly always decides.
    std::size_t find_parameter(Str* key, std::size_t start, std::size_t end) const {
        for (std::size_t index = start; index < end; ++index) {
            if (parameter(index) == key) return index;
        }
        for (std::size_t index = start; index < end && (key->flags & interned) == 0; ++index) {
            if (parameter(index)->view() == key->view()) return index;
        }
        return end;
    }

    Status bind_keywords(Keywords keywords, Ref<>* collector) {
        for (std::size_t position = 0; position < keywords.size(); ++position) {
            auto* key = static_cast<Str*>(keywords.names->at(position));
            const std::size_t index = find_parameter(key, code_->positional_only_count, named_count());
            if (index == named_count()) {
                if (!code_->has(collects_keywords)) return unexpected(keywords, key);
                static_cast<Dict*>(collector->get())->set_name(key, keywords.values[position]);
            } else if (registers_[index]) {
                return raise(TypeError, "{}() got multiple values for argument '{}'", title(), key);
            } else {
                registers_[index] = keywords.values[position];
            }
        }
        return success;
    }

    Status fill_defaults(std::size_t taken) {
        const std::size_t count = code_->positional_count;
        for (std::size_t index = count; index-- > taken;) {
            if (registers_[index]) continue;
            if (count - index > default_count()) return missing(0, index + 1, "positional");
            registers_[index] = function_->defaults->at(default_count() - (count - index));
        }
        bool is_whole = true;
        for (std::size_t index = count; index < named_count(); ++index) {
            if (!registers_[index] && function_->keyword_defaults) {
                registers_[index] = function_->keyword_defaults->get_name(parameter(index));
            }
            is_whole &= static_cast<bool>(registers_[index]);
        }
        return is_whole ? success : missing(count, named_count(), "keyword-only");
    }

    [[gnu::cold]] Failure missing(std::size_t start, std::size_t end, const char* kind) const {
        const std::size_t count = std::count_if(registers_ + start, registers_ + end, std::logical_not());
        Text names;
        for (std::size_t index = start, listed = 0; index < end; ++index) {
            if (registers_[index]) continue;
            if (listed++ != 0) names += count == 2 ? " and " : listed == count ? ", and " : ", ";
            names.append("'").append(parameter(index)->view()).append("'");
        }
        return raise(TypeError, "{}() missing {} required {} argument{}: {}", title(), count, kind, plural(count),
                     names);
    }

    [[gnu::cold]] Failure too_many(std::size_t given) const {
        const std::size_t most = code_->positional_count;
        const Ref<Str> takes = default_count() != 0
                                   ? format_text("from {} to {} positional arguments",
                                                 static_cast<std::int64_t>(most - default_count()), most)
                                   : format_text("{} positional argument{}", most, plural(most));
        const std::size_t by_keyword = code_->keyword_only_count -
                                       std::count_if(registers_ + most, registers_ + named_count(), std::logical_not());
        if (by_keyword == 0) {
            return raise(TypeError, "{}() takes {} but {} {} given", title(), takes, given,
                         given == 1 ? "was" : "were");
        }
        return raise(TypeError,
                     "{}() takes {} but {} positional argument{} (and {} keyword-only argument{}) were given", title(),
                     takes, given, plural(given), by_keyword, plural(by_keyword));
    }

    [[gnu::cold]] Failure unexpected(Keywords keywords, Str* key) const {
        Text misplaced;
        for (std::size_t index = 0; index < code_->positional_only_count; ++index) {
            for (Object* given : keywords.names->items()) {
                if (as<Str>(given)->view() != parameter(index)->view()) continue;
                misplaced.append(misplaced.empty() ? "" : ", ").append(parameter(index)->view());
            }
        }
        if (!misplaced.empty()) {
            return raise(TypeError, "{}() got some positional-only arguments passed as keyword arguments: '{}'",
                         title(), misplaced);
        }
        const Objects allowed = code_->local_names->items().first(named_count()).subspan(code_->positional_only_count);
        if (Str* similar = closest_name(key, allowed)) {
            return raise(TypeError, "{}() got an unexpected keyword argument '{}'. Did you mean '{}'?", title(), key,
                         similar);
        }
        return raise(TypeError, "{}() got an unexpected keyword argument '{}'", title(), key);
    }

    Function* function_;
    Code* code_;
    Ref<>* registers_;
    bool complete_ = false;
};

}  // namespace

Status bind_arguments(Function* function, Object* self, const Arguments& arguments, Ref<>* registers) {
    return Binder(function, registers).bind(self, arguments);
}

bool bind_in_place(Function* function, Ref<>* registers, std::size_t count, Tuple* keywords) {
    constexpr std::size_t most_named = 16;
    const Code* code = function->code;
    const std::size_t positional = code->positional_count, named = positional + code->keyword_only_count;
    const std::size_t taken = std::min(count, positional);
    const Objects names = code->local_names->items();
    const Objects given = keywords != nullptr ? keywords->items() : Objects();
    if (named > most_named || given.size() > most_named || !code->has(has_fast_locals) ||
        (count > positional && !code->has(collects_positional)))
        return false;
    // First, which object each named parameter will have.
    Object* values[most_named];
    std::fill(values + taken, values + named, nullptr);
    Ref<Dict> others = code->has(collects_keywords) ? Dict::make() : nullptr;
    for (std::size_t position = 0; position < given.size(); ++position) {
        std::size_t index = code->positional_only_count;
        while (index < named && names[index] != given[position]) ++index;
        if (index == named && others && (given[position]->flags & interned) != 0) {
            others->set_name(static_cast<Str*>(given[position]), registers[count + position]);
        } else if (index < taken || index == named || values[index] != nullptr) {
            return false;
        } else {
            values[index] = registers[count + position];
        }
    }
    const Objects defaults = function->defaults ? function->defaults->items() : Objects();
    for (std::size_t index = taken; index < named; ++index) {
        if (values[index] != nullptr) continue;
        if (index < positional && positional - index <= defaults.size())
            values[index] = defaults[defaults.size() - (positional - index)];
        if (index >= positional && function->keyword_defaults)
            values[index] = function->keyword_defaults->get_name(static_cast<Str*>(names[index]));
        if (values[index] == nullptr) return false;
    }
    Ref<Tuple> rest = code->has(collects_positional) ? Tuple::allocate(count - taken) : nullptr;
    // Nothing can fail from here on, and nothing dies but a stale number.
    std::move(registers + taken, registers + count, rest ? &rest->item(0) : nullptr);
    for (std::size_t index = taken; index < named; ++index) retain_many(values[index], 1);
    std::fill_n(registers + count, given.size(), nullptr);
    for (std::size_t index = taken; index < named; ++index) registers[index] = Ref<>::adopt(values[index]);
    Ref<>* collector = registers + named;
    if (rest) *collector++ = std::move(rest);
    if (others) *collector = std::move(others);
    return true;
}

}  // namespace longhand::vm
