// Asking a handler in the registry what to do about text that a codec cannot convert.
#pragma once

#include "objects/codecs/codecs.hpp"
#include "objects/exceptions/exception.hpp"

namespace longhand::objects {

// One exception serves all the faults of a conversion, since each holds the whole input.
class Recovery {
protected:
    Recovery(std::string_view encoding, std::string_view errors) : encoding_(encoding), errors_(errors) {}

    Status describe(ErrorKind kind, Object* input, std::size_t start, std::size_t end, std::string_view reason);
    // The handler's replacement and position, unchecked.
    Ref<Tuple> ask(const char* complaint);
    static Status resolve(Object* given, std::size_t length, std::size_t& position);

    std::string_view encoding_, errors_;
    Ref<ExceptionObject> exception_;
};

class DecodeRecovery : Recovery {
public:
    DecodeRecovery(std::string_view encoding, std::string_view errors) : Recovery(encoding, errors) {}

    // Deals with the bytes from `position` to `end`, and moves `position`. A handler may change the input, so `bytes`
    // is then made to look at a copy, which lives as long as this does.
    Status operator()(std::string_view& bytes, std::size_t& position, std::size_t end, std::string_view reason,
                      Text& output);

private:
    Ref<> input_;
};

class EncodeRecovery : Recovery {
public:
    EncodeRecovery(std::string_view encoding, std::string_view errors) : Recovery(encoding, errors) {}

    // A str or a bytes to put for the characters from `index` to `end`. It moves `index`.
    Ref<> operator()(Str* text, std::size_t& index, std::size_t end, std::string_view reason);
    // For a replacement that cannot be encoded either.
    Failure reject() const { return raise_object(exception_); }
};

}  // namespace longhand::objects
