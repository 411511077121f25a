// The built-in exception classes, and what some of them add to BaseException.
#include <array>
#include "objects/bytes/bytes.hpp"
#include "objects/core/native.hpp"
#include "objects/core/tables.hpp"
#include "objects/exceptions/exception.hpp"
#include "objects/list/list.hpp"
#include "objects/platform/error_numbers.hpp"
#include "objects/str/text.hpp"
#include "objects/type/attributes.hpp"

namespace longhand::objects {

namespace {

template <Detail which>
Object* get_detail(ExceptionObject* self) {
    return self->detail_or_none(which);
}

template <Detail which>
Status set_detail(ExceptionObject* self, Object* value) {
    self->set_detail(which, value);
    return success;
}

template <Detail which>
constexpr NativeProperty detail(const char* name) {
    return property<get_detail<which>, set_detail<which>>(name);
}

void set_details(ExceptionObject* self, std::initializer_list<Detail> details, Objects values) {
    for (std::size_t index = 0; index < std::min(details.size(), values.size()); ++index) {
        self->set_detail(details.begin()[index], values[index]);
    }
}

Status initialize_stop(ExceptionObject* self, const Arguments& arguments) {
    set_details(self, {Detail::value}, arguments.positional());
    return initialize_exception(self, arguments);
}

Status initialize_exit(ExceptionObject* self, const Arguments& arguments) {
    if (!initialize_stop(self, arguments)) return failure;
    if (arguments.count > 1) self->set_detail(Detail::value, self->arguments);
    return success;
}

Status initialize_named(ExceptionObject* self, Optional<Object*> key, Optional<Object*> second, Objects rest) {
    if (key) self->set_detail(Detail::name, *key);
    if (second) self->set_detail(Detail::object, *second);
    return initialize_exception(self, {rest.data(), rest.size()});
}

Status initialize_name_error(ExceptionObject* self, Optional<Object*> key, Objects rest) {
    return initialize_named(self, key, {}, rest);
}

Status initialize_import_error(ExceptionObject* self, Optional<Object*> key, Optional<Object*> path, Objects rest) {
    self->set_detail(Detail::message, rest.size() == 1 ? rest[0] : none());
    self->set_detail(Detail::name, nullptr);
    self->set_detail(Detail::path, nullptr);
    return initialize_named(self, key, path, rest);
}

Ref<Str> import_error_text(ExceptionObject* self) {
    Object* message = self->detail_or_none(Detail::message);
    return message->kind == Kind::Str ? Ref(as<Str>(message)) : exception_text(self);
}

Ref<Str> key_error_text(ExceptionObject* self) {
    const Ref<Tuple> arguments = self->arguments;
    return arguments->size == 1 ? repr(arguments->at(0)) : exception_text(self);
}

ErrorKind kind_for_errno(std::int64_t number) {
    switch (number) {
    case EAGAIN:
    case EALREADY:
    case EINPROGRESS: return BlockingIOError;
    case ESHUTDOWN:
    case EPIPE: return BrokenPipeError;
    case EACCES:
    case EPERM: return PermissionError;
    case ECHILD: return ChildProcessError;
    case ECONNABORTED: return ConnectionAbortedError;
    case ECONNREFUSED: return ConnectionRefusedError;
    case ECONNRESET: return ConnectionResetError;
    case EEXIST: return FileExistsError;
    case ENOENT: return FileNotFoundError;
    case EINTR: return InterruptedError;
    case EISDIR: return IsADirectoryError;
    case ENOTDIR: return NotADirectoryError;
    case ESRCH: return ProcessLookupError;
    case ETIMEDOUT: return TimeoutError;
    default: return OSError;
    }
}

Ref<> new_os_error(Type* type, const Arguments& arguments) {
    if (type == exception_type(OSError) && arguments.count >= 2 && arguments[0]->kind == Kind::Int) {
        type = exception_type(kind_for_errno(static_cast<LongObject*>(arguments[0])->word));
    }
    return new_exception(type, arguments);
}

Status initialize_os_error(ExceptionObject* self, const Arguments& arguments) {
    if (!initialize_exception(self, arguments)) return failure;
    if (arguments.count < 2 || arguments.count > 5) return success;
    set_details(self, {Detail::error_number, Detail::error_text}, arguments.positional());
    if (arguments.count == 2 || is_none(arguments[2])) return success;
    if (self->type() == exception_type(BlockingIOError) && has_index(arguments[2])) {
        self->set_detail(Detail::written, arguments[2]);
        return success;
    }
    self->set_detail(Detail::filename, arguments[2]);
    if (arguments.count == 5 && !is_none(arguments[4])) self->set_detail(Detail::second_filename, arguments[4]);
    self->arguments = Tuple::make(arguments.positional().first(2));
    return success;
}

Ref<> written_count(ExceptionObject* self) {
    return self->detail(Detail::written) != nullptr ? Ref(self->detail(Detail::written))
                                                    : raise(AttributeError, "characters_written");
}

Status set_written_count(ExceptionObject* self, Object* value) {
    if (value == nullptr ? !written_count(self) : !to_index(value)) return failure;
    self->set_detail(Detail::written, value);
    return success;
}

Ref<Str> detail_text(ExceptionObject* self, Detail which) { return str(Ref<>(self->detail_or_none(which)).get()); }

Ref<Str> os_error_text(ExceptionObject* self) {
    if (self->detail(Detail::filename) == nullptr &&
        (self->detail(Detail::error_number) == nullptr || self->detail(Detail::error_text) == nullptr)) {
        return exception_text(self);
    }
    const Ref<Str> number = detail_text(self, Detail::error_number);
    const Ref<Str> text = number ? detail_text(self, Detail::error_text) : nullptr;
    if (!text) return failure;
    const Ref<> first = self->detail(Detail::filename);
    const Ref<> second = self->detail(Detail::second_filename);
    const char* pattern = !first ? "[Errno {}] {}" : !second ? "[Errno {}] {}: {}" : "[Errno {}] {}: {} -> {}";
    return format_text(pattern, number, text, Repr{first}, Repr{second});
}

Status initialize_syntax_error(ExceptionObject* self, const Arguments& arguments) {
    if (!initialize_exception(self, arguments)) return failure;
    set_details(self, {Detail::message}, arguments.positional());
    if (arguments.count != 2) return success;
    const Ref<Tuple> place = to_tuple(arguments[1]);
    if (!place) return failure;
    if (place->size < 4 || place->size > 6)
        return raise(TypeError, "function takes 4 to 6 arguments ({} given)", place->size);
    if (place->size == 5) return raise(TypeError, "end_offset must be provided when end_lineno is provided");
    using enum Detail;
    set_details(self, {filename, line, offset, text, end_line, end_offset}, place->items());
    return success;
}

Ref<Str> syntax_error_text(ExceptionObject* self) {
    Ref<Str> message = detail_text(self, Detail::message);
    if (!message) return failure;
    Str* filename = as<Str>(self->detail_or_none(Detail::filename));
    Object* line = self->detail_or_none(Detail::line);
    if (filename == nullptr)
        return line->kind == Kind::Int ? format_text("{} (line {})", message, Repr{line}) : message;
    const std::string_view base = filename->view().substr(filename->view().rfind('/') + 1);
    return format_text(line->kind == Kind::Int ? "{} ({}, line {})" : "{} ({})", message, base, Repr{line});
}

Status initialize_translate_error(ExceptionObject* self, Object* object, std::int64_t start, std::int64_t end,
                                  Str* reason) {
    self->set_detail(Detail::object, object);
    self->set_detail(Detail::start, to_object(start).get());
    self->set_detail(Detail::end, to_object(end).get());
    self->set_detail(Detail::reason, reason);
    return success;
}

Status initialize_codec_error(ExceptionObject* self, Str* encoding, Object* object, std::int64_t start,
                              std::int64_t end, Str* reason) {
    self->set_detail(Detail::encoding, encoding);
    if (!self->matches(UnicodeDecodeError) || is<Bytes>(object))
        return initialize_translate_error(self, object, start, end, reason);
    const Maybe<std::string_view> bytes = bytes_like(object);
    return bytes.failed() ? failure : initialize_translate_error(self, Bytes::make(*bytes).get(), start, end, reason);
}

// "byte 0xff" or "character '\xe9'"; empty if there is nothing at that position.
Text describe_unit(Object* object, std::int64_t position) {
    const Ref<> unit = position >= 0 ? get_item(object, to_object(position).get()) : nullptr;
    Text text;
    if (unit && unit->kind == Kind::Int) {
        append_escape(text, static_cast<LongObject*>(unit.get())->word);
        return "byte 0" + text.substr(1);
    }
    if (!unit || !is<Str>(unit) || as<Str>(unit)->length != 1) return static_cast<void>(take_exception()), text;
    std::size_t offset = 0;
    append_escape(text, unicode::next_code_point(as<Str>(unit)->view(), offset));
    return "character '" + text + "'";
}

template <ErrorKind kind>
Ref<Str> unicode_error_text(ExceptionObject* self) {
    const Ref<> object = self->detail(Detail::object);
    if (!object) return context().empty_string;
    const Ref<Str> reason = detail_text(self, Detail::reason);
    const Ref<Str> encoding = reason ? detail_text(self, Detail::encoding) : nullptr;
    const Maybe<std::int64_t> start = encoding ? to_word(Ref<>(self->detail_or_none(Detail::start)).get()) : failure;
    const Maybe<std::int64_t> end = start.failed() ? failure : to_word(Ref<>(self->detail_or_none(Detail::end)).get());
    if (end.failed()) return failure;
    const Ref<Str> action =
        kind == UnicodeTranslateError
            ? Str::make("can't translate")
            : format_text("'{}' codec can't {}", encoding, kind == UnicodeDecodeError ? "decode" : "encode");
    const std::int64_t last = std::max<std::int64_t>(*end, -INT64_MAX) - 1;
    const Text unit = last == *start ? describe_unit(object, *start) : Text();
    if (!unit.empty()) return format_text("{} {} in position {}: {}", action, unit, *start, reason);
    return format_text("{} {} in position {}-{}: {}", action, kind == UnicodeDecodeError ? "bytes" : "characters",
                       *start, last, reason);
}

// The details that were given by keyword travel with the instance's own attributes.
template <ErrorKind kind>
Ref<Tuple> reduce_named(ExceptionObject* self) {
    const Ref<Dict> state = own_dictionary(self)->copy();
    if (Object* title = self->detail(Detail::name)) state->set_name("name", title);
    if (Object* path = kind == ImportError ? self->detail(Detail::path) : nullptr) state->set_name("path", path);
    return state->size != 0 ? tuple_of(self->type(), self->arguments, state) : tuple_of(self->type(), self->arguments);
}

// The file names have been taken out of `args`.
Ref<Tuple> reduce_os_error(ExceptionObject* self) {
    const Ref<List> arguments = List::make(self->arguments->items());
    if (arguments->size == 2 && self->detail(Detail::filename) != nullptr) {
        arguments->append(self->detail(Detail::filename));
        if (Object* second = self->detail(Detail::second_filename))
            arguments->append_all(Tuple::of({none(), second})->items());
    }
    Dict* state = own_dictionary(self);
    const Ref<Tuple> all = Tuple::make(arguments->items());
    return state->size != 0 ? tuple_of(self->type(), all, state) : tuple_of(self->type(), all);
}

template <auto reduce>
constexpr Native reduced_by[] = {method<reduce>("__reduce__")};

Object* always_none(Object*) { return none(); }

constexpr NativeProperty stop_details[] = {detail<Detail::value>("value")};
constexpr NativeProperty exit_details[] = {detail<Detail::value>("code")};
constexpr NativeProperty attribute_details[] = {detail<Detail::name>("name"), detail<Detail::object>("obj")};
constexpr NativeProperty import_details[] = {detail<Detail::name>("name"), detail<Detail::path>("path"),
                                             detail<Detail::message>("msg")};
constexpr NativeProperty os_details[] = {
    detail<Detail::error_number>("errno"), detail<Detail::error_text>("strerror"), detail<Detail::filename>("filename"),
    detail<Detail::second_filename>("filename2"), property<written_count, set_written_count>("characters_written")};
constexpr NativeProperty syntax_details[] = {detail<Detail::message>("msg"),
                                             detail<Detail::filename>("filename"),
                                             detail<Detail::line>("lineno"),
                                             detail<Detail::offset>("offset"),
                                             detail<Detail::text>("text"),
                                             detail<Detail::end_line>("end_lineno"),
                                             detail<Detail::end_offset>("end_offset"),
                                             property<always_none>("print_file_and_line")};
constexpr NativeProperty unicode_details[] = {detail<Detail::encoding>("encoding"), detail<Detail::object>("object"),
                                              detail<Detail::start>("start"), detail<Detail::end>("end"),
                                              detail<Detail::reason>("reason")};

struct Additions {
    Slots slots = {};
    std::span<const NativeProperty> properties = {};
    std::span<const Native> methods = {};
};

constexpr Additions additions_of(ErrorKind kind) {
    constexpr auto codec_error = initializer<initialize_codec_error, "function">;
    switch (kind) {
    case StopIteration: return {{.initialize = slot<initialize_stop>}, stop_details};
    case SystemExit: return {{.initialize = slot<initialize_exit>}, exit_details};
    case KeyError: return {{.str = slot<key_error_text>}};
    case AttributeError:
        return {{.initialize = initializer<initialize_named, "AttributeError", "* name obj">},
                attribute_details,
                reduced_by<reduce_named<AttributeError>>};
    case NameError:
        return {{.initialize = initializer<initialize_name_error, "NameError", "* name">},
                std::span(attribute_details).first(1)};
    case ImportError:
        return {{.initialize = initializer<initialize_import_error, "ImportError", "* name path">,
                 .str = slot<import_error_text>},
                import_details,
                reduced_by<reduce_named<ImportError>>};
    case OSError:
        return {{.create = new_os_error, .initialize = slot<initialize_os_error>, .str = slot<os_error_text>},
                os_details,
                reduced_by<reduce_os_error>};
    case SyntaxError:
        return {{.initialize = slot<initialize_syntax_error>, .str = slot<syntax_error_text>}, syntax_details};
    case UnicodeDecodeError:
        return {{.initialize = codec_error, .str = slot<unicode_error_text<UnicodeDecodeError>>}, unicode_details};
    case UnicodeEncodeError:
        return {{.initialize = codec_error, .str = slot<unicode_error_text<UnicodeEncodeError>>}, unicode_details};
    case UnicodeTranslateError:
        return {{.initialize = initializer<initialize_translate_error, "function">,
                 .str = slot<unicode_error_text<UnicodeTranslateError>>},
                unicode_details};
    default: return {};
    }
}

extern const TypeSpec specs[error_kind_count];

constexpr const TypeSpec* spec_of(ErrorKind kind) {
    return kind == BaseException        ? &ExceptionObject::spec
           : kind == BaseExceptionGroup ? &base_exception_group_spec
                                        : &specs[kind];
}

constinit const TypeSpec specs[error_kind_count] = {
#define LONGHAND_EXCEPTION(kind, parent) \
    {#kind,                              \
     spec_of(parent),                    \
     storage_of<ExceptionObject>,        \
     subclassable,                       \
     additions_of(kind).slots,           \
     additions_of(kind).methods,         \
     additions_of(kind).properties},
    LONGHAND_EXCEPTIONS(LONGHAND_EXCEPTION)
#undef LONGHAND_EXCEPTION
};

}  // namespace

Type* exception_type(ErrorKind kind) {
    Type*& known = context().tables->exception_types[kind];
    if (known == nullptr) known = type_for(*spec_of(kind));
    return known;
}

}  // namespace longhand::objects
