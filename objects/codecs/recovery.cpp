#include "objects/codecs/recovery.hpp"

#include "objects/codecs/handlers.hpp"
#include "objects/core/native.hpp"

namespace longhand::objects {

Status Recovery::describe(ErrorKind kind, Object* input, std::size_t start, std::size_t end, std::string_view reason) {
    if (!exception_) {
        const Ref<Tuple> arguments = tuple_of(encoding_, input, start, end, reason);
        exception_ = static_ref_cast<ExceptionObject>(call_unpacked(exception_type(kind), arguments->items(), nullptr));
        return Status(static_cast<bool>(exception_));
    }
    exception_->set_detail(Detail::start, to_object(start).get());
    exception_->set_detail(Detail::end, to_object(end).get());
    exception_->set_detail(Detail::reason, to_object(reason).get());
    return success;
}

Ref<Tuple> Recovery::ask(const char* complaint) {
    const Ref<> handler = ask_registry("lookup_error", errors_, "unknown error handler name '{}'");
    Ref<> answer = handler ? call(handler, {exception_}) : nullptr;
    if (!answer) return failure;
    const Tuple* pair = as<Tuple>(answer);
    const bool takes_bytes = exception_->matches(UnicodeEncodeError);
    if (pair == nullptr || pair->size != 2 || !(is<Str>(pair->at(0)) || (takes_bytes && is<Bytes>(pair->at(0)))))
        return raise(TypeError, complaint);
    return static_ref_cast<Tuple>(std::move(answer));
}

Status Recovery::resolve(Object* given, std::size_t length, std::size_t& position) {
    const Maybe<std::int64_t> index = to_word(given);
    if (index.failed()) return failure;
    const std::int64_t wanted = *index < 0 ? *index + static_cast<std::int64_t>(length) : *index;
    if (static_cast<std::size_t>(wanted) > length)
        return raise(IndexError, "position {} from error handler out of bounds", wanted);
    position = wanted;
    return success;
}

Status DecodeRecovery::operator()(std::string_view& bytes, std::size_t& position, std::size_t end,
                                  std::string_view reason, Text& output) {
    context().tick();
    if (!input_) input_ = Bytes::make(bytes);
    const Ref<Tuple> answer = describe(UnicodeDecodeError, input_, position, end, reason)
                                  ? ask("decoding error handler must return (str, int) tuple")
                                  : nullptr;
    if (!answer) return failure;
    input_ = exception_->detail_or_none(Detail::object);
    if (!is<Bytes>(input_)) return raise(TypeError, "object attribute must be bytes");
    bytes = as<Bytes>(input_)->view();
    output += as<Str>(answer->at(0))->view();
    return resolve(answer->at(1), bytes.size(), position);
}

Ref<> EncodeRecovery::operator()(Str* text, std::size_t& index, std::size_t end, std::string_view reason) {
    context().tick();
    const Ref<Tuple> answer = describe(UnicodeEncodeError, text, index, end, reason)
                                  ? ask("encoding error handler must return (str/bytes, int) tuple")
                                  : nullptr;
    return answer && resolve(answer->at(1), text->length, index) ? answer->at(0) : nullptr;
}

}  // namespace longhand::objects
