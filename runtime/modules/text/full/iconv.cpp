// `_iconv`: the C library's tables of the East Asian character sets, a character at a time. The codecs that stand on
// them are in runtime/lib/full/_multibyte/.
#include <iconv.h>

#include "objects/bytes/bytes.hpp"
#include "objects/core/native.hpp"
#include "objects/memory/foreign_handle.hpp"
#include "objects/module/module.hpp"
#include "objects/unicode/utf8.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

// A name makes the C library load a file, so a script may not choose it freely.
constexpr std::string_view known_sets[] = {"BIG5",           "BIG5-HKSCS", "CP932",   "EUC-CN", "EUC-JISX0213",
                                           "EUC-JP",         "EUC-KR",     "GB18030", "GBK",    "JOHAB",
                                           "SHIFT_JISX0213", "SJIS",       "UHC"};

class Conversion {
public:
    Conversion(const char* to, const char* from) : handle_(open(to, from), [](void* handle) { iconv_close(handle); }) {}
    bool is_open() const { return handle_.get() != nullptr; }

    // Of a few characters. Empty unless all of them convert exactly.
    Text operator()(std::string_view input) {
        char output[32];
        char *source = const_cast<char*>(input.data()), *target = output;
        std::size_t unread = input.size(), room = sizeof output;
        const bool is_exact = iconv(handle_.get(), &source, &unread, &target, &room) == 0;
        iconv(handle_.get(), nullptr, nullptr, &target, &room);
        return {output, is_exact ? target : output};
    }

private:
    static iconv_t open(const char* to, const char* from) {
        iconv_t handle = iconv_open(to, from);
        return reinterpret_cast<std::intptr_t>(handle) != -1 ? handle : nullptr;
    }

    ForeignHandle handle_;
};

// Between wchar_t and a set there is one step, for which the C library keeps no buffer.
struct Table : Object {
    explicit Table(const char* title) : encoder(title, "WCHAR_T"), decoder("WCHAR_T", title) {}

    Conversion encoder, decoder;
    char counted[1024];  // It stands for the C library's memory.
};

Ref<> new_table(Type* type, Str* title) {
    if (std::ranges::count(known_sets, title->view()) == 0)
        return raise(LookupError, "unknown character set: {}", title);
    Ref<Table> self = make_instance<Table>(type, 0, title->c_str());
    if (self->encoder.is_open() && self->decoder.is_open()) return self;
    return raise(LookupError, "the C library's iconv has no table for {}", title);
}

Ref<Bytes> encode(Table* self, std::string_view text) {
    Vector<wchar_t> codes;
    for (std::size_t position = 0; position < text.size();)
        codes.push_back(static_cast<wchar_t>(unicode::next_code_point(text, position)));
    return Bytes::make(self->encoder({reinterpret_cast<const char*>(codes.data()), codes.size() * sizeof(wchar_t)}));
}

Ref<Str> decode(Table* self, Bytes* bytes) {
    const Text codes = self->decoder(bytes->view());
    Text text;
    for (std::size_t position = 0; position < codes.size(); position += sizeof(char32_t)) {
        char32_t code = 0;
        std::memcpy(&code, codes.data() + position, sizeof code);
        unicode::append_utf8(text, std::min(code, unicode::max_code_point));
    }
    return Str::make(text);
}

constexpr Native methods[] = {method<decode>("decode"), method<encode>("encode")};
constexpr TypeSpec table_spec = {.name = "_iconv.Table",
                                 .storage = storage_of<Table>,
                                 .slots = {.create = constructor<new_table, "Table">},
                                 .methods = methods};

Status populate(Module* module) {
    module->add_type(table_spec);
    return success;
}

}  // namespace

extern constinit const ModuleSpec iconv_module = {"_iconv", {}, populate};

}  // namespace longhand::modules
