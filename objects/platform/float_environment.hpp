// Python's floats, and the transforms under huge products, are right only if the processor rounds to nearest, keeps
// subnormal numbers and traps on nothing. A host may have chosen otherwise for its own code.
#pragma once

#include <cfenv>
#include <cstdint>

namespace longhand::platform {

// The control registers are used directly. On x86 fegetround() sees only one of the two, and so does MinGW's
// fesetenv().
#if defined(__x86_64__)

struct FloatControls {
    [[gnu::always_inline]] static FloatControls read() {
        FloatControls now;
        asm volatile("stmxcsr %0\n\tfnstcw %1" : "=m"(now.vector), "=m"(now.x87));
        return now;
    }
    // A flag that is set would trap as soon as its mask went.
    void write() const { asm volatile("ldmxcsr %0\n\tfnclex\n\tfldcw %1" : : "m"(vector), "m"(x87) : "memory"); }
    bool is_standard() const {
        constexpr std::uint32_t not_sticky_flags = 0xffc0;
        return (vector & not_sticky_flags) == FloatControls().vector && x87 == FloatControls().x87;
    }

    std::uint32_t vector = 0x1f80;
    std::uint16_t x87 = 0x037f;
};

#elif defined(__aarch64__)

struct FloatControls {
    [[gnu::always_inline]] static FloatControls read() {
        FloatControls now;
        asm volatile("mrs %0, fpcr" : "=r"(now.bits));
        return now;
    }
    void write() const { asm volatile("msr fpcr, %0" : : "r"(bits) : "memory"); }
    bool is_standard() const { return bits == 0; }

    std::uint64_t bits = 0;
};

#else

struct FloatControls {
    static FloatControls read() { return {std::fegetround()}; }
    void write() const { std::fesetround(rounding); }
    bool is_standard() const { return rounding == FE_TONEAREST; }

    int rounding = FE_TONEAREST;
};

#endif

// The host's settings, while they are set aside.
class FloatEnvironment {
public:
    // Makes the settings standard.
    [[gnu::always_inline]] void take_over() {
        if (!FloatControls::read().is_standard()) [[unlikely]]
            set_aside();
    }
    // Puts back whatever take_over() found.
    [[gnu::always_inline]] void hand_back() {
        if (is_set_aside_) [[unlikely]]
            restore();
    }

private:
    [[gnu::cold, gnu::noinline]] void set_aside() {
        saved_ = FloatControls::read();
        FloatControls().write();
        is_set_aside_ = true;
    }
    [[gnu::cold, gnu::noinline]] void restore() {
        saved_.write();
        is_set_aside_ = false;
    }

    bool is_set_aside_ = false;
    FloatControls saved_;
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
