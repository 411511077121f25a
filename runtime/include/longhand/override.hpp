// Python classes that override C++ virtual functions.
#pragma once

#include "longhand/function.hpp"

namespace longhand {

class Overridable;

namespace detail {
LONGHAND_API void link_override(Overridable& object, View self) noexcept;
}

// The second base of a class that passes another's virtual functions on to Python. Name it when binding the first, as
// in `bind<Enemy, ScriptedEnemy>("Enemy")`, and each instance of a Python subclass is made of it.
//
//     struct ScriptedEnemy : Enemy, longhand::Overridable {
//         using Enemy::Enemy;
//         int hit(int force) override { return overridden("hit") ? call_override<int>("hit", force) :
//         Enemy::hit(force); } void draw() const override { call_override("draw"); }  // Pure virtual
//     };
class LONGHAND_API Overridable {
protected:
    Overridable() = default;
    // A copy belongs to no script.
    Overridable(const Overridable&) noexcept {}
    Overridable& operator=(const Overridable&) noexcept { return *this; }
    ~Overridable() = default;

    // Whether the script's object has this method. It says no if that method is now calling the C++ one through
    // super(), and once the interpreter has gone.
    bool overridden(std::string_view name) const { return !find_override(name, false).empty(); }

    // Calls it, or throws NotImplementedError if there is none. A bound object is lent for this call alone if it is
    // given as a pointer or as a reference that is not const. Other arguments are copied.
    template <class Result = void, class... Arguments>
    Result call_override(std::string_view name, Arguments&&... arguments) const {
        return detail::call_lending<Result, true>(find_override(name, true), std::forward<Arguments>(arguments)...);
    }

private:
    friend void detail::link_override(Overridable& object, detail::View self) noexcept;
    Value find_override(std::string_view name, bool is_required) const;

    detail::View self_;  // Borrowed: the script's object owns this one.
};

}  // namespace longhand
