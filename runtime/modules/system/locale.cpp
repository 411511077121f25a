#include "runtime/modules/system/locale.hpp"

#include <cwchar>

#include "objects/unicode/utf8.hpp"

namespace longhand::modules::os {

platform::LocaleHandle Locale::get() const { return chosen != nullptr ? chosen : platform::plain_locale(); }

void Locale::replace(platform::LocaleHandle fresh) {
    if (platform::LocaleHandle old = std::exchange(chosen, fresh)) platform::free_locale(old);
}

Ref<Str> Locale::decode(std::string_view bytes) const {
    if (chosen == nullptr) return decode_name(bytes);
    constexpr char32_t escapes = 0xdc00;
    const UsingLocale active(chosen);
    Text text;
    for (std::mbstate_t state = {}; !bytes.empty();) {
        wchar_t character = 0;
        const std::size_t size = std::mbrtowc(&character, bytes.data(), bytes.size(), &state);
        const bool is_valid =
            size != 0 && size <= bytes.size() && static_cast<char32_t>(character) <= unicode::max_code_point;
        unicode::append_utf8(text, is_valid ? character : escapes + static_cast<unsigned char>(bytes[0]));
        bytes.remove_prefix(is_valid ? size : 1);
        if (!is_valid) state = {};
    }
    return Str::make(text);
}

namespace {

void release(Locale* self) { self->replace(nullptr); }

}  // namespace

constinit const TypeSpec Locale::spec = {
    .name = "locale", .storage = storage_of<Locale>, .slots = {.finalize = slot<release>}};

}  // namespace longhand::modules::os
