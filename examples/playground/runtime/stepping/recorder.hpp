// Stepping. The program runs once, and before each of its instructions the recorder sends the page a picture of the
// frames and of the objects that they reach. The page then only moves among the pictures, so stepping back is exact.
//
// Few things change from one picture to the next. So each frame, object and listing is sent once, as a *part*, and a
// step names its parts by their numbers. page/stepping/recording.ts has the form of both.
#pragma once

#include <map>

#include "examples/playground/runtime/json.hpp"
#include "examples/playground/runtime/sandbox.hpp"
#include "examples/playground/runtime/stepping/census.hpp"
#include "runtime/vm/observer.hpp"

namespace longhand::playground {

class Recorder final : public vm::Observer {
public:
    static constexpr std::size_t most_steps = 10'000;  // Then it stops the program.
    static constexpr std::size_t most_frames = 8;

    explicit Recorder(Sandbox& sandbox);
    Recorder(const Recorder&) = delete;
    ~Recorder() { vm::observer = nullptr; }

    void step(const vm::Frame& frame) override;
    // Sends the last picture, which has only the globals.
    void finish();

private:
    struct Call {
        const vm::Frame* frame;
        std::size_t own_registers;
    };

    static std::vector<Call> calls_up_to(const vm::Frame& innermost);
    void send(const std::vector<Call>& calls, const std::vector<Description>& frames, std::size_t depth);
    Json slots_of(const Description& description) const;
    Json listing_of(objects::Code* code);
    Json part(Json content);

    Sandbox& sandbox_;
    Census census_;
    std::size_t steps_ = 0;
    bool is_finished_ = false;
    std::unordered_map<std::string, std::size_t> part_numbers_;
    std::vector<Json> new_parts_;
    // A weak pointer does not keep the code's names alive, and is not mistaken for later code at its address.
    std::map<std::weak_ptr<objects::CodeBody>, Json, std::owner_less<>> listings_;
};

}  // namespace longhand::playground
