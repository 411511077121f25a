// `_io`: files and streams, in three layers.
//
//   TextIOWrapper       text: encoding and line ends           text.hpp, over the codecs of coding.hpp
//   Buffered...         bytes, in few large transfers          buffered.hpp
//   FileIO              a descriptor, or a host's function     file.hpp
//
// Any layer may be an object written in Python, so each talks to the next by calling its methods. Where the next is
// exactly ours and nobody has patched it, a short cut goes straight to its C++ function or its buffer.
//
// Only the outermost layer closes itself when it dies. The collector and a program's end finalize in no fixed order,
// and a file that closed before its wrapper had flushed would lose data.
#pragma once

#include "runtime/modules/system/calls.hpp"

namespace longhand::modules::io {

using namespace os;

inline constexpr std::int64_t default_buffer_size = 8192;
inline constexpr std::size_t nowhere = std::string_view::npos;

// _IOBase, and the start of every other stream.
struct Stream : Object {
    static const TypeSpec spec;

    void visit(Visitor&) {}

    bool is_closed = false;      // The layers that wrap another ask that one instead.
    bool is_standard = false;    // A part of sys.stdin, stdout or stderr, which stays open for the last finalizer.
    bool is_finalizing = false;  // Nobody has closed it, and it is dying.
    std::uint32_t wrappers = 0;
};

// The hold that a layer has on the next.
class Inner {
public:
    ~Inner() { static_cast<void>(take()); }
    void hold(Object* stream);
    Ref<> take();
    void visit(Visitor& visitor) { visitor(stream_); }
    Object* get() const { return stream_; }
    // ValueError if there is none: not yet, or no longer.
    Status check(const char* noun) const { return stream_ ? success : refuse(noun); }

private:
    Failure refuse(const char* noun) const;

    Ref<> stream_;
    bool was_held_ = false;
};

extern const TypeSpec raw_base_spec, buffered_base_spec, text_base_spec;
extern const TypeSpec bytes_io_spec, string_io_spec, reader_writer_pair_spec, newline_decoder_spec;

// Whether none of its methods can have been replaced: the only attribute it may have is the one that open() gives it.
inline bool is_pristine(const Object* stream) {
    const Shape* shape = stream->shape;
    if (shape->type->has(defined_in_python) || shape->uses_dictionary || shape->count > 1) return false;
    return shape->count == 0 || shape->name->view() == "mode" || shape->name->view() == "name";
}

Type* unsupported_operation_type();
Failure raise_unsupported(const char* message);
Failure raise_closed(const char* message = "I/O operation on closed file.");
// The truth of stream.closed, and of what one of its methods gives.
Maybe<bool> ask_closed(Object* stream);
Maybe<bool> ask(Object* stream, std::string_view method);
// ValueError if stream.closed.
Status check_open(Object* stream);
// UnsupportedOperation unless readable(), writable() or seekable() says yes.
Status check_able(Object* stream, std::string_view ability);
// Calls a method again for as long as it raises InterruptedError.
Ref<> call_patiently(Object* stream, std::string_view method, std::initializer_list<Object*> arguments = {});
// A layer closes the next whatever came of its own flush, and raises that afterwards.
Ref<ExceptionObject> flush_for_closing(Object* outer);
Status close_after(Ref<ExceptionObject> first, Object* inner);
// Tells the layer below that `source` is dying unclosed, so that a FileIO can warn.
void pass_on_warning(Object* inner, Object* source);
// " name=..." for a repr(), or nothing if the stream has no such attribute.
Maybe<Text> describe_attribute(Object* stream, const char* key);
Ref<> refuse_pickling(Object* self, Objects);
// For the streams in memory: a copy of __dict__, and the reverse.
Ref<> saved_attributes(Object* stream);
Status restore_attributes(Object* stream, Object* saved);

// A count in which None, like any negative number, means no limit.
struct Limit {
    bool has_value() const { return value >= 0; }
    std::size_t or_all() const { return value >= 0 ? value : SIZE_MAX; }
    std::int64_t value = -1;
};
bool convert(const binding::Source& source, std::size_t position, Limit& limit);

// The built-in open().
Ref<> open_file(Object* given, Optional<Str*> given_mode, Optional<Int> given_size, NoneOr<Str*> encoding,
                NoneOr<Str*> errors, NoneOr<Str*> newline, Optional<bool> closes, NoneOr<Object*> opener);
inline constexpr const char* open_parameters = "file mode buffering encoding errors newline closefd opener";

}  // namespace longhand::modules::io
