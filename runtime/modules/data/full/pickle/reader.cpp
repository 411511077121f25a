// Running a pickle.
#include <bit>

#include "objects/bytes/bytearray.hpp"
#include "objects/codecs/codecs.hpp"
#include "objects/exceptions/exception.hpp"
#include "objects/long/operations.hpp"
#include "objects/set/set.hpp"
#include "runtime/modules/data/full/pickle/pickle.hpp"

namespace longhand::modules::pickle {

namespace {

using Taken = Maybe<std::string_view>;

// The bytes of a pickle. Of a file it reads no more than it is asked for, since another pickle may follow.
class Input {
public:
    Input(Object* file, std::string_view bytes) : file_(file), rest_(bytes) {}

    // Good until the next call.
    [[gnu::always_inline]] Taken take(std::uint64_t count) {
        if (count > rest_.size() && !fetch(count)) return failure;
        return std::exchange(rest_, {rest_.data() + count, rest_.size() - count}).substr(0, count);
    }
    [[gnu::always_inline]] Maybe<std::uint64_t> take_number(int size) {
        const Taken bytes = take(size);
        std::uint64_t number = 0;
        for (const char byte : *bytes) number = number >> 8 | std::uint64_t{static_cast<unsigned char>(byte)} << 56;
        return bytes.failed() ? Maybe<std::uint64_t>(failure) : number >> (64 - 8 * size);
    }
    [[gnu::always_inline]] Taken take_counted(int size) {
        const Maybe<std::uint64_t> count = take_number(size);
        return count.failed() ? failure : take(*count);
    }
    Taken take_line() {
        if (file_ && rest_.find('\n') == rest_.npos && !append(call_method(file_, "readline"))) return failure;
        const std::size_t end = rest_.find('\n');
        return end != rest_.npos ? Taken(take(end + 1)->substr(0, end)) : truncated();
    }

    // A damaged length must not make it ask for a huge block, so it reads in pieces.
    Status fetch(std::uint64_t count) {
        constexpr std::uint64_t largest_piece = 1 << 24;
        if (count > INT64_MAX) return raise(OverflowError, "a length in the pickle exceeds the system's maximum size");
        while (rest_.size() < count) {
            const std::size_t earlier = rest_.size();
            if (file_ &&
                !append(call_method(file_, "read", {to_object(std::min(count - earlier, largest_piece)).get()})))
                return failure;
            if (rest_.size() == earlier) return truncated();
        }
        return success;
    }

private:
    static Failure truncated() { return unpickling_error("pickle data was truncated"); }

    Status append(const Ref<>& more) {
        const Taken bytes = more ? bytes_like(more) : failure;
        if (bytes.failed()) return failure;
        rest_ = fetched_.erase(0, fetched_.size() - rest_.size()).append(*bytes);
        return success;
    }

    Ref<> file_;
    std::string_view rest_;
    Text fetched_;
};

Ref<> to_text(Taken bytes, const char* errors = "surrogatepass") {
    return bytes.failed() ? nullptr : decode(*bytes, Encoding::utf8, errors);
}

Status set_attributes(Object* target, Object* state, bool is_direct) {
    if (is_none(state)) return success;
    if (!is<Dict>(state)) return unpickling_error("{}state is not a dictionary", is_direct ? "" : "slot ");
    const Ref<> attributes = is_direct ? get_attribute(target, name(Name::dict_)) : Ref<>(target);
    std::size_t position = 0;
    while (const Dict::Entry* entry = attributes ? as<Dict>(state)->next_entry(position) : nullptr) {
        const Ref<> key = entry->key->kind == Kind::Str ? Ref<>(intern(as<Str>(entry->key))) : entry->key,
                    value = entry->value;
        if (!is_direct && !is<Str>(key))
            return raise(TypeError, "attribute name must be string, not '{}'", type_name(key));
        if (!(is_direct ? set_item(attributes, key, value) : set_attribute(target, as<Str>(key)->view(), value)))
            return failure;
    }
    return Status(static_cast<bool>(attributes));
}

class Reader {
public:
    Reader(Unpickler* settings, std::string_view bytes) : settings_(settings), input_(settings->file, bytes) {}

    Ref<> run() {
        settings_->protocol = 0;
        for (;; context().tick()) {
            const Maybe<std::uint64_t> code = input_.take_number(1);
            if (code.failed()) {
                Ref<ExceptionObject> error = take_exception();
                return error->type() == unpickling_error.type() ? raise(EOFError, "Ran out of input")
                                                                : restore_exception(std::move(error));
            }
            if (static_cast<Opcode>(*code) == Opcode::Stop) return pop();
            if (!execute(static_cast<Opcode>(*code))) return failure;
        }
    }

private:
    // ---- The stack. Nothing below the last mark may be touched. ----

    std::size_t floor() const { return marks_.empty() ? 0 : marks_.back(); }
    Status need(std::size_t count) const {
        return stack_.size() >= floor() + count
                   ? success
                   : unpickling_error(marks_.empty() ? "unpickling stack underflow" : "unexpected MARK found");
    }
    [[gnu::always_inline]] Status push(Ref<> value) {
        return value ? (stack_.push_back(std::move(value)), success) : failure;
    }
    Ref<> pop() {
        if (!need(1)) return failure;
        Ref<> value = std::move(stack_.back());
        stack_.pop_back();
        return value;
    }

    static constexpr std::size_t to_mark = SIZE_MAX;

    // Calls `action(Objects)` on the top `count` values, or on those above the last mark, and removes them. With
    // `has_target`, one more must lie under them, which stays.
    template <class Action>
    Status consume(std::size_t count, bool has_target, Action action) {
        if (count == to_mark) {
            if (marks_.empty()) return unpickling_error("could not find MARK");
            count = stack_.size() - marks_.back();
            marks_.pop_back();
        }
        if (!need(count + has_target)) return failure;
        const std::size_t start = stack_.size() - count;
        const Objects values(reinterpret_cast<Object* const*>(stack_.data()) + start, count);
        Ref<> result = action(values);
        stack_.resize(start);
        return has_target ? Status(static_cast<bool>(result)) : push(std::move(result));
    }
    // Replaces the values by what is made of them.
    template <class Action>
    Status build(std::size_t count, Action action) {
        return consume(count, false, action);
    }
    // Puts the values into the object under them.
    Status fill(std::size_t count, Status (*action)(Object*, Objects)) {
        return consume(count, true, [&](Objects values) { return to_object(action(values.data()[-1], values)); });
    }

    static Status call_on_each(Object* target, const char* method, Objects values) {
        return Status(std::ranges::all_of(
            values, [&](Object* value) { return static_cast<bool>(call_method(target, method, {value})); }));
    }
    static Status append(Object* target, Objects values) {
        if (target->kind == Kind::List) return as<List>(target)->append_all(values), success;
        const Ref<> extend = find_attribute(target, "extend");
        if (exception_pending()) return failure;
        return extend ? Status(static_cast<bool>(call(extend, {List::make(values).get()})))
                      : call_on_each(target, "append", values);
    }
    static Status add(Object* target, Objects values) {
        return is<Set>(target) ? as<Set>(target)->update(Tuple::make(values).get())
                               : call_on_each(target, "add", values);
    }
    static Status set_items(Object* target, Objects values) {
        if (values.size() % 2 != 0) return unpickling_error("odd number of items for SETITEMS");
        if (target->kind == Kind::Dict && as<Dict>(target)->size == 0) as<Dict>(target)->reserve(values.size() / 2);
        for (std::size_t index = 0; index < values.size(); index += 2) {
            if (!set_item(target, values[index], values[index + 1])) return failure;
        }
        return success;
    }
    static Status restore(Object* target, Objects values) {
        const Ref<> setter = find_attribute(target, "__setstate__");
        if (setter || exception_pending()) return Status(setter && call(setter, {values[0]}));
        const Tuple* pair = as<Tuple>(values[0]);
        if (pair == nullptr || pair->size != 2) return set_attributes(target, values[0], true);
        return set_attributes(target, pair->at(0), true) ? set_attributes(target, pair->at(1), false) : failure;
    }

    static Ref<> create(Objects values) {
        if (!is<Type>(values[0]) || !is<Tuple>(values[1]) || (values.size() == 3 && !is<Dict>(values[2])))
            return unpickling_error("NEWOBJ needs a type, a tuple and perhaps a dict");
        const Ref<> make_new = get_attribute(values[0], name(Name::new_));
        const Ref<List> arguments = List::make(values.first(1));
        arguments->append_all(as<Tuple>(values[1])->items());
        return make_new
                   ? call_unpacked(make_new, arguments->items(), values.size() == 3 ? as<Dict>(values[2]) : nullptr)
                   : nullptr;
    }

    // ---- The memo ----

    Maybe<std::uint64_t> number_on_line() {
        const Ref<> number = int_on_line(10);
        const Maybe<std::int64_t> word = number ? to_word(number) : failure;
        return word.failed() ? Maybe<std::uint64_t>(failure) : *word;
    }
    Status remember(Maybe<std::uint64_t> number) {
        if (number.failed() || !need(1)) return failure;
        if (*number > INT64_MAX) return raise(ValueError, "negative PUT argument");
        Vector<Ref<>>& memo = settings_->memo;
        if (*number < memo.size()) return memo[*number] = stack_.back(), success;
        if (*number == memo.size() && settings_->sparse_memo->size == 0) return memo.push_back(stack_.back()), success;
        return settings_->sparse_memo->set(to_object(*number).get(), stack_.back());
    }
    Status recall(Maybe<std::uint64_t> number) {
        if (number.failed()) return failure;
        Object* value = *number < settings_->memo.size() ? settings_->memo[*number].get()
                                                         : *settings_->sparse_memo->find(to_object(*number).get());
        return value != nullptr ? push(value) : unpickling_error("Memo value not found at index {}", *number);
    }

    // ---- Operands ----

    Ref<> int_on_line(int base) {
        const Taken line = input_.take_line();
        if (line.failed()) return failure;
        if (base == 0 && (*line == "00" || *line == "01")) return boolean(*line == "01");
        return long_from_text(Bytes::make(line->substr(0, line->size() - line->ends_with('L'))).get(), base);
    }
    Ref<> decode_line(const char* codec) {
        const Taken line = input_.take_line();
        return line.failed() ? nullptr : decode(*line, codec);
    }
    Ref<> old_string(Taken bytes) const {
        if (bytes.failed()) return failure;
        return settings_->encoding == "bytes" ? Ref<>(Bytes::make(*bytes))
                                              : decode(*bytes, settings_->encoding, settings_->errors);
    }
    Ref<> quoted_string() {
        const Taken line = input_.take_line();
        if (line.failed()) return failure;
        if (line->size() < 2 || line->front() != line->back() || (line->front() != '\'' && line->front() != '"'))
            return unpickling_error("the STRING opcode argument must be quoted");
        const Ref<> unescape = import_name("_codecs", "escape_decode");
        const Ref<> pair = unescape ? call(unescape, {Bytes::make(line->substr(1, line->size() - 2)).get()}) : nullptr;
        const Ref<> bytes = pair ? get_item(pair, LongObject::cached(0)) : nullptr;
        return bytes ? old_string(bytes_like(bytes)) : nullptr;
    }
    Ref<> ask(const char* method, const Ref<>& argument) {
        return argument ? call_method(settings_, method, {argument}) : nullptr;
    }
    Ref<> class_on_lines() {
        const Ref<> module = to_text(input_.take_line(), "strict");
        const Ref<> class_name = module ? to_text(input_.take_line(), "strict") : nullptr;
        if (class_name && (as<Str>(module)->size == 0 || as<Str>(class_name)->size == 0))
            return unpickling_error("pickle data was truncated");
        return class_name ? call_method(settings_, "find_class", {module, class_name}) : nullptr;
    }
    template <class Operand, class Make>
    [[gnu::always_inline]] Status push_made(Maybe<Operand> operand, Make make) {
        return operand.failed() ? failure : push(make(*operand));
    }
    Status push_extension(int size) {
        return push_made(input_.take_number(size), [&](std::int32_t code) {
            return code > 0 ? call_support("find_extension", {to_object(code).get(), settings_})
                            : unpickling_error("EXT specifies code <= 0");
        });
    }
    static Ref<> make_int(std::int32_t value) { return LongObject::make(value); }
    static Ref<> make_long(std::string_view bytes) { return long_from_bytes(bytes, true, true); }
    static Ref<> instantiate(Object* type, Objects arguments) {
        return call_support("instantiate", {type, Tuple::make(arguments).get()});
    }

    [[gnu::always_inline]] Status execute(Opcode opcode) {
        switch (opcode) {
        case Opcode::Protocol: {
            const Maybe<std::uint64_t> number = input_.take_number(1);
            if (*number > highest_protocol) return raise(ValueError, "unsupported pickle protocol: {}", *number);
            return settings_->protocol = *number, Status(!number.failed());
        }
        case Opcode::Frame: {
            const Maybe<std::uint64_t> size = input_.take_number(8);
            return size.failed() ? failure : input_.fetch(*size);
        }
        case Opcode::Mark: return marks_.push_back(stack_.size()), success;
        case Opcode::Pop:
            return !marks_.empty() && floor() == stack_.size() ? (marks_.pop_back(), success)
                                                               : Status(static_cast<bool>(pop()));
        case Opcode::PopMark: return Status(build(to_mark, Tuple::make) && pop());
        case Opcode::Duplicate: return need(1) ? push(stack_.back()) : failure;
        case Opcode::None: return push(none());
        case Opcode::True: return push(boolean(true));
        case Opcode::False: return push(boolean(false));
        case Opcode::Int1: return push_made(input_.take_number(1), make_int);
        case Opcode::Int2: return push_made(input_.take_number(2), make_int);
        case Opcode::Int4: return push_made(input_.take_number(4), make_int);
        case Opcode::Long1: return push_made(input_.take_counted(1), make_long);
        case Opcode::Long4: return push_made(input_.take_counted(4), make_long);
        case Opcode::IntText:
        case Opcode::LongText: return push(int_on_line(0));
        case Opcode::Float:
            return push_made(input_.take_number(8), [](std::uint64_t bits) {
                return Float::make(std::bit_cast<double>(__builtin_bswap64(bits)));
            });
        case Opcode::FloatText:
            return push_made(input_.take_line(), [](std::string_view line) {
                return call(type_for(Float::spec), {Bytes::make(line).get()});
            });
        case Opcode::String1: return push(to_text(input_.take_counted(1)));
        case Opcode::String4: return push(to_text(input_.take_counted(4)));
        case Opcode::String8: return push(to_text(input_.take_counted(8)));
        case Opcode::StringText: return push(decode_line("raw_unicode_escape"));
        case Opcode::OldString1: return push(old_string(input_.take_counted(1)));
        case Opcode::OldString4: return push(old_string(input_.take_counted(4)));
        case Opcode::OldStringText: return push(quoted_string());
        case Opcode::Bytes1: return push_made(input_.take_counted(1), Bytes::make);
        case Opcode::Bytes4: return push_made(input_.take_counted(4), Bytes::make);
        case Opcode::Bytes8: return push_made(input_.take_counted(8), Bytes::make);
        case Opcode::ByteArray8: return push_made(input_.take_counted(8), ByteArray::make);
        case Opcode::NextBuffer: {
            const Ref<> buffers = settings_->buffers;
            if (!buffers)
                return unpickling_error("pickle stream refers to out-of-band data but no *buffers* argument was given");
            Ref<> buffer = next(buffers);
            return buffer || exception_pending() ? push(std::move(buffer))
                                                 : unpickling_error("not enough out-of-band buffers");
        }
        case Opcode::ReadOnlyBuffer:
            return build(1, [](Objects values) { return call_support("read_only", {values[0]}); });
        case Opcode::EmptyTuple: return push(context().empty_tuple);
        case Opcode::Single: return build(1, Tuple::make);
        case Opcode::Pair: return build(2, Tuple::make);
        case Opcode::Triple: return build(3, Tuple::make);
        case Opcode::Tuple: return build(to_mark, Tuple::make);
        case Opcode::EmptyList: return push(List::make());
        case Opcode::List: return build(to_mark, [](Objects values) { return List::make(values); });
        case Opcode::Append: return fill(1, append);
        case Opcode::Appends: return fill(to_mark, append);
        case Opcode::EmptyDict: return push(Dict::make());
        case Opcode::Dict:
            return build(to_mark, [](Objects values) {
                Ref<> dict = Dict::make();
                return set_items(dict, values) ? dict : nullptr;
            });
        case Opcode::SetItem: return fill(2, set_items);
        case Opcode::SetItems: return fill(to_mark, set_items);
        case Opcode::EmptySet: return push(make<Set>());
        case Opcode::AddItems: return fill(to_mark, add);
        case Opcode::FrozenSet:
            return build(to_mark,
                         [](Objects values) { return call(type_for(FrozenSet::spec), {Tuple::make(values).get()}); });
        case Opcode::Memoize: return remember(settings_->memo.size() + settings_->sparse_memo->size);
        case Opcode::Put1: return remember(input_.take_number(1));
        case Opcode::Put4: return remember(input_.take_number(4));
        case Opcode::PutText: return remember(number_on_line());
        case Opcode::Get1: return recall(input_.take_number(1));
        case Opcode::Get4: return recall(input_.take_number(4));
        case Opcode::GetText: return recall(number_on_line());
        case Opcode::GlobalText: return push(class_on_lines());
        case Opcode::Global:
            return build(2, [&](Objects names) -> Ref<> {
                if (!is<Str>(names[0]) || !is<Str>(names[1])) return unpickling_error("STACK_GLOBAL requires str");
                return call_method(settings_, "find_class", {names[0], names[1]});
            });
        case Opcode::Extension1: return push_extension(1);
        case Opcode::Extension2: return push_extension(2);
        case Opcode::Extension4: return push_extension(4);
        case Opcode::Reduce:
            return build(2, [](Objects values) -> Ref<> {
                return is<Tuple>(values[1]) ? call_unpacked(values[0], as<Tuple>(values[1])->items(), nullptr)
                                            : raise(TypeError, "argument list must be a tuple");
            });
        case Opcode::NewObject: return build(2, create);
        case Opcode::NewObjectWithKeywords: return build(3, create);
        case Opcode::Build: return fill(1, restore);
        case Opcode::InstanceText:
            return build(to_mark, [&](Objects values) {
                const Ref<> type = class_on_lines();
                return type ? instantiate(type, values) : nullptr;
            });
        case Opcode::Instance:
            return build(to_mark, [](Objects values) {
                return values.empty() ? unpickling_error("unpickling stack underflow")
                                      : instantiate(values[0], values.subspan(1));
            });
        case Opcode::Persistent: return push(ask("persistent_load", pop()));
        case Opcode::PersistentText: {
            const Ref<> identity = decode_line("ascii");
            return catch_exception(UnicodeDecodeError)
                       ? unpickling_error("persistent IDs in protocol 0 must be ASCII strings")
                       : push(ask("persistent_load", identity));
        }
        default:
            return unpickling_error("invalid load key, {}.",
                                    Repr{Str::from_character(static_cast<unsigned char>(opcode)).get()});
        }
    }

    Unpickler* settings_;
    Input input_;
    Vector<Ref<>> stack_;
    Vector<std::size_t> marks_;
};

}  // namespace

Ref<> read_pickle(Unpickler* settings, std::string_view bytes) {
    return check_stack() ? Reader(settings, bytes).run() : nullptr;
}

}  // namespace longhand::modules::pickle
