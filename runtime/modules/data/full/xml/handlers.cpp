// From Expat's events to a script's handlers.
#if __has_include(<expat.h>)
#include "objects/codecs/codecs.hpp"
#include "objects/list/list.hpp"
#include "objects/str/search.hpp"
#include "objects/unicode/utf8.hpp"
#include "runtime/modules/data/full/xml/parser.hpp"

namespace longhand::modules::xml {

namespace {

using enum Event;

Ref<>& handler_of(Parser* parser, Event event) { return parser->handlers[static_cast<int>(event)]; }

// Runs `Status action(Parser*)` for the library, and says whether it succeeded.
template <class Action>
bool guard(void* data, Action action) noexcept {
    auto* parser = static_cast<Parser*>(data);
    if (parser->has_failed) return false;
    try {
        context().tick();
        if (action(parser)) return true;
    } catch (...) {
        parser->thrown = std::current_exception();
    }
    parser->has_failed = true;
    expat().XML_StopParser(parser->handle, XML_FALSE);
    return false;
}

// Calls the handler with what `Ref<Tuple> make_arguments(Parser*)` gives. An `answer` gets its result.
template <class Make>
void announce(void* data, Event event, Make make_arguments, int* answer = nullptr) {
    guard(data, [&](Parser* parser) -> Status {
        const Ref<Tuple> arguments = parser->flush() ? make_arguments(parser) : nullptr;
        const Ref<> handler = handler_of(parser, event);
        if (!arguments || !handler) return Status(static_cast<bool>(arguments));
        const Ref<> result = call(handler, Arguments{arguments->items().data(), arguments->size});
        if (!result || answer == nullptr) return Status(static_cast<bool>(result));
        const Maybe<std::int64_t> number = to_word(result);
        *answer = *number != 0;
        return Status(!number.failed());
    });
}

// SetBase() and the separator of namespaces can put any bytes into what the library passes.
Ref<> text_of(std::string_view bytes) { return decode(bytes, Encoding::utf8); }
Ref<> text_or_none(const char* text) { return text != nullptr ? text_of(text) : Ref<>(none()); }

Ref<> argument(Parser*, int number) { return to_object(number); }
Ref<> argument(Parser* parser, const char* title) {
    Ref<> text = text_or_none(title);
    if (!text || is_none(text) || !parser->names) return text;
    if (Object* known = parser->names->get_name(as<Str>(text))) return known;
    parser->names->set_name(as<Str>(text), text);
    return text;
}

Ref<> model_of(const XML_Content& model) {
    if (!check_stack()) return failure;
    const Ref<Tuple> children = Tuple::allocate(model.numchildren);
    for (std::size_t index = 0; index < children->size; ++index) {
        if (!(children->item(index) = model_of(model.children[index]))) return failure;
    }
    return tuple_of(int{model.type}, int{model.quant}, text_or_none(model.name), children);
}

Ref<> attributes_of(Parser* parser, const char** pairs) {
    std::size_t count =
        parser->options.omits_defaults ? expat().XML_GetSpecifiedAttributeCount(parser->handle) : SIZE_MAX;
    const Ref<List> listed = parser->options.lists_attributes ? List::make() : nullptr;
    const Ref<Dict> named = listed ? nullptr : Dict::make();
    for (; count != 0 && *pairs != nullptr; count -= 2, pairs += 2) {
        const Ref<> key = argument(parser, pairs[0]), value = key ? text_of(pairs[1]) : nullptr;
        if (!value || (named && !named->set(key, value))) return failure;
        if (listed) listed->append(key), listed->append(value);
    }
    return listed ? Ref<>(listed) : Ref<>(named);
}

Status pass_text(Parser* parser, std::string_view bytes) {
    const Ref<> handler = handler_of(parser, CharacterDataHandler), text = text_of(bytes);
    return Status(text && (!handler || call(handler, {text})));
}

// Most events have only names and numbers.
template <Event event, class... Parameters>
void on_event(void* data, Parameters... values) {
    announce(data, event, [&]([[maybe_unused]] Parser* parser) -> Ref<Tuple> {
        if constexpr (sizeof...(values) == 0) {
            return context().empty_tuple;
        } else {
            return tuple_of(argument(parser, values)...);
        }
    });
}

void on_comment(void* data, const char* text) {
    announce(data, CommentHandler, [&](Parser*) { return tuple_of(text_of(text)); });
}

void on_start(void* data, const char* title, const char** pairs) {
    announce(data, StartElementHandler, [&](Parser* parser) {
        const Ref<> element = argument(parser, title);
        return element ? tuple_of(element, attributes_of(parser, pairs)) : nullptr;
    });
}

void on_text(void* data, const char* text, int size) {
    guard(data, [&](Parser* parser) -> Status {
        if (static_cast<std::int64_t>(parser->gathered.size()) + size > parser->options.most_gathered &&
            !parser->flush())
            return failure;
        if (!parser->options.gathers_text || size > parser->options.most_gathered)
            return pass_text(parser, {text, static_cast<std::size_t>(size)});
        parser->gathered.append(text, size);
        return success;
    });
}

bool count_entity(void* data) {
    return guard(data, [](Parser* parser) { return parser->check_room_for_entities(1); });
}

template <Event event>
void on_other_text(void* data, const char* text, int size) {
    const std::string_view bytes(text, size);
    if (bytes == "<!ENTITY" && !count_entity(data)) return;
    announce(data, event, [&](Parser*) { return tuple_of(text_of(bytes)); });
}

void on_element_declared(void* data, const char* title, XML_Content* model) {
    announce(data, ElementDeclHandler,
             [&](Parser* parser) { return tuple_of(argument(parser, title), model_of(*model)); });
    expat().XML_FreeContentModel(static_cast<Parser*>(data)->handle, model);
}

void on_entity_declared(void* data, const char* title, int is_parameter, const char* value, int size, const char* base,
                        const char* system, const char* known_as, const char* notation) {
    const bool may_nest = value != nullptr && std::string_view(value, size).find_first_of("&%") != not_found;
    if ((may_nest && !count_entity(data)) || !handler_of(static_cast<Parser*>(data), EntityDeclHandler)) return;
    announce(data, EntityDeclHandler, [&](Parser* parser) {
        return tuple_of(argument(parser, title), is_parameter,
                        value != nullptr ? text_of({value, static_cast<std::size_t>(size)}) : Ref<>(none()),
                        argument(parser, base), argument(parser, system), argument(parser, known_as),
                        argument(parser, notation));
    });
}

int on_external_entity(XML_Parser handle, const char* setting, const char* base, const char* system,
                       const char* known_as) {
    int answer = 0;
    announce(
        XML_GetUserData(handle), ExternalEntityRefHandler,
        [&](Parser* parser) {
            return tuple_of(text_or_none(setting), argument(parser, base), argument(parser, system),
                            argument(parser, known_as));
        },
        &answer);
    return answer;
}

int on_not_standalone(void* data) {
    int answer = 0;
    announce(
        data, NotStandaloneHandler, [](Parser*) { return context().empty_tuple; }, &answer);
    return answer;
}

// The events that on_event() cannot serve.
template <Event event>
constexpr auto special = nullptr;
template <>
constexpr auto special<CommentHandler> = on_comment;
template <>
constexpr auto special<StartElementHandler> = on_start;
template <>
constexpr auto special<CharacterDataHandler> = on_text;
template <>
constexpr auto special<DefaultHandler> = on_other_text<DefaultHandler>;
template <>
constexpr auto special<DefaultHandlerExpand> = on_other_text<DefaultHandlerExpand>;
template <>
constexpr auto special<ElementDeclHandler> = on_element_declared;
template <>
constexpr auto special<EntityDeclHandler> = on_entity_declared;
template <>
constexpr auto special<ExternalEntityRefHandler> = on_external_entity;
template <>
constexpr auto special<NotStandaloneHandler> = on_not_standalone;

// The library may call a function again without looking whether it is still there, so none leaves while it runs.
template <Event event, class Callback>
void install(void (*set)(XML_Parser, Callback), Parser* parser, bool is_wanted) {
    if (!is_wanted) {
        if (!parser->is_parsing) set(parser->handle, nullptr);
    } else if constexpr (std::is_null_pointer_v<decltype(special<event>)>) {
        set(parser->handle, on_event<event>);
    } else {
        set(parser->handle, special<event>);
    }
}

}  // namespace

Status Parser::flush() { return gathered.empty() ? success : pass_text(this, std::exchange(gathered, {})); }

Status Parser::check_room_for_entities(std::size_t added) {
    constexpr std::ptrdiff_t stack_for_each = 1024;  // Debian's build of 2.5 takes less than half of this.
    if (const XML_Expat_Version version = expat().XML_ExpatVersionInfo(); version.major > 2 || version.minor >= 7)
        return success;
    Parser* outermost = this;
    while (outermost->parent) outermost = outermost->parent;
    const auto count = static_cast<std::ptrdiff_t>(outermost->nesting_entities += added);
    const auto room = static_cast<const char*>(__builtin_frame_address(0)) - context().stack_limit;
    return count <= room / stack_for_each ? success : raise(RecursionError, "too many entities for this Expat");
}

// A handler for declarations would keep them from the default one, so that one does the counting if there is one.
void watch_entities(Parser* parser) {
    install<EntityDeclHandler>(expat().set_EntityDeclHandler, parser,
                               handler_of(parser, EntityDeclHandler) || !parser->options.has_default_handler);
}

Status set_handler(Parser* parser, Event event, Object* handler) {
    if (event == CharacterDataHandler && !parser->flush()) return failure;
    switch (event) {
#define LONGHAND_INSTALL(name) \
    case name: install<name>(expat().set_##name, parser, handler != nullptr); break;
        LONGHAND_XML_HANDLERS(LONGHAND_INSTALL)
#undef LONGHAND_INSTALL
    case count: return success;
    }
    if (event == DefaultHandler || event == DefaultHandlerExpand)
        parser->options.has_default_handler = handler != nullptr;
    // The old handler's finalizer may parse.
    const Ref<> former = std::exchange(handler_of(parser, event), handler);
    watch_entities(parser);
    return success;
}

// Any codec of Python's will do that has a character for each byte.
int describe_encoding(void* data, const char* title, XML_Encoding* encoding) {
    return guard(data, [&](Parser*) -> Status {
        Text bytes;
        for (int byte = 0; byte < 256; ++byte) bytes += static_cast<char>(byte);
        const Ref<Str> text = decode(bytes, title, "replace");
        if (!text) return failure;
        if (text->length != bytes.size()) return raise(ValueError, "multi-byte encodings are not supported");
        for (std::size_t position = 0; int& entry : encoding->map) {
            const char32_t code = unicode::next_code_point(text->view(), position);
            entry = code == 0xFFFD ? -1 : static_cast<int>(code);
        }
        return success;
    });
}

}  // namespace longhand::modules::xml

#endif
