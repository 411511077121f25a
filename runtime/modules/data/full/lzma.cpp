// `_lzma`.
#include "runtime/modules/data/full/compression.hpp"

#if __has_include(<lzma.h>)
#include <lzma.h>

namespace longhand::modules {

using namespace compression;

namespace {

struct Library : SharedLibrary {
    Library() : SharedLibrary({"liblzma.so.5", "liblzma.5.dylib"}) {}
    LONGHAND_SYMBOL(lzma_code);
    LONGHAND_SYMBOL(lzma_end);
    LONGHAND_SYMBOL(lzma_get_check);
    LONGHAND_SYMBOL(lzma_check_is_supported);
    LONGHAND_SYMBOL(lzma_lzma_preset);
    LONGHAND_SYMBOL(lzma_stream_encoder);
    LONGHAND_SYMBOL(lzma_alone_encoder);
    LONGHAND_SYMBOL(lzma_raw_encoder);
    LONGHAND_SYMBOL(lzma_auto_decoder);
    LONGHAND_SYMBOL(lzma_stream_decoder);
    LONGHAND_SYMBOL(lzma_alone_decoder);
    LONGHAND_SYMBOL(lzma_raw_decoder);
    LONGHAND_SYMBOL(lzma_properties_size);
    LONGHAND_SYMBOL(lzma_properties_encode);
    LONGHAND_SYMBOL(lzma_properties_decode);
};
const Library& lzma() { return loaded<Library>(); }

constexpr ErrorClass error = {"_lzma.LZMAError"};
constexpr int unknown_check = LZMA_CHECK_ID_MAX + 1;
enum Format : std::uint8_t { automatic, xz, alone, raw };

constexpr lzma_allocator allocator = {
    [](void*, std::size_t count, std::size_t size) { return allocate_counted(count * size); },
    [](void*, void* memory) { release_counted(memory); }, nullptr};

Status check(lzma_ret code) {
    switch (code) {
    case LZMA_OK:
    case LZMA_STREAM_END: return success;
    case LZMA_MEM_ERROR: throw std::bad_alloc();
    case LZMA_UNSUPPORTED_CHECK: return error("Unsupported integrity check");
    case LZMA_MEMLIMIT_ERROR: return error("Memory usage limit exceeded");
    case LZMA_FORMAT_ERROR: return error("Input format not supported by decoder");
    case LZMA_OPTIONS_ERROR: return error("Invalid or unsupported options");
    case LZMA_DATA_ERROR: return error("Corrupt input data");
    default: return error("Internal error");
    }
}

// ---- Filters, which Python describes by dicts ----

template <class Field>
Status read_number(Object* given, Field& field) {
    const Maybe<std::int64_t> number = to_word(given);
    if (number.failed()) return failure;
    if (*number < 0 || (sizeof field<sizeof *number&& * number> UINT32_MAX))
        return raise(OverflowError, "value out of range");
    return field = static_cast<Field>(*number), success;
}

struct Filter {
    bool is_lzma() const { return id == LZMA_FILTER_LZMA1 || id == LZMA_FILTER_LZMA2; }
    bool is_branch() const { return id >= LZMA_FILTER_X86 && id <= LZMA_FILTER_SPARC; }
    lzma_filter entry() {
        return {id, is_lzma() ? static_cast<void*>(&coding) : is_branch() ? static_cast<void*>(&branch) : &delta};
    }

    Status use_preset(std::uint32_t preset) {
        return lzma().lzma_lzma_preset(&coding, preset) != 0 ? error("Invalid compression preset: {}", preset)
                                                             : success;
    }

    Status read(Object* description) {
        if (description->type()->slots.get_item == nullptr)
            return raise(TypeError, "Filter specifier must be a dict or dict-like object");
        std::int64_t taken = 0;
        const auto take = [&](const char* key, auto& field) {
            const Ref<> value = get_item(description, Str::make(key).get());
            return value ? (++taken, static_cast<bool>(read_number(value, field))) : catch_exception(KeyError);
        };
        if (!take("id", id)) return failure;
        if (taken == 0) return raise(ValueError, "Filter specifier must have an \"id\" entry");
        if (!is_lzma() && !is_branch() && id != LZMA_FILTER_DELTA)
            return raise(ValueError, "Invalid filter ID: {}", id);
        std::uint32_t preset = LZMA_PRESET_DEFAULT;
        if (is_lzma() && !(take("preset", preset) && use_preset(preset))) return failure;
        const bool is_valid = is_lzma() ? take("dict_size", coding.dict_size) && take("lc", coding.lc) &&
                                              take("lp", coding.lp) && take("pb", coding.pb) &&
                                              take("mode", coding.mode) && take("nice_len", coding.nice_len) &&
                                              take("mf", coding.mf) && take("depth", coding.depth)
                              : is_branch() ? take("start_offset", branch.start_offset)
                                            : take("dist", delta.dist);
        if (is_valid && *length(description) == taken) return success;
        catch_exception(Exception);
        return raise(ValueError, "Invalid filter specifier for {} filter",
                     is_lzma()     ? "LZMA"
                     : is_branch() ? "BCJ"
                                   : "delta");
    }

    lzma_vli id = 0;
    lzma_options_lzma coding = {};
    lzma_options_bcj branch = {};
    lzma_options_delta delta = {LZMA_DELTA_TYPE_BYTE, 1};
};

struct Chain {
    Status read(Object* descriptions) {
        const Maybe<std::int64_t> count = length(descriptions);
        if (count.failed()) return failure;
        if (*count > LZMA_FILTERS_MAX)
            return error("Too many filters - liblzma supports a maximum of {}", LZMA_FILTERS_MAX);
        if (is<Dict>(descriptions)) return raise(TypeError, "dict is not a sequence");
        for (size = 0; size < *count; ++size) {
            const Ref<> description = get_item(descriptions, to_object(size).get());
            if (!description || !filters[size].read(description)) return failure;
        }
        return success;
    }
    const lzma_filter* entries() {
        for (int index = 0; index < size; ++index) list[index] = filters[index].entry();
        list[size] = {LZMA_VLI_UNKNOWN, nullptr};
        return list;
    }

    Filter filters[LZMA_FILTERS_MAX];
    lzma_filter list[LZMA_FILTERS_MAX + 1];
    int size = 1;
};

Ref<Bytes> encode_properties(Object* description) {
    Filter filter;
    if (!filter.read(description)) return failure;
    const lzma_filter entry = filter.entry();
    std::uint32_t size = 0;
    if (!check(lzma().lzma_properties_size(&size, &entry))) return failure;
    Ref<Bytes> bytes = Bytes::allocate(size);
    return check(lzma().lzma_properties_encode(&entry, reinterpret_cast<std::uint8_t*>(bytes->data()))) ? bytes
                                                                                                        : nullptr;
}

Ref<Dict> decode_properties(std::int64_t id, Buffer bytes) {
    Filter filter = {static_cast<lzma_vli>(id)};
    lzma_filter entry = {filter.id, nullptr};
    if (!check(lzma().lzma_properties_decode(&entry, &allocator, reinterpret_cast<std::uint8_t*>(bytes.data()),
                                             bytes.size())))
        return failure;
    const bool has_options = entry.options != nullptr;
    if (has_options && filter.is_lzma()) filter.coding = *static_cast<lzma_options_lzma*>(entry.options);
    if (has_options && filter.is_branch()) filter.branch = *static_cast<lzma_options_bcj*>(entry.options);
    if (has_options && id == LZMA_FILTER_DELTA) filter.delta = *static_cast<lzma_options_delta*>(entry.options);
    release_counted(entry.options);
    Ref<Dict> description = Dict::make();
    const auto add = [&](const char* key, std::int64_t value) { description->set_name(key, to_object(value)); };
    add("id", id);
    if (filter.id == LZMA_FILTER_LZMA1)
        add("lc", filter.coding.lc), add("lp", filter.coding.lp), add("pb", filter.coding.pb);
    if (filter.is_lzma()) add("dict_size", filter.coding.dict_size);
    if (filter.is_branch() && has_options) add("start_offset", filter.branch.start_offset);
    if (id == LZMA_FILTER_DELTA) add("dist", filter.delta.dist);
    return description;
}

// ---- Streams ----

struct Coder {
    static constexpr const char* after_the_end = "Already at end of stream";

    Coder() { stream.allocator = &allocator; }
    ~Coder() { lzma().lzma_end(&stream); }

    Maybe<bool> step(bool, int finishes) {
        lzma_ret code = lzma().lzma_code(&stream, finishes != 0 ? LZMA_FINISH : LZMA_RUN);
        if (code == LZMA_GET_CHECK || code == LZMA_NO_CHECK) {
            check_kind = lzma().lzma_get_check(&stream);
            code = lzma().lzma_code(&stream, LZMA_RUN);
        }
        return code == LZMA_BUF_ERROR || check(code) ? Maybe<bool>(code == LZMA_STREAM_END) : failure;
    }

    lzma_stream stream = {};
    int check_kind = unknown_check;
    std::size_t most_offered = SIZE_MAX;
};

Ref<> new_compressor(Type* type, Optional<std::int64_t> given_format, Optional<std::int64_t> given_check,
                     NoneOr<Object*> given_preset, NoneOr<Object*> filters) {
    const std::int64_t format = given_format.value_or(xz), check_kind = given_check.value_or(-1);
    if (format != xz && check_kind != -1 && check_kind != LZMA_CHECK_NONE)
        return error("Integrity checks are only supported by FORMAT_XZ");
    if (given_preset && filters) return raise(ValueError, "Cannot specify both preset and filter chain");
    if (format < xz || format > raw) return raise(ValueError, "Invalid container format: {}", format);
    if (format == raw && !filters) return raise(ValueError, "Must specify filters for FORMAT_RAW");
    std::uint32_t preset = LZMA_PRESET_DEFAULT;
    Chain chain;
    chain.filters[0].id = format == xz ? LZMA_FILTER_LZMA2 : LZMA_FILTER_LZMA1;
    if ((given_preset && !read_number(*given_preset, preset)) ||
        !(filters ? chain.read(*filters) : chain.filters[0].use_preset(preset)))
        return failure;
    if (format == alone && (chain.size != 1 || chain.filters[0].id != LZMA_FILTER_LZMA1))
        return raise(ValueError, "Invalid filter chain for FORMAT_ALONE - must be a single LZMA1 filter");
    if (check_kind < -1 || check_kind > LZMA_CHECK_ID_MAX) return error("Unsupported integrity check");
    Ref<Compressor<Coder>> self = make_instance<Compressor<Coder>>(type, 0);
    lzma_stream* stream = &self->coder.stream;
    // A search deeper than any preset's can go through the whole dictionary for each byte.
    constexpr std::uint32_t deepest_preset = 512, little_input = 64;
    if (std::ranges::any_of(chain.filters, [](const Filter& filter) { return filter.coding.depth > deepest_preset; }))
        self->coder.most_offered = little_input;
    const auto kind = check_kind == -1 ? LZMA_CHECK_CRC64 : static_cast<lzma_check>(check_kind);
    return check(format == xz      ? lzma().lzma_stream_encoder(stream, chain.entries(), kind)
                 : format == alone ? lzma().lzma_alone_encoder(stream, &chain.filters[0].coding)
                                   : lzma().lzma_raw_encoder(stream, chain.entries()))
               ? self
               : nullptr;
}

Ref<> new_decompressor(Type* type, Optional<std::int64_t> given_format, NoneOr<Object*> given_limit,
                       NoneOr<Object*> filters) {
    const std::int64_t format = given_format.value_or(automatic);
    if (format == raw && given_limit) return raise(ValueError, "Cannot specify memory limit with FORMAT_RAW");
    if (format == raw && !filters) return raise(ValueError, "Must specify filters for FORMAT_RAW");
    if (format != raw && filters) return raise(ValueError, "Cannot specify filters except with FORMAT_RAW");
    if (format < automatic || format > raw) return raise(ValueError, "Invalid container format: {}", format);
    std::uint64_t limit = UINT64_MAX;
    Chain chain;
    if ((given_limit && !read_number(*given_limit, limit)) || (filters && !chain.read(*filters))) return failure;
    Ref<Decompressor<Coder>> self = make_instance<Decompressor<Coder>>(type, 0);
    lzma_stream* stream = &self->coder.stream;
    if (format >= alone) self->coder.check_kind = LZMA_CHECK_NONE;
    constexpr std::uint32_t flags = LZMA_TELL_ANY_CHECK | LZMA_TELL_NO_CHECK;
    return check(format == automatic ? lzma().lzma_auto_decoder(stream, limit, flags)
                 : format == xz      ? lzma().lzma_stream_decoder(stream, limit, flags)
                 : format == alone   ? lzma().lzma_alone_decoder(stream, limit)
                                     : lzma().lzma_raw_decoder(stream, chain.entries()))
               ? self
               : nullptr;
}

int check_of(Decompressor<Coder>* self) { return self->coder.check_kind; }
constexpr NativeProperty properties[] = {decompressor_properties<Coder>[0], decompressor_properties<Coder>[1],
                                         decompressor_properties<Coder>[2], property<check_of>("check")};

constexpr TypeSpec compressor_spec = {
    .name = "_lzma.LZMACompressor",
    .storage = storage_of<Compressor<Coder>>,
    .slots = {.create = constructor<new_compressor, "LZMACompressor", "format check preset filters">},
    .methods = Compressor<Coder>::methods,
};

constexpr TypeSpec decompressor_spec = {
    .name = "_lzma.LZMADecompressor",
    .storage = storage_of<Decompressor<Coder>>,
    .slots = {.create = constructor<new_decompressor, "LZMADecompressor", "format memlimit filters">},
    .methods = decompressor_methods<Coder>,
    .properties = properties,
};

bool is_supported(std::int64_t kind) {
    return kind >= 0 && kind <= LZMA_CHECK_ID_MAX && lzma().lzma_check_is_supported(static_cast<lzma_check>(kind)) != 0;
}

constexpr Native functions[] = {function<is_supported>("is_check_supported"),
                                function<encode_properties>("_encode_filter_properties"),
                                function<decode_properties>("_decode_filter_properties")};

Status populate(Module* module) {
    if (!check_library(module, lzma().problem())) return failure;
    add_numbers(module, {{"FORMAT_AUTO", automatic},
                         {"FORMAT_XZ", xz},
                         {"FORMAT_ALONE", alone},
                         {"FORMAT_RAW", raw},
                         {"CHECK_NONE", LZMA_CHECK_NONE},
                         {"CHECK_CRC32", LZMA_CHECK_CRC32},
                         {"CHECK_CRC64", LZMA_CHECK_CRC64},
                         {"CHECK_SHA256", LZMA_CHECK_SHA256},
                         {"CHECK_ID_MAX", LZMA_CHECK_ID_MAX},
                         {"CHECK_UNKNOWN", unknown_check},
                         {"FILTER_LZMA1", LZMA_FILTER_LZMA1},
                         {"FILTER_LZMA2", LZMA_FILTER_LZMA2},
                         {"FILTER_DELTA", LZMA_FILTER_DELTA},
                         {"FILTER_X86", LZMA_FILTER_X86},
                         {"FILTER_IA64", LZMA_FILTER_IA64},
                         {"FILTER_ARM", LZMA_FILTER_ARM},
                         {"FILTER_ARMTHUMB", LZMA_FILTER_ARMTHUMB},
                         {"FILTER_POWERPC", LZMA_FILTER_POWERPC},
                         {"FILTER_SPARC", LZMA_FILTER_SPARC},
                         {"MF_HC3", LZMA_MF_HC3},
                         {"MF_HC4", LZMA_MF_HC4},
                         {"MF_BT2", LZMA_MF_BT2},
                         {"MF_BT3", LZMA_MF_BT3},
                         {"MF_BT4", LZMA_MF_BT4},
                         {"MODE_FAST", LZMA_MODE_FAST},
                         {"MODE_NORMAL", LZMA_MODE_NORMAL},
                         {"PRESET_DEFAULT", LZMA_PRESET_DEFAULT},
                         {"PRESET_EXTREME", LZMA_PRESET_EXTREME}});
    module->add_type(compressor_spec);
    module->add_type(decompressor_spec);
    return error.add_to(module);
}

}  // namespace

extern constinit const ModuleSpec lzma_module = {"_lzma", functions, populate};

}  // namespace longhand::modules

#else

namespace longhand::modules {
extern constinit const objects::ModuleSpec lzma_module = {"_lzma", {}, built_without_library};
}

#endif
