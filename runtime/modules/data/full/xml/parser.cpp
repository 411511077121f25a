// The parser's methods and attributes, and the module.
#if __has_include(<expat.h>)
#include "runtime/modules/data/full/xml/parser.hpp"

#include "objects/bytes/buffer.hpp"
#include "objects/bytes/bytes.hpp"
#include "objects/codecs/codecs.hpp"
#include "objects/list/list.hpp"

namespace longhand::modules::xml {

namespace {

constexpr ErrorClass expat_error = {"xml.parsers.expat.ExpatError"};

// The library's strings end at a NUL, and None is a null pointer.
Maybe<const char*> c_string(const NoneOr<Object*>& given, const char* title) {
    if (!given) return static_cast<const char*>(nullptr);
    Str* text = as<Str>(*given);
    if (text == nullptr) return raise(TypeError, "{} must be str or None, not {}", title, type_name(*given));
    if (text->view().find('\0') != std::string_view::npos) return raise(ValueError, "embedded null character");
    return encode(text) ? Maybe<const char*>(text->c_str()) : failure;
}

Ref<Parser> adopt_handle(Ref<Parser> self, XML_Parser handle) {
    if ((self->handle = handle) == nullptr) throw std::bad_alloc();
    expat().XML_SetUserData(handle, self.get());
    expat().XML_SetUnknownEncodingHandler(handle, describe_encoding, self.get());
    watch_entities(self);
    return self;
}

Ref<Parser> create_parser(NoneOr<Object*> given_encoding, NoneOr<Object*> given_separator, Optional<Object*> names) {
    const Maybe<const char*> encoding = c_string(given_encoding, "ParserCreate() argument 'encoding'");
    const Maybe<const char*> separator =
        encoding.failed() ? failure : c_string(given_separator, "ParserCreate() argument 'namespace_separator'");
    if (separator.failed()) return failure;
    if (*separator != nullptr && std::strlen(*separator) > 1)
        return raise(ValueError, "namespace_separator must be at most one character, omitted, or None");
    if (names && !is_none(*names) && !is<Dict>(*names)) return raise(TypeError, "intern must be a dictionary");
    const Ref<Parser> self = make<Parser>();
    self->names = names ? Ref(as<Dict>(*names)) : Dict::make();
    static constexpr XML_Memory_Handling_Suite counted = {allocate_counted, reallocate_counted, release_counted};
    return adopt_handle(self, expat().XML_ParserCreate_MM(*encoding, &counted, *separator));
}

Ref<Parser> create_child(Parser* self, Object* given_setting, NoneOr<Object*> given_encoding) {
    NoneOr<Object*> present;
    if (!is_none(given_setting)) present.emplace() = given_setting;
    const Maybe<const char*> setting = c_string(present, "the context");
    const Maybe<const char*> encoding = setting.failed() ? failure : c_string(given_encoding, "the encoding");
    if (encoding.failed()) return failure;
    const Ref<Parser> child = make<Parser>();
    child->parent = self;
    child->names = self->names;
    child->options = self->options;
    std::ranges::copy(self->handlers, child->handlers);
    return adopt_handle(child, expat().XML_ExternalEntityParserCreate(self->handle, *setting, *encoding));
}

int error_code(Parser* self) { return expat().XML_GetErrorCode(self->handle); }
std::int64_t line_number(Parser* self) {
    return static_cast<std::int64_t>(expat().XML_GetCurrentLineNumber(self->handle));
}
std::int64_t column_number(Parser* self) {
    return static_cast<std::int64_t>(expat().XML_GetCurrentColumnNumber(self->handle));
}
std::int64_t byte_index(Parser* self) { return expat().XML_GetCurrentByteIndex(self->handle); }

Ref<> error_text(std::int64_t code) {
    const char* text = code > 0 && code < 64 ? expat().XML_ErrorString(static_cast<XML_Error>(code)) : nullptr;
    return text != nullptr ? to_object(text) : Ref<>(none());
}

Failure raise_error(Parser* self, int code) {
    if (code == XML_ERROR_NO_MEMORY) throw std::bad_alloc();
    const Ref<Str> problem = str(error_text(code).get());
    const Ref<Str> message = format_text("{}: line {}, column {}", problem, line_number(self), column_number(self));
    const Ref<> error = expat_error.type() != nullptr ? call(expat_error.type(), {message}) : nullptr;
    const bool is_made = error && set_attribute(error, "code", to_object(code).get()) &&
                         set_attribute(error, "offset", to_object(column_number(self)).get()) &&
                         set_attribute(error, "lineno", to_object(line_number(self)).get());
    return is_made ? raise_object(error) : failure;
}

Status feed(Parser* self, std::string_view bytes, bool is_final) {
    constexpr std::size_t piece_size = 1 << 20;
    do {
        context().poll();
        if (self->is_parsing) return raise(RuntimeError, "the parser is already running");
        if (!self->check_room_for_entities()) return failure;
        const std::string_view piece = bytes.substr(0, piece_size);
        bytes.remove_prefix(piece.size());
        self->is_parsing = true;
        const XML_Status status =
            expat().XML_Parse(self->handle, piece.data(), static_cast<int>(piece.size()), is_final && bytes.empty());
        self->is_parsing = false;
        if (self->thrown) self->has_failed = false, std::rethrow_exception(std::exchange(self->thrown, nullptr));
        if (std::exchange(self->has_failed, false)) return failure;
        if (status == XML_STATUS_ERROR) return raise_error(self, error_code(self));
    } while (!bytes.empty());
    return success;
}

Maybe<int> parse(Parser* self, Object* data, Optional<bool> is_final) {
    Ref<> source = data;
    if (is<Str>(data)) {
        if (!(source = encode(as<Str>(data)))) return failure;
        expat().XML_SetEncoding(self->handle, "utf-8");
    }
    Buffer bytes;
    return bytes.open(source) && feed(self, bytes.view(), is_final.value_or(false)) && self->flush() ? Maybe<int>(1)
                                                                                                     : failure;
}

Maybe<int> parse_file(Parser* self, Object* file) {
    constexpr std::int64_t piece_size = 2048;
    const Ref<> read = find_attribute(file, "read");
    if (!read) return exception_pending() ? failure : raise(TypeError, "argument must have 'read' attribute");
    for (;;) {
        const Ref<> piece = call(read, {to_object(piece_size).get()});
        if (!piece) return failure;
        if (!try_bytes_like(piece))
            return raise(TypeError, "read() did not return a bytes object (type={})", type_name(piece));
        Buffer bytes;
        if (!bytes.open(piece) || !feed(self, bytes.view(), bytes.size() == 0)) return failure;
        if (bytes.size() == 0) return self->flush() ? Maybe<int>(1) : failure;
    }
}

Status set_base(Parser* self, Str* base) {
    if (c_string({base}, "the base").failed()) return failure;
    if (expat().XML_SetBase(self->handle, base->c_str()) == XML_STATUS_ERROR) throw std::bad_alloc();
    return success;
}

Ref<> get_base(Parser* self) {
    const char* base = expat().XML_GetBase(self->handle);
    return base != nullptr ? to_object(base) : Ref<>(none());
}

Ref<> input_context(Parser* self) {
    int start = 0, size = 0;
    const char* bytes = self->is_parsing ? expat().XML_GetInputContext(self->handle, &start, &size) : nullptr;
    return bytes != nullptr ? Ref<>(Bytes::make({bytes + start, static_cast<std::size_t>(size - start)}))
                            : Ref<>(none());
}

Maybe<int> set_parameter_parsing(Parser* self, std::int64_t choice) {
    const auto known =
        static_cast<XML_ParamEntityParsing>(std::clamp<std::int64_t>(choice, 0, XML_PARAM_ENTITY_PARSING_ALWAYS));
    return expat().XML_SetParamEntityParsing(self->handle, known);
}

Status use_foreign_dtd(Parser* self, Optional<bool> is_used) {
    const XML_Error code = expat().XML_UseForeignDTD(self->handle, is_used.value_or(true));
    return code == XML_ERROR_NONE ? success : raise_error(self, code);
}

bool defers(Parser* self) { return self->options.defers; }
void set_deferral(Parser* self, bool is_wanted) {
    if (expat().set_deferral != nullptr) expat().set_deferral(self->handle, self->options.defers = is_wanted);
}

Failure reject_deletion() { return raise(RuntimeError, "Cannot delete attribute"); }

template <Event event>
Ref<> get_handler(Parser* self) {
    return or_none(self->handlers[static_cast<int>(event)]);
}
template <Event event>
Status assign_handler(Parser* self, Object* handler) {
    return handler == nullptr ? reject_deletion() : set_handler(self, event, is_none(handler) ? nullptr : handler);
}

template <auto member>
auto get_option(Parser* self) {
    return self->options.*member;
}
template <bool Parser::Options::*member>
Status set_option(Parser* self, Object* given) {
    const Maybe<bool> value = given != nullptr ? is_true(given) : reject_deletion();
    if (value.failed() || (member == &Parser::Options::gathers_text && !*value && !self->flush())) return failure;
    self->options.*member = *value;
    if (member == &Parser::Options::shows_prefixes) expat().XML_SetReturnNSTriplet(self->handle, *value);
    return success;
}
template <bool Parser::Options::*member>
constexpr NativeProperty option(const char* title) {
    return property<get_option<member>, set_option<member>>(title);
}

Status set_buffer_size(Parser* self, Object* given) {
    const Maybe<std::int64_t> size = given == nullptr        ? reject_deletion()
                                     : is<LongObject>(given) ? to_word(given)
                                                             : raise(TypeError, "buffer_size must be an integer");
    if (size.failed()) return failure;
    if (*size <= 0 || *size > INT_MAX) return raise(ValueError, "buffer_size must be from 1 to {}", INT_MAX);
    return std::exchange(self->options.most_gathered, *size) == *size ? success : self->flush();
}
std::size_t buffer_used(Parser* self) { return self->gathered.size(); }

constexpr Native methods[] = {method<create_child>("ExternalEntityParserCreate"),
                              method<get_base>("GetBase"),
                              method<input_context>("GetInputContext"),
                              method<defers>("GetReparseDeferralEnabled"),
                              method<parse>("Parse"),
                              method<parse_file>("ParseFile"),
                              method<set_base>("SetBase"),
                              method<set_parameter_parsing>("SetParamEntityParsing"),
                              method<set_deferral>("SetReparseDeferralEnabled"),
                              method<use_foreign_dtd>("UseForeignDTD")};

constexpr NativeProperty properties[] = {
    property<byte_index>("CurrentByteIndex"),
    property<column_number>("CurrentColumnNumber"),
    property<line_number>("CurrentLineNumber"),
    property<byte_index>("ErrorByteIndex"),
    property<error_code>("ErrorCode"),
    property<column_number>("ErrorColumnNumber"),
    property<line_number>("ErrorLineNumber"),
    property<get_option<&Parser::Options::most_gathered>, set_buffer_size>("buffer_size"),
    option<&Parser::Options::gathers_text>("buffer_text"),
    property<buffer_used>("buffer_used"),
    property<&Parser::names>("intern"),
    option<&Parser::Options::shows_prefixes>("namespace_prefixes"),
    option<&Parser::Options::lists_attributes>("ordered_attributes"),
    option<&Parser::Options::omits_defaults>("specified_attributes"),
#define LONGHAND_PROPERTY(name) property<get_handler<Event::name>, assign_handler<Event::name>>(#name),
    LONGHAND_XML_HANDLERS(LONGHAND_PROPERTY)
#undef LONGHAND_PROPERTY
};

constexpr Native functions[] = {function<error_text>("ErrorString"),
                                function<create_parser>("ParserCreate", "encoding namespace_separator intern")};

Status populate(Module* module) {
    if (!check_library(module, expat().problem()) || !expat_error.add_to(module)) return failure;
    const XML_Expat_Version version = expat().XML_ExpatVersionInfo();
    const Ref<List> features = List::make();
    for (const XML_Feature* feature = expat().XML_GetFeatureList(); feature->name != nullptr; ++feature)
        features->append(tuple_of(feature->name, feature->value));
    module->add("error", expat_error.type());
    module->add("XMLParserType", type_for(Parser::spec));
    module->add("EXPAT_VERSION", to_object(expat().XML_ExpatVersion()));
    module->add("version_info", tuple_of(version.major, version.minor, version.micro));
    module->add("native_encoding", to_object("UTF-8"));
    module->add("features", features);
    const Ref<> constants = import_module("_expat_constants");
    return Status(constants && call_method(constants, "add_to", {module}));
}

}  // namespace

constinit const TypeSpec Parser::spec = {
    .name = "pyexpat.xmlparser", .storage = storage_of<Parser>, .methods = methods, .properties = properties};

}  // namespace longhand::modules::xml

namespace longhand::modules {
extern constinit const objects::ModuleSpec expat_module = {"pyexpat", xml::functions, xml::populate};
}

#else
#include "runtime/modules/data/full/system_library.hpp"

namespace longhand::modules {
extern constinit const objects::ModuleSpec expat_module = {"pyexpat", {}, built_without_library};
}

#endif
