// The backtracking machine. Its stacks are on the counted heap, and it counts its work as steps.
#include <algorithm>
#include <cstring>

#include "objects/unicode/utf8.hpp"
#include "runtime/modules/text/regex/program.hpp"

namespace longhand::modules::regex {

namespace {

using enum Instruction::Operation;

constexpr std::int64_t unset = -1;
constexpr std::int64_t bytes_per_step = 64;
constexpr std::int64_t bytes_between_polls = 1 << 16;

// A stack whose first entries need no allocation.
template <class T, std::size_t inline_count>
class Stack {
public:
    Stack() {}  // Leaves the entries uninitialised.
    Stack(const Stack&) = delete;
    ~Stack() {
        if (items_ != first_) context().heap.release(items_, capacity_ * sizeof(T));
    }

    [[gnu::always_inline]] void push(T item) {
        if (size == capacity_) [[unlikely]]
            grow();
        items_[size++] = item;
    }
    T& operator[](std::size_t index) { return items_[index]; }

    std::size_t size = 0;

private:
    [[gnu::noinline]] void grow() {
        const std::size_t bytes = capacity_ * sizeof(T);
        Heap& heap = context().heap;
        items_ = static_cast<T*>(items_ == first_ ? std::memcpy(heap.allocate(2 * bytes), first_, bytes)
                                                  : heap.reallocate(items_, bytes, 2 * bytes));
        capacity_ *= 2;
    }

    T first_[inline_count];
    T* items_ = first_;
    std::size_t capacity_ = inline_count;
};

template <bool is_wide>
class Matcher {
public:
    Matcher(const Program& program, const Request& request)
        : program_(program), request_(request), text_(request.text), end_(request.text.size()) {
        while (registers_.size < program.register_count) registers_.push(unset);
    }

    bool search(std::int64_t* outcome) {
        const Instruction& first = program_.instructions[0];
        const bool stays = request_.anchoring != Anchoring::Search ||
                           (first.operation == At && first.operand == static_cast<Word>(Anchor::Start));
        for (std::int64_t start = request_.from;; read(start)) {
            if (!stays && (start = find_start(start)) == unset) return false;
            if (const std::int64_t end = match(start); end != unset) return report(start, end, outcome), true;
            if (stays || start == end_) return false;
        }
    }

private:
    struct Choice {
        Word next;  // The instruction.
        Word trail_size;
        std::int64_t position;
        // Unset, unless `next` follows a Run: how far back that may go if it is greedy, or else how many more it may
        // take.
        std::int64_t bound;
    };
    struct Change {
        std::size_t index;
        std::int64_t old_value;
    };

    void report(std::int64_t start, std::int64_t end, std::int64_t* outcome) {
        *outcome++ = start;
        *outcome++ = end;
        for (std::size_t group = 0; group < program_.group_count; ++group) {
            const std::size_t mark = Program::first_mark + 2 * group;
            for (const std::size_t side : {0, 1}) *outcome++ = has_matched(mark) ? registers_[mark + side] : unset;
        }
        *outcome = registers_[0];
    }

    static void count_work(std::int64_t bytes) {
        if (bytes >= bytes_per_step) context().ticks -= static_cast<std::int32_t>(bytes / bytes_per_step);
        context().tick();
    }

    std::size_t byte_at(std::int64_t position) const {
        return position != end_ ? static_cast<unsigned char>(text_[position]) : no_byte;
    }
    bool is_viable(Word instruction, std::int64_t position) const {
        return program_.viable[instruction][byte_at(position)];
    }

    char32_t read(std::int64_t& position) const {
        if (!is_wide) return static_cast<unsigned char>(text_[position++]);
        return unicode::next_code_point(text_, reinterpret_cast<std::size_t&>(position));
    }
    void step_back(std::int64_t& position) const {
        for (--position; is_wide && unicode::is_continuation(text_[position]);) --position;
    }
    [[gnu::always_inline]] bool accept(const CharacterSet& set, std::int64_t& position) const {
        std::int64_t next = position;
        return position != end_ && set.contains(read(next)) && (position = next, true);
    }

    std::int64_t find_start(std::int64_t position) const {
        const Instruction& first = program_.instructions[0];
        const ByteSet& viable = program_.viable[0];
        for (;; count_work(bytes_between_polls)) {
            const std::int64_t stop = std::min(end_, position + bytes_between_polls);
            if (first.operation == Literal) {
                position =
                    std::min<std::size_t>(text_.substr(0, stop).find(program_.literals[first.operand], position), stop);
            }
            for (; position < stop; ++position) {
                if (viable[static_cast<unsigned char>(text_[position])] &&
                    !(is_wide && unicode::is_continuation(text_[position])))
                    return position;
            }
            if (position == end_) return viable[no_byte] ? position : unset;
        }
    }

    // Takes up to `most` characters, and says how many.
    [[gnu::always_inline]] std::int64_t take(const CharacterSet& set, std::int64_t& position, std::int64_t most) const {
        std::int64_t count = 0;
        for (std::int64_t at = position;;) {
            const std::int64_t earlier = count;
            const std::int64_t stop = std::min(most, count + bytes_between_polls);
            while (count < stop && accept(set, at)) ++count;
            count_work(count - earlier);
            if (count < stop || count == most) return position = at, count;
        }
    }

    bool is_edge(std::int64_t position, Category word) const {
        std::int64_t before = position;
        const bool follows_word = position != 0 && (step_back(before), is_in(word, read(before)));
        return follows_word != (position != end_ && is_in(word, read(position)));
    }

    bool is_at(Anchor anchor, std::int64_t position) const {
        switch (anchor) {
        case Anchor::Start: return position == 0;
        case Anchor::LineStart: return position == 0 || text_[position - 1] == '\n';
        case Anchor::End: return position == end_ || (position + 1 == end_ && text_[position] == '\n');
        case Anchor::LineEnd: return position == end_ || text_[position] == '\n';
        case Anchor::VeryEnd: return position == end_;
        case Anchor::Edge: return is_edge(position, Category::Word);
        case Anchor::WideEdge: return is_edge(position, Category::WideWord);
        case Anchor::NoEdge: return end_ != 0 && !is_edge(position, Category::Word);
        case Anchor::NoWideEdge: break;
        }
        return end_ != 0 && !is_edge(position, Category::WideWord);
    }

    bool has_matched(std::size_t mark) { return registers_[mark] != unset && registers_[mark] <= registers_[mark + 1]; }

    bool accept_again(const Instruction& step, std::int64_t& position) {
        if (!has_matched(step.operand)) return false;
        for (std::int64_t earlier = registers_[step.operand]; earlier < registers_[step.operand + 1];) {
            context().tick();
            if (position == end_ || fold(read(earlier), step.folding) != fold(read(position), step.folding))
                return false;
        }
        return true;
    }

    [[gnu::always_inline]] void assign(std::size_t index, std::int64_t value) {
        trail_.push({index, std::exchange(registers_[index], value)});
    }
    void undo(std::size_t trail_size) {
        while (trail_.size > trail_size) {
            const Change& change = trail_[--trail_.size];
            registers_[change.index] = change.old_value;
        }
    }

    [[gnu::always_inline]] void offer(Word next, std::int64_t position, std::int64_t bound = unset) {
        choices_.push({next, static_cast<Word>(trail_.size), position, bound});
    }

    // The instruction to go on with.
    [[gnu::always_inline]] Word fork(Word preferred, Word other, std::int64_t position) {
        context().tick();
        if (!is_viable(preferred, position)) return other;
        if (is_viable(other, position)) offer(other, position);
        return preferred;
    }

    [[gnu::always_inline]] bool start_run(const Instruction& step, Word next, std::int64_t& position) {
        const CharacterSet& set = program_.sets[step.operand];
        if (step.least != 0 && take(set, position, step.least) < step.least) return false;
        const std::int64_t spare = step.most == unbounded ? INT64_MAX : step.most - step.least;
        if (step.greed == Greed::Lazy) {
            if (spare != 0) offer(next, position, spare);
            return true;
        }
        const std::int64_t shortest = position;
        if (take(set, position, spare) != 0 && step.greed == Greed::Greedy) offer(next, position, shortest);
        return true;
    }

    // Moves a Run's choice to the next place from which the match can go on, and says whether there is one.
    bool vary_run(Choice& choice, bool& is_last) {
        const Instruction& step = program_.instructions[choice.next - 1];
        const std::int64_t start = choice.position;
        bool found = false;
        if (step.greed == Greed::Lazy) {
            for (; !found && choice.bound != 0 && accept(program_.sets[step.operand], choice.position); --choice.bound)
                found = is_viable(choice.next, choice.position);
            is_last = !found || choice.bound == 0;
        } else {
            while (!found && choice.position != choice.bound) {
                step_back(choice.position);
                found = is_viable(choice.next, choice.position);
            }
            is_last = choice.position == choice.bound;
        }
        count_work(std::abs(choice.position - start));
        return found;
    }

    [[gnu::always_inline]] bool backtrack(Word& next, std::int64_t& position) {
        while (choices_.size != 0) {
            Choice& choice = choices_[choices_.size - 1];
            bool is_last = true;
            const bool found = choice.bound == unset || vary_run(choice, is_last);
            if (is_last) --choices_.size;
            if (!found) continue;
            undo(choice.trail_size);
            next = choice.next;
            position = choice.position;
            return true;
        }
        undo(0);
        return false;
    }

    // An optional round may be empty, but then it is the last.
    Word decide_loop(const Instruction& step, Word round, std::int64_t position) {
        const std::int64_t count = registers_[step.operand];
        if (count < step.least) return context().tick(), round;
        if ((step.most != unbounded && count >= step.most) || position == registers_[step.operand + 1])
            return step.target;
        return step.greed == Greed::Lazy ? fork(step.target, round, position) : fork(round, step.target, position);
    }

    bool accept_literal(const Instruction& step, std::int64_t& position) const {
        const char* wanted = program_.literals.data() + step.operand;
        if (end_ - position < step.most || text_[position] != *wanted) return false;
        if (step.most >= bytes_per_step) count_work(step.most);
        if (step.most != 1 && std::memcmp(text_.data() + position, wanted, step.most) != 0) return false;
        position += step.most;
        return true;
    }

    // The end of the match that starts here, or unset.
    std::int64_t match(std::int64_t position) {
        context().tick();
        const Instruction* instructions = program_.instructions.data();
        for (Word next = 0;;) {
            const Instruction& step = instructions[next++];
            bool goes_on = true;
            switch (step.operation) {
            case Literal: goes_on = accept_literal(step, position); break;
            case Set: goes_on = accept(program_.sets[step.operand], position); break;
            case Run: goes_on = start_run(step, next, position); break;
            case Fork: next = fork(next, step.target, position); break;
            case ForkFarFirst: next = fork(step.target, next, position); break;
            case Jump: next = step.target; break;
            case Mark:
                assign(step.operand, position);
                if (step.operand % 2 == 0) assign(0, step.operand / 2);
                break;
            case At: goes_on = is_at(static_cast<Anchor>(step.operand), position); break;
            case Reference: goes_on = accept_again(step, position); break;
            case Condition: next = has_matched(step.operand) ? next : step.target; break;
            case StartLoop:
                assign(step.operand, 0);
                assign(step.operand + 1, unset);
                break;
            case Loop: next = decide_loop(step, next, position); break;
            case Round:
                if (registers_[step.operand] >= step.least) assign(step.operand + 1, position);
                assign(step.operand, registers_[step.operand] + 1);
                break;
            // Nothing can go back into an atomic part once it is left, so these two need no trail.
            case Enter:
                registers_[step.operand] = choices_.size;
                registers_[step.operand + 1] = position;
                break;
            case CutAndRewind: position = registers_[step.operand + 1]; [[fallthrough]];
            case Cut: choices_.size = registers_[step.operand]; break;
            case Back:
                if (!(goes_on = position >= step.operand)) break;
                for (Word count = 0; count < step.operand && (goes_on = position != 0); ++count) step_back(position);
                count_work(std::min<std::int64_t>(step.operand, end_));
                break;
            case Fail: goes_on = false; break;
            case Succeed:
                goes_on = (request_.anchoring != Anchoring::Whole || position == end_) &&
                          !(request_.must_advance && position == static_cast<std::int64_t>(request_.from));
                if (goes_on) return position;
            }
            if (!goes_on && !backtrack(next, position)) return unset;
        }
    }

    const Program& program_;
    const Request& request_;
    const std::string_view text_;
    const std::int64_t end_;
    Stack<std::int64_t, 64> registers_;
    Stack<Choice, 64> choices_;
    Stack<Change, 64> trail_;
};

}  // namespace

bool run(const Program& program, const Request& request, std::int64_t* outcome) {
    return request.is_wide ? Matcher<true>(program, request).search(outcome)
                           : Matcher<false>(program, request).search(outcome);
}

}  // namespace longhand::modules::regex
