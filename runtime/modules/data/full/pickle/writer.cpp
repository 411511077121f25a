// Writing a pickle.
#include <bit>

#include "objects/bytes/common.hpp"
#include "objects/bytes/memoryview.hpp"
#include "objects/codecs/codecs.hpp"
#include "objects/float/text.hpp"
#include "objects/long/operations.hpp"
#include "objects/set/set.hpp"
#include "objects/str/text.hpp"
#include "objects/type/descriptors.hpp"
#include "runtime/modules/data/full/pickle/pickle.hpp"

namespace longhand::modules::pickle {

namespace {

constexpr std::size_t batch_size = 1000;
constexpr std::size_t frame_header = 9, smallest_frame = 4, full_frame = 64 << 10;

class Writer {
public:
    explicit Writer(Pickler* settings) : settings_(settings), protocol_(settings->protocol), write_(settings->write) {}

    Ref<> run(Object* value) {
        if (write_) {
            if (!(persistent_id_ = get_attribute(settings_, "persistent_id"))) return failure;
            const NativeFunction* native = as<NativeFunction>(persistent_id_);
            if (native != nullptr && native->self.get() == settings_) persistent_id_ = nullptr;
            if (!(override_ = find_attribute(settings_, "reducer_override")) && exception_pending()) return failure;
            if (!(table_ = find_attribute(settings_, "dispatch_table")) && exception_pending()) return failure;
        }
        if (protocol_ >= 2) put(Opcode::Protocol, protocol_, 1);
        open_frame();
        if (!save(value)) return failure;
        put(Opcode::Stop);
        if (!close_frame()) return failure;
        return write_ ? Ref<>(none()) : Bytes::make(output_);
    }

private:
    // ---- Bytes and frames ----

    void put(Opcode opcode) { output_ += static_cast<char>(opcode); }
    void put(Opcode opcode, std::uint64_t operand, int size) {
        char bytes[9] = {static_cast<char>(opcode)};
        for (int index = 0; index < 8; ++index) bytes[index + 1] = static_cast<char>(operand >> 8 * index);
        output_.append(bytes, size + 1);
    }
    Status put_line(Opcode opcode, const Ref<Str>& text, const char* ending = "\n") {
        return text ? (put(opcode), output_.append(text->view()).append(ending), success) : failure;
    }

    void open_frame() {
        frame_start_ = output_.size();
        if (protocol_ >= 4) put(Opcode::Frame, 0, 8);
    }
    Status close_frame() {
        if (protocol_ >= 4) {
            const std::size_t size = output_.size() - frame_start_ - frame_header;
            for (int index = 0; index < 8; ++index)
                output_[frame_start_ + 1 + index] = static_cast<char>(size >> 8 * index);
            if (size < smallest_frame) output_.erase(frame_start_, frame_header);
        }
        return flush();
    }
    Status flush() {
        if (!write_ || output_.empty()) return success;
        const Ref<> bytes = Bytes::make(output_);
        output_.clear();
        return call(write_, {bytes}) ? success : failure;
    }

    // A long text goes between frames, so that a reader need not hold it twice.
    Status put_counted(Opcode opcode, int size, std::string_view bytes) {
        const bool is_long = bytes.size() >= full_frame;
        if (is_long && !close_frame()) return failure;
        put(opcode, bytes.size(), size);
        if (is_long && !flush()) return failure;
        output_ += bytes;
        if (is_long && !flush()) return failure;
        if (is_long) open_frame();
        return success;
    }

    // ---- The memo ----

    void put_numbered(Opcode text, Opcode small, Opcode large, std::size_t number) {
        if (protocol_ == 0) return put(text), static_cast<void>(output_.append(std::to_string(number)) += '\n');
        number <= 0xFF ? put(small, number, 1) : put(large, number, 4);
    }
    Status remember(Object* value) {
        if (settings_->is_fast) return success;
        const std::size_t number = settings_->memo.size;
        settings_->memo.add(value, number);
        protocol_ >= 4 ? put(Opcode::Memoize) : put_numbered(Opcode::PutText, Opcode::Put1, Opcode::Put4, number);
        return success;
    }
    bool is_remembered(Object* value) { return static_cast<bool>(settings_->memo.find(value).object); }
    Status recall(Object* value) {
        return put_numbered(Opcode::GetText, Opcode::Get1, Opcode::Get4, settings_->memo.find(value).number), success;
    }
    // An object that is built from its parts may have been written meanwhile, as one of them. This copy is then
    // dropped.
    Status remember_built(Object* value) {
        return is_remembered(value) ? (put(Opcode::Pop), recall(value)) : remember(value);
    }

    // ---- Values ----

    Status save(Object* value) {
        context().tick();
        if (output_.size() - frame_start_ >= full_frame + frame_header) {
            if (!close_frame()) return failure;
            open_frame();
        }
        if (!persistent_id_) return save_itself(value);
        const Ref<> identity = call(persistent_id_, {value});
        if (!identity || is_none(identity)) return identity ? save_itself(value) : failure;
        if (protocol_ != 0) return save_itself(identity) ? (put(Opcode::Persistent), success) : failure;
        const Ref<Str> text = str(identity);
        if (text && !text->is_ascii()) return pickling_error("persistent IDs in protocol 0 must be ASCII strings");
        return put_line(Opcode::PersistentText, text);
    }
    Status save_new(const Ref<>& value) { return value ? save(value) : failure; }

    Status save_itself(Object* value) {
        if (is_none(value)) return put(Opcode::None), success;
        if (is_exactly<LongObject>(value)) return save_int(as<LongObject>(value));
        if (value->kind == Kind::Float) {
            const double number = as<Float>(value)->value;
            if (protocol_ == 0) return put_line(Opcode::FloatText, double_repr(number));
            return put(Opcode::Float, __builtin_bswap64(std::bit_cast<std::uint64_t>(number)), 8), success;
        }
        if (value->kind == Kind::Bool) {
            const bool truth = value == boolean(true);
            return protocol_ >= 2 ? (put(truth ? Opcode::True : Opcode::False), success)
                                  : put_line(Opcode::IntText, Str::make(truth ? "01" : "00"));
        }
        if (is_remembered(value)) return recall(value);
        if (value->kind == Kind::Str) return save_string(as<Str>(value)) ? remember(value) : failure;
        if (!check_stack(" while pickling an object")) return failure;
        if (value->kind == Kind::Tuple) return save_tuple(as<Tuple>(value));
        if (value->kind == Kind::List || value->kind == Kind::Dict) return save_container(value);
        if (value->kind == Kind::Set || value->kind == Kind::FrozenSet) return save_set(value);
        if (is_exactly<Bytes>(value) || is_exactly<ByteArray>(value)) return save_bytes(value, is<Bytes>(value));
        return value->type() == buffer_type_ ? save_buffer(value) : save_other(value);
    }

    Status save_int(LongObject* value) {
        const bool is_short = value->fits_word() && std::in_range<std::int32_t>(value->word);
        if (is_short && protocol_ != 0) {
            const auto bits = static_cast<std::uint64_t>(value->word);
            return bits <= 0xFF     ? put(Opcode::Int1, bits, 1)
                   : bits <= 0xFFFF ? put(Opcode::Int2, bits, 2)
                                    : put(Opcode::Int4, bits, 4),
                   success;
        }
        if (protocol_ < 2)
            return put_line(is_short ? Opcode::IntText : Opcode::LongText, long_to_text(value, 10),
                            is_short ? "\n" : "L\n");
        const Ref<> unsigned_part = value->is_negative() ? unary_operation(Unary::Invert, value) : Ref<>(value);
        const std::size_t size = long_bit_length(as<LongObject>(unsigned_part)) / 8 + 1;
        const Ref<> bytes = long_to_bytes(value, size, true, true);
        return bytes ? put_counted(size <= 0xFF ? Opcode::Long1 : Opcode::Long4, size <= 0xFF ? 1 : 4,
                                   as<Bytes>(bytes)->view())
                     : failure;
    }

    // A str is stored as UTF-8 that lets surrogates pass, just as a pickle wants it.
    Status save_string(Str* text) {
        if (protocol_ >= 4 && text->size <= 0xFF) return put_counted(Opcode::String1, 1, text->view());
        if (protocol_ != 0) return put_counted(Opcode::String4, 4, text->view());
        put(Opcode::StringText);
        for (std::size_t offset = 0; offset < text->size; context().tick()) {
            const char32_t code = unicode::next_code_point(text->view(), offset);
            if (code > 0xFF) {
                append_escape(output_, code);
            } else if (code == '\\' || code == 0 || code == '\n' || code == '\r' || code == 0x1A) {
                output_.append("\\u00").append({"0123456789abcdef"[code >> 4], "0123456789abcdef"[code & 15]});
            } else {
                output_ += static_cast<char>(code);
            }
        }
        return output_ += '\n', success;
    }

    Status save_bytes(Object* value, bool is_frozen) {
        Buffer buffer;
        if (!buffer.open(value)) return failure;
        const std::string_view bytes = buffer.view();
        if (protocol_ >= (is_frozen ? 3 : 5)) {
            const int size = !is_frozen ? 8 : bytes.size() <= 0xFF ? 1 : 4;
            return put_counted(size == 8   ? Opcode::ByteArray8
                               : size == 1 ? Opcode::Bytes1
                                           : Opcode::Bytes4,
                               size, bytes)
                       ? remember(value)
                       : failure;
        }
        if (bytes.empty()) return save_recipe(value, tuple_of(value->type(), context().empty_tuple));
        if (!is_frozen) return save_recipe(value, tuple_of(value->type(), tuple_of(Bytes::make(bytes))));
        Text text;
        for (const unsigned char byte : bytes) unicode::append_utf8(text, byte);
        return save_recipe(value,
                           tuple_of(import_name("_codecs", "encode"), tuple_of(Str::make(text), intern("latin1"))));
    }

    Status save_buffer(Object* value) {
        if (protocol_ < 5) return pickling_error("PickleBuffer can only be pickled with protocol >= 5");
        const Ref<MemoryView> view = make_view(value);
        if (!view) return failure;
        if (!view->window.contiguous())
            return pickling_error("PickleBuffer can not be pickled when pointing to a non-contiguous buffer");
        const Ref<> callback = settings_->buffer_callback;
        const Ref<> answer = callback ? call(callback, {value}) : Ref<>(boolean(true));
        const Maybe<bool> is_inside = answer ? is_true(answer) : failure;
        if (is_inside.failed() || *is_inside)
            return is_inside.failed() ? failure : save_bytes(value, view->window.read_only);
        put(Opcode::NextBuffer);
        if (view->window.read_only) put(Opcode::ReadOnlyBuffer);
        return success;
    }

    Status save_all(Object* items) {
        return for_each(items, [&](Object* item) { return save(item); });
    }

    Status save_tuple(Tuple* tuple) {
        if (tuple->size == 0)
            return protocol_ != 0 ? put(Opcode::EmptyTuple) : (put(Opcode::Mark), put(Opcode::Tuple)), success;
        const bool is_short = tuple->size <= 3 && protocol_ >= 2;
        if (!is_short) put(Opcode::Mark);
        for (Object* item : tuple->items()) {
            if (!save(item)) return failure;
        }
        if (is_remembered(tuple)) {  // It holds itself, so it has been built already.
            if (is_short || protocol_ == 0) {
                for (std::size_t count = tuple->size + !is_short; count > 0; --count) put(Opcode::Pop);
            } else {
                put(Opcode::PopMark);
            }
            return recall(tuple);
        }
        put(is_short ? static_cast<Opcode>(static_cast<int>(Opcode::Single) + tuple->size - 1) : Opcode::Tuple);
        return remember(tuple);
    }

    // Writes what an iterator gives, in batches where the protocol has them. `single` is Stop if there is no such form.
    template <class Next, class Save>
    Status save_batches(Opcode single, Opcode several, Next next_item, Save save_item) {
        for (Ref<> item = next_item(); item;) {
            Ref<> following = next_item();
            if (exception_pending()) return failure;
            const bool is_alone = single != Opcode::Stop && (protocol_ == 0 || !following);
            if (!is_alone) put(Opcode::Mark);
            for (std::size_t count = 0; item && count < (is_alone ? 1 : batch_size); ++count) {
                if (!save_item(item.get())) return failure;
                item = count == 0 ? std::exchange(following, nullptr) : next_item();
            }
            put(is_alone ? single : several);
        }
        return Status(!exception_pending());
    }

    Status save_items(Object* iterator, Opcode single = Opcode::Append, Opcode several = Opcode::Appends) {
        return save_batches(
            single, several, [&] { return next_inline(iterator); }, [&](Object* item) { return save(item); });
    }
    Status save_pairs(Object* iterator) {
        return save_batches(
            Opcode::SetItem, Opcode::SetItems, [&] { return next(iterator); },
            [&](Object* item) -> Status {
                const Tuple* pair = as<Tuple>(item);
                if (pair == nullptr || pair->size != 2)
                    return raise(TypeError, "dict items iterator must return 2-tuples");
                return save(pair->at(0)) ? save(pair->at(1)) : failure;
            });
    }

    Status save_container(Object* value) {
        const Dict* dict = as<Dict>(value);
        if (protocol_ == 0) put(Opcode::Mark);
        put(dict != nullptr ? (protocol_ == 0 ? Opcode::Dict : Opcode::EmptyDict)
                            : (protocol_ == 0 ? Opcode::List : Opcode::EmptyList));
        if (!remember(value)) return failure;
        if (dict == nullptr) return save_items(iterate(value).get());
        const std::size_t size = dict->size;
        std::size_t position = 0;
        const auto next_pair = [&]() -> Ref<> {
            if (dict->size != size) return raise(RuntimeError, "dictionary changed size during iteration");
            const Dict::Entry* entry = as<Dict>(value)->next_entry(position);
            return entry != nullptr ? Tuple::of({entry->key, entry->value}) : nullptr;
        };
        return save_batches(Opcode::SetItem, Opcode::SetItems, next_pair, [&](Object* pair) {
            return save(as<Tuple>(pair)->at(0)) ? save(as<Tuple>(pair)->at(1)) : failure;
        });
    }

    Status save_set(Object* value) {
        if (protocol_ < 4) return save_recipe(value, tuple_of(value->type(), tuple_of(to_list(value))));
        put(is<Set>(value) ? Opcode::EmptySet : Opcode::Mark);
        if (is<Set>(value))
            return remember(value) ? save_items(iterate(value).get(), Opcode::Stop, Opcode::AddItems) : failure;
        return save_all(value) ? (put(Opcode::FrozenSet), remember_built(value)) : failure;
    }

    // ---- Objects that say how they are rebuilt ----

    Status save_global(Object* value, Object* given_name) {
        for (Object* lone : {none(), ellipsis(), not_implemented()}) {
            if (value == lone->type()) return save_recipe(value, tuple_of(type_for(Type::spec), tuple_of(lone)));
        }
        const Ref<> found =
            call_support("locate", {value, given_name, boolean(settings_->fixes_imports), pickling_error.type()});
        if (!found) return failure;
        const Tuple* place = as<Tuple>(found);
        if (place == nullptr || place->size != 3 || !is<Str>(place->at(0)) || !is<Str>(place->at(1)))
            return pickling_error("Can't pickle {}: its module and name must be strings", Repr{value});
        if (const LongObject* code = as<LongObject>(place->at(2)); code != nullptr && protocol_ >= 2) {
            return code->word <= 0xFF     ? put(Opcode::Extension1, code->word, 1)
                   : code->word <= 0xFFFF ? put(Opcode::Extension2, code->word, 2)
                                          : put(Opcode::Extension4, code->word, 4),
                   success;
        }
        if (protocol_ >= 4)
            return save(place->at(0)) && save(place->at(1)) ? (put(Opcode::Global), remember(value)) : failure;
        Str* module = as<Str>(place->at(0));
        Str* path = as<Str>(place->at(1));
        if (protocol_ >= 3 && !(encode(module) && encode(path))) return failure;
        if (protocol_ < 3 && !(module->is_ascii() && path->is_ascii()))
            return pickling_error("can't pickle global identifier '{}.{}' using pickle protocol {}", module, path,
                                  protocol_);
        return save_path(module->view(), path->view()) ? remember(value) : failure;
    }

    // Before protocol 4, a name with dots is a call of getattr().
    Status save_path(std::string_view module, std::string_view path) {
        const std::size_t dot = path.rfind('.');
        if (dot == path.npos) return put_line(Opcode::GlobalText, format_text("{}\n{}", module, path));
        if (!check_stack() || !save_new(import_name("builtins", "getattr"))) return failure;
        put(Opcode::Mark);
        if (!save_path(module, path.substr(0, dot)) || !save_new(Str::make(path.substr(dot + 1)))) return failure;
        return put(Opcode::Tuple), put(Opcode::Reduce), success;
    }

    Status save_other(Object* value) {
        Ref<> recipe = override_ ? call(override_, {value}) : Ref<>(not_implemented());
        if (recipe.get() == not_implemented()) {
            if (value->type() == type_for(Type::spec) || value->kind == Kind::Function)
                return save_global(value, none());
            if (!table_ && !(table_ = import_name("copyreg", "dispatch_table"))) return failure;
            const Ref<> reducer = table_->kind == Kind::Dict ? Ref<>(*as<Dict>(table_)->find(value->type()))
                                                             : get_item(table_, value->type());
            if (exception_pending() && !catch_exception(KeyError)) return failure;
            if (!reducer && is<Type>(value)) return save_global(value, none());
            recipe =
                reducer ? call(reducer, {value}) : call_method(value, "__reduce_ex__", {LongObject::cached(protocol_)});
        }
        if (!recipe || is<Str>(recipe)) return recipe ? save_global(value, recipe) : failure;
        return is<Tuple>(recipe) ? save_recipe(value, as<Tuple>(recipe))
                                 : pickling_error("__reduce__ must return a string or tuple");
    }

    Status save_call(Object* value, Object* callable, Tuple* arguments) {
        const Ref<> name = protocol_ >= 2 ? find_attribute(callable, objects::name(Name::name_)) : nullptr;
        if (exception_pending()) return failure;
        const std::string_view title = name && is<Str>(name) ? as<Str>(name)->view() : "";
        if (title != "__newobj__" && title != "__newobj_ex__")
            return save(callable) && save(arguments) ? (put(Opcode::Reduce), success) : failure;
        if (arguments->size == 0 || !is<Type>(arguments->at(0)))
            return pickling_error("args[0] from {} args is not a type", title);
        Object* type = arguments->at(0);
        if (type != value->type() && get_attribute(value, objects::name(Name::class_)).get() != type)
            return exception_pending() ? failure : pickling_error("args[0] from {} args has the wrong class", title);
        if (title == "__newobj__")
            return save(type) && save_new(Tuple::make(arguments->items().subspan(1)))
                       ? (put(Opcode::NewObject), success)
                       : failure;
        if (arguments->size != 3 || !is<Tuple>(arguments->at(1)) || !is<Dict>(arguments->at(2)))
            return pickling_error("the arguments of __newobj_ex__ must be a class, a tuple and a dict");
        if (protocol_ >= 4) return save_all(arguments) ? (put(Opcode::NewObjectWithKeywords), success) : failure;
        const Ref<> partial = import_name("functools", "partial");
        const Ref<Tuple> start = partial ? tuple_of(get_attribute(type, "__new__"), type) : nullptr;
        if (!start) return failure;
        const Ref<List> parts = List::make(start->items());
        parts->append_all(as<Tuple>(arguments->at(1))->items());
        return save_new(call_unpacked(partial, parts->items(), as<Dict>(arguments->at(2)))) &&
                       save(context().empty_tuple)
                   ? (put(Opcode::Reduce), success)
                   : failure;
    }

    // What __reduce__ gives: a callable, its arguments, and perhaps a state, items, pairs and a setter of the state.
    Status save_recipe(Object* value, const Ref<Tuple>& recipe) {
        if (!recipe) return failure;
        if (recipe->size < 2 || recipe->size > 6)
            return pickling_error("tuple returned by __reduce__ must contain 2 through 6 elements");
        const auto part = [&](std::size_t index) {
            return index < recipe->size && !is_none(recipe->at(index)) ? recipe->at(index) : nullptr;
        };
        Object *state = part(2), *items = part(3), *pairs = part(4), *setter = part(5);
        if (!is_callable(recipe->at(0)))
            return pickling_error("first item of the tuple returned by __reduce__ must be callable");
        if (!is<Tuple>(recipe->at(1)))
            return pickling_error("second item of the tuple returned by __reduce__ must be a tuple");
        for (Object* iterator : {items, pairs}) {
            if (iterator != nullptr && iterator->type()->slots.next == nullptr)
                return pickling_error("the items in the tuple returned by __reduce__ must be an iterator, not {}",
                                      type_name(iterator));
        }
        if (setter != nullptr && !is_callable(setter))
            return pickling_error("sixth element of the tuple returned by __reduce__ must be a function, not {}",
                                  type_name(setter));
        if (!save_call(value, recipe->at(0), as<Tuple>(recipe->at(1))) || !remember_built(value) ||
            (items != nullptr && !save_items(items)) || (pairs != nullptr && !save_pairs(pairs)))
            return failure;
        if (state == nullptr) return success;
        if (setter == nullptr) return save(state) ? (put(Opcode::Build), success) : failure;
        return save(setter) && save(value) && save(state)
                   ? (put(Opcode::Pair), put(Opcode::Reduce), put(Opcode::Pop), success)
                   : failure;
    }

    Pickler* settings_;
    const int protocol_;
    const Object* buffer_type_ = buffer_type();
    Ref<> write_, persistent_id_, override_, table_;
    Text output_;
    std::size_t frame_start_ = 0;
};

}  // namespace

Ref<> write_pickle(Pickler* settings, Object* value) { return Writer(settings).run(value); }

}  // namespace longhand::modules::pickle
