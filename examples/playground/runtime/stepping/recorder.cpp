#include "examples/playground/runtime/stepping/recorder.hpp"

#include "examples/playground/runtime/host.hpp"
#include "objects/str/text.hpp"
#include "runtime/compiler/disassembly.hpp"

namespace longhand::playground {

using namespace objects;

namespace {

constexpr std::size_t longest_instruction = 80;

bool is_cached_int(const Object* object) {
    const auto* number = static_cast<const LongObject*>(object);
    return object->kind == Kind::Int && LongObject::is_cached(number->word) &&
           LongObject::cached(number->word) == number;
}

std::string_view brief_type_name(const Object* object) {
    constexpr std::size_t longest = 40;
    return object->kind == Kind::NativeFunction ? "built-in" : leading_characters(type_name(object), longest);
}

// For an object that has no box of its own.
std::string in_a_word(Object* object) {
    return kinds::leaves.has(object->kind) ? summarise(object) : "<" + std::string(brief_type_name(object)) + ">";
}

}  // namespace

// A special form may do the work of several instructions, and the listing shows the general ones.
Recorder::Recorder(Sandbox& sandbox) : sandbox_(sandbox) {
    sandbox.machine().specialises = false;
    vm::observer = this;
}

// The program's own calls, outermost first. A callee's registers begin inside its caller's, at the call's window.
std::vector<Recorder::Call> Recorder::calls_up_to(const vm::Frame& innermost) {
    std::vector<Call> calls;
    const Ref<>* callee_start = nullptr;
    for (const vm::Frame* frame = &innermost; frame->code != nullptr; frame = frame->caller) {
        const Ref<>* end = frame->registers + frame->code->register_count;
        if (callee_start >= frame->registers && callee_start < end) end = callee_start;
        if (is_from_program(frame->code)) calls.push_back({frame, static_cast<std::size_t>(end - frame->registers)});
        if (!frame->is_generator()) callee_start = frame->registers;
    }
    std::ranges::reverse(calls);
    return calls;
}

void Recorder::step(const vm::Frame& frame) {
    if (is_finished_ || !is_from_program(frame.code)) return;
    if (++steps_ > most_steps) sandbox_.stop();
    const vm::Limits::Exemption exemption(sandbox_.machine().limits);
    std::vector<Call> calls = calls_up_to(frame);
    const std::size_t depth = calls.size();
    if (depth > most_frames) calls.erase(calls.begin() + 1, calls.end() - (most_frames - 1));
    std::vector<Description> frames;
    for (const Call& call : calls) frames.push_back(describe_frame(*call.frame, call.own_registers));
    send(calls, frames, depth);
}

void Recorder::finish() {
    is_finished_ = true;
    if (steps_ == 0) return;
    const vm::Limits::Exemption exemption(sandbox_.machine().limits);
    send({}, {describe_namespace(sandbox_.globals())}, 1);
}

void Recorder::send(const std::vector<Call>& calls, const std::vector<Description>& frames, std::size_t depth) {
    census_.take(frames);
    std::vector<Json> frame_parts, object_parts;
    for (std::size_t index = 0; index < frames.size(); ++index) {
        const vm::Frame* frame = calls.empty() ? nullptr : calls[index].frame;
        frame_parts.push_back(part(Json::object({
            {"name", frame != nullptr ? frame->code->simple_name->view() : "<module>"},
            {"line", frame != nullptr ? Json(frame->line()) : Json()},
            {"slots", slots_of(frames[index])},
            {"leftOut", frames[index].left_out},
        })));
    }
    for (const Census::Member& member : census_.members()) {
        object_parts.push_back(part(Json::object({
            {"id", member.number},
            {"type", brief_type_name(member.object)},
            {"summary", member.summary},
            {"references", member.object->references},
            {"isCached", is_cached_int(member.object)},
            {"isGarbage", member.is_garbage},
            {"slots", slots_of(member.description)},
            {"leftOut", member.description.left_out},
        })));
    }
    Json next;
    if (!calls.empty()) {
        const vm::Frame& frame = *calls.back().frame;
        next = Json::object({{"listing", listing_of(frame.code)},
                             {"index", frame.code->body->index_of(frame.ip)},
                             {"range", frame.code->body->range_of(frame.ip)}});
    }
    const Json step = Json::object({
        {"parts", Json::list(std::exchange(new_parts_, {}))},
        {"next", next},
        {"depth", depth},
        {"frames", Json::list(frame_parts)},
        {"objects", Json::list(object_parts)},
        {"freed", Json::list({census_.freed().begin(), census_.freed().end()})},
        {"isCut", census_.is_cut()},
    });
    host::send(host::Outlet::Step, step.text);
}

// A value is the number of an object that is drawn, the text of one that is not, or null.
Json Recorder::slots_of(const Description& description) const {
    std::vector<Json> slots;
    for (const Slot& slot : description.slots) {
        const Census::Member* member = census_.find(slot.value);
        const Json value = member != nullptr       ? Json(member->number)
                           : slot.value != nullptr ? Json(in_a_word(slot.value))
                                                   : Json();
        const Json index = slot.register_index != compiler::no_operand ? Json(slot.register_index) : Json();
        slots.push_back(Json::object({{"label", slot.label}, {"register", index}, {"value", value}}));
    }
    return Json::list(slots);
}

Json Recorder::listing_of(Code* code) {
    const auto [entry, is_new] = listings_.try_emplace(code->body);
    if (!is_new) return entry->second;
    std::vector<Json> lines;
    for (const compiler::Instruction& instruction : compiler::bytecode_of(code).instructions) {
        const Maybe<std::string> text = compiler::disassemble(code, instruction);
        if (text.failed()) static_cast<void>(take_exception());
        lines.emplace_back(text.failed() ? compiler::name_of(instruction.opcode)
                                         : leading_characters(*text, longest_instruction));
    }
    return entry->second = part(Json::list(lines));
}

Json Recorder::part(Json content) {
    const auto [entry, is_new] = part_numbers_.try_emplace(content.text, part_numbers_.size());
    if (is_new) new_parts_.push_back(std::move(content));
    return entry->second;
}

}  // namespace longhand::playground
