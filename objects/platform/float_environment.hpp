// Python's floats, and the transforms under huge products, are right only if the processor rounds to nearest, keeps
// subnormal numbers and traps on nothing. A host may have chosen otherwise for its own code.
#pragma once

#include <cfenv>
#include <cstdint>

namespace longhand::platform {

// Reads the control registers themselves: fegetround() sees only one of the two that x86 has.
[[gnu::always_inline]] inline bool has_standard_floats() {
#if defined(__x86_64__)
    constexpr std::uint32_t vector_controls = 0xffc0, vector_standard = 0x1f80;  // The rest of MXCSR is sticky flags.
    constexpr std::uint16_t x87_standard = 0x037f;
    std::uint32_t vector;
    std::uint16_t x87;
    asm volatile("stmxcsr %0\n\tfnstcw %1" : "=m"(vector), "=m"(x87));
    return (vector & vector_controls) == vector_standard && x87 == x87_standard;
#elif defined(__aarch64__)
    std::uint64_t controls;
    asm volatile("mrs %0, fpcr" : "=r"(controls));
    return controls == 0;
#else
    return std::fegetround() == FE_TONEAREST;
#endif
}

// The host's settings, while they are set aside.
class FloatEnvironment {
public:
    // Makes the settings standard.
    [[gnu::always_inline]] void take_over() {
        if (!has_standard_floats()) [[unlikely]]
            set_aside();
    }
    // Puts back whatever take_over() found.
    [[gnu::always_inline]] void hand_back() {
        if (is_set_aside_) [[unlikely]]
            restore();
    }

private:
    [[gnu::cold, gnu::noinline]] void set_aside() {
        std::fegetenv(&saved_);
        std::fesetenv(FE_DFL_ENV);
        is_set_aside_ = true;
    }
    [[gnu::cold, gnu::noinline]] void restore() {
        std::fesetenv(&saved_);
        is_set_aside_ = false;
    }

    bool is_set_aside_ = false;
    std::fenv_t saved_;
};

// The settings are standard for as long as one of these lives.
class StandardFloats {
public:
    StandardFloats() { outer_.take_over(); }
    StandardFloats(const StandardFloats&) = delete;
    ~StandardFloats() { outer_.hand_back(); }

private:
    FloatEnvironment outer_;
};

}  // namespace longhand::platform
