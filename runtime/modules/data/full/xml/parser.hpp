// `pyexpat`, on the system's Expat. The library calls a function in handlers.cpp for each event, which calls the
// script's handler. No exception may pass through C, so a failure stops the parser and is raised when it returns.
#pragma once

#include <expat.h>

#include <exception>

#include "objects/core/native.hpp"
#include "runtime/modules/data/full/system_library.hpp"

// X(Name) for each XML_SetName, whose attribute is Name.
// clang-format off
#define LONGHAND_XML_HANDLERS(X) \
    X(AttlistDeclHandler) X(CharacterDataHandler) X(CommentHandler) X(DefaultHandler) X(DefaultHandlerExpand) \
    X(ElementDeclHandler) X(EndCdataSectionHandler) X(EndDoctypeDeclHandler) X(EndElementHandler) \
    X(EndNamespaceDeclHandler) X(EntityDeclHandler) X(ExternalEntityRefHandler) X(NotStandaloneHandler) \
    X(NotationDeclHandler) X(ProcessingInstructionHandler) X(SkippedEntityHandler) X(StartCdataSectionHandler) \
    X(StartDoctypeDeclHandler) X(StartElementHandler) X(StartNamespaceDeclHandler) X(UnparsedEntityDeclHandler) \
    X(XmlDeclHandler)
// clang-format on

namespace longhand::modules::xml {

using namespace objects;

enum class Event : std::uint8_t {
#define LONGHAND_EVENT(name) name,
    LONGHAND_XML_HANDLERS(LONGHAND_EVENT)
#undef LONGHAND_EVENT
        count
};

struct Library : SharedLibrary {
    Library() : SharedLibrary({"libexpat.so.1", "libexpat.1.dylib"}) {}
#define LONGHAND_SETTER(name) \
    decltype(&::XML_Set##name) set_##name = reinterpret_cast<decltype(&::XML_Set##name)>(find("XML_Set" #name));
    LONGHAND_XML_HANDLERS(LONGHAND_SETTER)
#undef LONGHAND_SETTER
    LONGHAND_SYMBOL(XML_ErrorString);
    LONGHAND_SYMBOL(XML_ExpatVersion);
    LONGHAND_SYMBOL(XML_ExpatVersionInfo);
    LONGHAND_SYMBOL(XML_ExternalEntityParserCreate);
    LONGHAND_SYMBOL(XML_FreeContentModel);
    LONGHAND_SYMBOL(XML_GetBase);
    LONGHAND_SYMBOL(XML_GetCurrentByteIndex);
    LONGHAND_SYMBOL(XML_GetCurrentColumnNumber);
    LONGHAND_SYMBOL(XML_GetCurrentLineNumber);
    LONGHAND_SYMBOL(XML_GetErrorCode);
    LONGHAND_SYMBOL(XML_GetFeatureList);
    LONGHAND_SYMBOL(XML_GetInputContext);
    LONGHAND_SYMBOL(XML_GetSpecifiedAttributeCount);
    LONGHAND_SYMBOL(XML_Parse);
    LONGHAND_SYMBOL(XML_ParserCreate_MM);
    LONGHAND_SYMBOL(XML_ParserFree);
    LONGHAND_SYMBOL(XML_SetBase);
    LONGHAND_SYMBOL(XML_SetEncoding);
    LONGHAND_SYMBOL(XML_SetParamEntityParsing);
    LONGHAND_SYMBOL(XML_SetReturnNSTriplet);
    LONGHAND_SYMBOL(XML_SetUnknownEncodingHandler);
    LONGHAND_SYMBOL(XML_SetUserData);
    LONGHAND_SYMBOL(XML_StopParser);
    LONGHAND_SYMBOL(XML_UseForeignDTD);
    // Null before Expat 2.6.
    using Deferrer = XML_Bool (*)(XML_Parser, XML_Bool);
    Deferrer set_deferral = reinterpret_cast<Deferrer>(find_if_present("XML_SetReparseDeferralEnabled"));
};
inline const Library& expat() { return loaded<Library>(); }

struct Parser : Object {
    static const TypeSpec spec;

    Parser() = default;
    ~Parser() { expat().XML_ParserFree(handle); }
    void visit(Visitor& visitor) {
        for (Ref<>& handler : handlers) visitor(handler);
        visitor(names);
        if (parent) visitor.keep(parent);
    }
    // Passes on the text that has been gathered.
    Status flush();
    // Before 2.7, Expat recurses without a check for each entity that refers to another. So these are counted as they
    // are declared, and it is a RecursionError if the stack could not hold them all.
    Status check_room_for_entities(std::size_t added = 0);

    struct Options {
        bool gathers_text = false, lists_attributes = false, omits_defaults = false, shows_prefixes = false;
        bool has_default_handler = false;
        bool defers = expat().set_deferral != nullptr;
        std::int64_t most_gathered = 8192;
    };

    XML_Parser handle = nullptr;
    Ref<Parser> parent;  // The parser of an external entity uses its memory.
    Ref<> handlers[static_cast<int>(Event::count)];
    Ref<Dict> names;  // Equal names share one str. May be null.
    Options options;
    Text gathered;
    std::size_t nesting_entities = 0;  // Only the outermost parser counts.
    bool is_parsing = false, has_failed = false;
    std::exception_ptr thrown;
};

// A null handler removes one.
Status set_handler(Parser* parser, Event event, Object* handler);
// Has the declarations of entities reported, in a way that the script cannot see.
void watch_entities(Parser* parser);
int describe_encoding(void* unused, const char* title, XML_Encoding* encoding);

}  // namespace longhand::modules::xml
