// `_locale`, over the interpreter's own locale.
#include "runtime/modules/system/locale.hpp"

#include <langinfo.h>

#include <climits>
#include <cwchar>

#include "objects/list/list.hpp"
#include "objects/module/state.hpp"
#include "objects/str/format_spec.hpp"
#include "objects/str/text.hpp"

namespace longhand::modules {

using namespace os;

namespace {

constexpr Constant categories[] = {NAMED(LC_CTYPE),   NAMED(LC_NUMERIC),  NAMED(LC_TIME),
                                   NAMED(LC_COLLATE), NAMED(LC_MONETARY), NAMED(LC_MESSAGES)};

const char* item_of(nl_item item) { return nl_langinfo_l(item, state_of<Locale>().get()); }
Ref<Str> text_of(nl_item item) { return state_of<Locale>().decode(item_of(item)); }
Failure refuse(const char* message) { return raise_from("_locale", "Error", {to_object(message).get()}); }

// For LC_ALL it is one name if they all agree, and otherwise a list that setlocale() takes back.
Ref<Str> name_of(int category) {
    if (category != LC_ALL) return text_of(_NL_LOCALE_NAME(category));
    const std::string_view first = item_of(_NL_LOCALE_NAME(LC_CTYPE));
    Text all;
    bool agree = true;
    for (const Constant& part : categories) {
        agree = agree && first == item_of(_NL_LOCALE_NAME(part.value));
        all.append(all.empty() ? "" : ";").append(part.name).append("=").append(item_of(_NL_LOCALE_NAME(part.value)));
    }
    return decode_name(agree ? first : all);
}

Ref<Str> set_locale(Int category, NoneOr<Str*> given) {
    if (category != LC_ALL && std::ranges::count(categories, category.value, &Constant::value) == 0)
        return refuse("locale query failed");
    if (!given) return name_of(category);
    Path title;
    if (!title.assign(*given)) return failure;
    // The empty name asks the environment, and a path would read any file.
    if ((*given)->view().find('/') != std::string_view::npos && !require(Power::files)) return failure;
    const char* wanted = (*given)->size == 0 && !is_granted(Power::environment) ? "C" : title.c_str();
    int mask = 0;
    for (const Constant& part : categories) mask |= category == LC_ALL || category == part.value ? 1 << part.value : 0;
    Locale& locale = state_of<Locale>();
    const locale_t base = duplocale(locale.get());
    if (base == nullptr) throw std::bad_alloc();
    const locale_t fresh = newlocale(mask, wanted, base);
    if (fresh == nullptr) return freelocale(base), refuse("unsupported locale setting");
    locale.replace(fresh);
    const Ref<Tuple> numeric = tuple_of(Bytes::make(item_of(GROUPING)), text_of(THOUSEP), text_of(RADIXCHAR));
    kept(numeric_locale_key) = numeric;
    return name_of(category);
}

Ref<Dict> conventions() {
    constexpr Constant texts[] = {{"decimal_point", RADIXCHAR},
                                  {"thousands_sep", THOUSEP},
                                  {"int_curr_symbol", INT_CURR_SYMBOL},
                                  {"currency_symbol", CURRENCY_SYMBOL},
                                  {"mon_decimal_point", MON_DECIMAL_POINT},
                                  {"mon_thousands_sep", MON_THOUSANDS_SEP},
                                  {"positive_sign", POSITIVE_SIGN},
                                  {"negative_sign", NEGATIVE_SIGN}};
    constexpr Constant numbers[] = {{"int_frac_digits", INT_FRAC_DIGITS}, {"frac_digits", FRAC_DIGITS},
                                    {"p_cs_precedes", P_CS_PRECEDES},     {"p_sep_by_space", P_SEP_BY_SPACE},
                                    {"n_cs_precedes", N_CS_PRECEDES},     {"n_sep_by_space", N_SEP_BY_SPACE},
                                    {"p_sign_posn", P_SIGN_POSN},         {"n_sign_posn", N_SIGN_POSN}};
    const auto small_number = [](char byte) { return byte == '\377' ? CHAR_MAX : int{byte}; };
    Ref<Dict> result = Dict::make();
    for (const Constant& field : texts) result->set_name(field.name, text_of(field.value));
    for (const Constant& field : numbers) result->set_name(field.name, to_object(small_number(*item_of(field.value))));
    for (const Constant& field : {Constant{"grouping", GROUPING}, {"mon_grouping", MON_GROUPING}}) {
        const Ref<List> sizes = List::make();
        const char* size = item_of(field.value);
        for (bool has_more = *size != '\0' && small_number(*size) != CHAR_MAX; has_more; ++size) {
            sizes->append(to_object(small_number(*size)));
            has_more = *size != '\0' && small_number(*size) != CHAR_MAX;
        }
        result->set_name(field.name, sizes);
    }
    return result;
}

Maybe<Vector<wchar_t>> widen(Str* text) {
    if (text->view().find('\0') != std::string_view::npos) return raise(ValueError, "embedded null character");
    Vector<wchar_t> wide;
    for (std::size_t position = 0; position < text->size;)
        wide.push_back(unicode::next_code_point(text->view(), position));
    wide.push_back(0);
    return wide;
}

Maybe<int> collate(Str* left, Str* right) {
    const auto first = widen(left), second = first.failed() ? failure : widen(right);
    return second.failed() ? failure : Maybe<int>(wcscoll_l(first->data(), second->data(), state_of<Locale>().get()));
}

Ref<Str> sorting_key(Str* text) {
    const Maybe<Vector<wchar_t>> wide = widen(text);
    if (wide.failed()) return failure;
    const locale_t locale = state_of<Locale>().get();
    Vector<wchar_t> weights(wcsxfrm_l(nullptr, wide->data(), 0, locale) + 1);
    weights.resize(wcsxfrm_l(weights.data(), wide->data(), weights.size(), locale));
    Text key;
    for (const wchar_t weight : weights) unicode::append_utf8(key, std::min<char32_t>(weight, unicode::max_code_point));
    return Str::make(key);
}

// clang-format off
constexpr Constant items[] = {
    NAMED(CODESET), NAMED(D_T_FMT), NAMED(D_FMT), NAMED(T_FMT), NAMED(T_FMT_AMPM), NAMED(AM_STR), NAMED(PM_STR),
    NAMED(RADIXCHAR), NAMED(THOUSEP), NAMED(YESEXPR), NAMED(NOEXPR), NAMED(CRNCYSTR), NAMED(ERA), NAMED(ERA_D_T_FMT),
    NAMED(ERA_D_FMT), NAMED(ERA_T_FMT), NAMED(ALT_DIGITS), NAMED(DAY_1), NAMED(DAY_2), NAMED(DAY_3), NAMED(DAY_4),
    NAMED(DAY_5), NAMED(DAY_6), NAMED(DAY_7), NAMED(ABDAY_1), NAMED(ABDAY_2), NAMED(ABDAY_3), NAMED(ABDAY_4),
    NAMED(ABDAY_5), NAMED(ABDAY_6), NAMED(ABDAY_7), NAMED(MON_1), NAMED(MON_2), NAMED(MON_3), NAMED(MON_4),
    NAMED(MON_5), NAMED(MON_6), NAMED(MON_7), NAMED(MON_8), NAMED(MON_9), NAMED(MON_10), NAMED(MON_11), NAMED(MON_12),
    NAMED(ABMON_1), NAMED(ABMON_2), NAMED(ABMON_3), NAMED(ABMON_4), NAMED(ABMON_5), NAMED(ABMON_6), NAMED(ABMON_7),
    NAMED(ABMON_8), NAMED(ABMON_9), NAMED(ABMON_10), NAMED(ABMON_11), NAMED(ABMON_12),
};
// clang-format on

Ref<Str> describe_item(Int item) {
    return std::ranges::count(items, item.value, &Constant::value) != 0
               ? text_of(item)
               : raise(ValueError, "unsupported langinfo constant");
}

const char* file_encoding() { return "UTF-8"; }

constexpr Native functions[] = {function<set_locale>("setlocale"),      function<conventions>("localeconv"),
                                function<collate>("strcoll"),           function<sorting_key>("strxfrm"),
                                function<describe_item>("nl_langinfo"), function<file_encoding>("getencoding")};

Status populate(Module* module) {
    add_constants(module, categories);
    add_constants(module, items);
    module->add("LC_ALL", to_object(LC_ALL));
    module->add("CHAR_MAX", to_object(CHAR_MAX));
    return add_exception_class(module, "locale", "Error", Exception);
}

}  // namespace

extern constinit const ModuleSpec locale_module = {"_locale", functions, populate};

}  // namespace longhand::modules
