// `zlib`.
#include "runtime/modules/data/full/checksum.hpp"
#include "runtime/modules/data/full/compression.hpp"

#if __has_include(<zlib.h>)
#include <zlib.h>

namespace longhand::modules {

using namespace compression;

namespace {

struct Library : SharedLibrary {
    Library() : SharedLibrary({"libz.so.1", "libz.1.dylib"}) {}
    LONGHAND_SYMBOL(zlibVersion);
    LONGHAND_SYMBOL(adler32);
    LONGHAND_SYMBOL(crc32);
    LONGHAND_SYMBOL(deflateInit2_);
    LONGHAND_SYMBOL(deflateSetDictionary);
    LONGHAND_SYMBOL(deflate);
    LONGHAND_SYMBOL(deflateCopy);
    LONGHAND_SYMBOL(deflateEnd);
    LONGHAND_SYMBOL(inflateInit2_);
    LONGHAND_SYMBOL(inflateSetDictionary);
    LONGHAND_SYMBOL(inflate);
    LONGHAND_SYMBOL(inflateCopy);
    LONGHAND_SYMBOL(inflateEnd);
};
const Library& zlib() { return loaded<Library>(); }

constexpr ErrorClass error = {"zlib.error"};
constexpr int usual_memory_level = 8, usual_buffer_size = 16 << 10;
using Number = Optional<std::int64_t>;

// zlib refuses whatever is out of range, and this keeps it so.
int narrow(Number given, int usual) { return std::clamp<std::int64_t>(given.value_or(usual), INT16_MIN, INT16_MAX); }

struct Stream {
    Stream() {
        stream.zalloc = [](void*, uInt count, uInt size) { return allocate_counted(std::size_t{count} * size); };
        stream.zfree = [](void*, void* memory) { release_counted(memory); };
    }
    Stream(const Stream&) = delete;

    Status check(int code, const char* activity) const {
        if (code == Z_OK) return success;
        if (code == Z_MEM_ERROR) throw std::bad_alloc();
        const char* detail = stream.msg != nullptr    ? stream.msg
                             : code == Z_BUF_ERROR    ? "incomplete or truncated stream"
                             : code == Z_STREAM_ERROR ? "inconsistent stream state"
                             : code == Z_DATA_ERROR   ? "invalid input data"
                                                      : nullptr;
        return detail != nullptr ? error("Error {} while {}: {}", code, activity, detail)
                                 : error("Error {} while {}", code, activity);
    }
    Maybe<bool> check_step(int code, const char* activity) const {
        return code == Z_STREAM_END || code == Z_BUF_ERROR || check(code, activity) ? Maybe<bool>(code == Z_STREAM_END)
                                                                                    : failure;
    }

    z_stream stream = {};
};

struct Deflater : Stream {
    ~Deflater() { zlib().deflateEnd(&stream); }

    int start(Number level, Number method, Number window, Number memory, Number strategy) {
        return zlib().deflateInit2_(&stream, narrow(level, Z_DEFAULT_COMPRESSION), narrow(method, Z_DEFLATED),
                                    narrow(window, MAX_WBITS), narrow(memory, usual_memory_level),
                                    narrow(strategy, Z_DEFAULT_STRATEGY), ZLIB_VERSION, sizeof stream);
    }
    Maybe<bool> step(bool is_last, int action) {
        return check_step(zlib().deflate(&stream, is_last ? action : Z_NO_FLUSH), "compressing data");
    }
};

struct Inflater : Stream {
    static constexpr const char* after_the_end = "End of stream already reached";

    ~Inflater() { zlib().inflateEnd(&stream); }

    int start(Number window) {
        return zlib().inflateInit2_(&stream, narrow(window, MAX_WBITS), ZLIB_VERSION, sizeof stream);
    }
    Status start(Number window, Optional<Buffer> given) {
        const int code = start(window);
        if (code == Z_STREAM_ERROR) return raise(ValueError, "Invalid initialization option");
        if (given) dictionary = given->view();
        // A raw stream does not ask for its dictionary.
        return check(code == Z_OK && given && window.value_or(MAX_WBITS) < 0 ? use_dictionary() : code,
                     "creating decompression object");
    }
    int use_dictionary() {
        return zlib().inflateSetDictionary(&stream, reinterpret_cast<const Bytef*>(dictionary->data()),
                                           dictionary->size());
    }
    Maybe<bool> step(bool, int) {
        int code = zlib().inflate(&stream, Z_SYNC_FLUSH);
        if (code == Z_NEED_DICT && dictionary) {
            if (!check(use_dictionary(), "setting zdict")) return failure;
            code = zlib().inflate(&stream, Z_SYNC_FLUSH);
        }
        return check_step(code, "decompressing data");
    }

    std::optional<Text> dictionary;
};

Ref<Bytes> compress_all(Buffer input, Number level, Number window) {
    Deflater coder;
    const int code = coder.start(level, {}, window, {}, {});
    if (code == Z_STREAM_ERROR) return error("Bad compression level");
    return coder.check(code, "compressing data") ? convert_all(coder, input.view(), Z_FINISH) : nullptr;
}

Ref<Bytes> decompress_all(Buffer given, Number window, Number buffer_size) {
    if (buffer_size && *buffer_size < 0) return raise(ValueError, "bufsize must be non-negative");
    Inflater coder;
    std::string_view input = given.view();
    Text output;
    const Maybe<bool> has_ended =
        coder.check(coder.start(window), "preparing to decompress data") ? pump(coder, input, output, 0) : failure;
    return !has_ended.failed() && coder.check(*has_ended ? Z_OK : Z_BUF_ERROR, "decompressing data")
               ? Bytes::make(output)
               : nullptr;
}

// ---- compressobj ----

struct Compress : Object {
    static const TypeSpec spec;

    Deflater coder;
    bool has_ended = false;
};

Ref<> make_compress(Number level, Number method, Number window, Number memory, Number strategy,
                    Optional<Buffer> dictionary) {
    Ref<Compress> self = make<Compress>();
    int code = self->coder.start(level, method, window, memory, strategy);
    if (code == Z_STREAM_ERROR) return raise(ValueError, "Invalid initialization option");
    if (code == Z_OK && dictionary) {
        code = zlib().deflateSetDictionary(&self->coder.stream, reinterpret_cast<const Bytef*>(dictionary->data()),
                                           dictionary->size());
        if (code == Z_STREAM_ERROR) return raise(ValueError, "Invalid dictionary");
    }
    return self->coder.check(code, "creating compression object") ? self : nullptr;
}

Ref<Bytes> compress_more(Compress* self, Buffer input) { return convert_all(self->coder, input.view(), Z_NO_FLUSH); }

Ref<Bytes> flush_compress(Compress* self, Number given) {
    const int mode = narrow(given, Z_FINISH);
    if (mode == Z_NO_FLUSH) return Bytes::make({});
    if (self->has_ended && !self->coder.check(Z_STREAM_ERROR, "flushing")) return failure;
    self->has_ended = mode == Z_FINISH;
    return convert_all(self->coder, {}, mode);
}

Ref<> copy_compress(Compress* self, Objects) {
    if (self->has_ended) return raise(ValueError, "Inconsistent stream state");
    Ref<Compress> copy = make<Compress>();
    const int code = zlib().deflateCopy(&copy->coder.stream, &self->coder.stream);
    if (code != Z_OK) copy->coder.stream.state = nullptr;  // It may still be the original's.
    return copy->coder.check(code, "copying compression object") ? copy : nullptr;
}

constexpr Native compress_methods[] = {method<compress_more>("compress"), method<flush_compress>("flush"),
                                       method<copy_compress>("copy"), method<copy_compress>("__copy__"),
                                       method<copy_compress>("__deepcopy__")};
constinit const TypeSpec Compress::spec = {
    .name = "zlib.Compress", .storage = storage_of<Compress>, .methods = compress_methods};

// ---- decompressobj, which hands unread input back to its caller ----

struct Decompress : Object {
    static const TypeSpec spec;

    Inflater coder;
    Ref<Bytes> unused = Bytes::make({}), unread = unused;
    bool has_ended = false, is_closed = false;
};

Ref<> make_decompress(Number window, Optional<Buffer> dictionary) {
    Ref<Decompress> self = make<Decompress>();
    return self->coder.start(window, dictionary) ? self : nullptr;
}

Status inflate_some(Decompress* self, std::string_view input, Text& output, std::size_t most) {
    const Maybe<bool> has_ended = self->has_ended ? true : pump(self->coder, input, output, 0, most);
    if (has_ended.failed()) return failure;
    self->has_ended = *has_ended;
    if (*has_ended && !input.empty()) self->unused = Bytes::make(Text(self->unused->view()).append(input));
    self->unread = Bytes::make(*has_ended ? "" : input);
    return success;
}

Ref<Bytes> decompress_more(Decompress* self, Buffer input, Number most) {
    if (most && *most < 0) return raise(ValueError, "max_length must be non-negative");
    Text output;
    return inflate_some(self, input.view(), output, most.value_or(0) > 0 ? *most : SIZE_MAX) ? Bytes::make(output)
                                                                                             : nullptr;
}

// As in CPython, a damaged stream is no error here: `eof` stays false.
Ref<Bytes> flush_decompress(Decompress* self, Number length) {
    if (length && *length <= 0) return raise(ValueError, "length must be greater than zero");
    const Ref<Bytes> input = self->unread;
    Text output;
    if (!inflate_some(self, input->view(), output, SIZE_MAX) && !catch_exception(Exception)) return failure;
    self->is_closed = self->has_ended;
    return Bytes::make(output);
}

Ref<> copy_decompress(Decompress* self, Objects) {
    if (self->is_closed) return raise(ValueError, "Inconsistent stream state");
    Ref<Decompress> copy = make<Decompress>();
    copy->coder.dictionary = self->coder.dictionary;
    copy->unused = self->unused;
    copy->unread = self->unread;
    copy->has_ended = self->has_ended;
    return copy->coder.check(zlib().inflateCopy(&copy->coder.stream, &self->coder.stream),
                             "copying decompression object")
               ? copy
               : nullptr;
}

constexpr Native decompress_methods[] = {method<decompress_more>("decompress", "data / max_length"),
                                         method<flush_decompress>("flush"), method<copy_decompress>("copy"),
                                         method<copy_decompress>("__copy__"), method<copy_decompress>("__deepcopy__")};
constexpr NativeProperty decompress_properties[] = {property<&Decompress::unused>("unused_data"),
                                                    property<&Decompress::unread>("unconsumed_tail"),
                                                    property<&Decompress::has_ended>("eof")};
constinit const TypeSpec Decompress::spec = {
    .name = "zlib.Decompress",
    .storage = storage_of<Decompress>,
    .methods = decompress_methods,
    .properties = decompress_properties,
};

Ref<> new_decompressor(Type* type, Number window, Optional<Buffer> dictionary) {
    Ref<Decompressor<Inflater>> self = make_instance<Decompressor<Inflater>>(type, 0);
    return self->coder.start(window, dictionary) ? self : nullptr;
}

constexpr TypeSpec decompressor_spec = {
    .name = "zlib._ZlibDecompressor",
    .storage = storage_of<Decompressor<Inflater>>,
    .slots = {.create = constructor<new_decompressor, "_ZlibDecompressor", "wbits zdict">},
    .methods = decompressor_methods<Inflater>,
    .properties = decompressor_properties<Inflater>,
};

template <auto update, std::uint32_t first>
Maybe<std::uint32_t> checksum(Buffer input, Optional<Object*> start) {
    constexpr std::size_t piece_size = 1 << 20;
    Maybe<std::uint32_t> sum = start ? low_bits(*start) : first;
    for (std::size_t offset = 0; !sum.failed() && offset < input.size(); offset += piece_size) {
        if (offset != 0) context().poll();
        sum = (zlib().*update)(*sum, reinterpret_cast<const Bytef*>(input.data()) + offset,
                               std::min(piece_size, input.size() - offset));
    }
    return sum;
}

constexpr Native functions[] = {
    function<compress_all>("compress", "data / level wbits"),
    function<decompress_all>("decompress", "data / wbits bufsize"),
    function<make_compress>("compressobj", "level method wbits memLevel strategy zdict"),
    function<make_decompress>("decompressobj", "wbits zdict"),
    function<checksum<&Library::adler32, 1>>("adler32"),
    function<checksum<&Library::crc32, 0>>("crc32"),
};

Status populate(Module* module) {
    if (!check_library(module, zlib().problem())) return failure;
    add_numbers(module, {{"MAX_WBITS", MAX_WBITS},
                         {"DEFLATED", Z_DEFLATED},
                         {"DEF_MEM_LEVEL", usual_memory_level},
                         {"DEF_BUF_SIZE", usual_buffer_size},
                         {"Z_NO_COMPRESSION", Z_NO_COMPRESSION},
                         {"Z_BEST_SPEED", Z_BEST_SPEED},
                         {"Z_BEST_COMPRESSION", Z_BEST_COMPRESSION},
                         {"Z_DEFAULT_COMPRESSION", Z_DEFAULT_COMPRESSION},
                         {"Z_FILTERED", Z_FILTERED},
                         {"Z_HUFFMAN_ONLY", Z_HUFFMAN_ONLY},
                         {"Z_RLE", Z_RLE},
                         {"Z_FIXED", Z_FIXED},
                         {"Z_DEFAULT_STRATEGY", Z_DEFAULT_STRATEGY},
                         {"Z_NO_FLUSH", Z_NO_FLUSH},
                         {"Z_PARTIAL_FLUSH", Z_PARTIAL_FLUSH},
                         {"Z_SYNC_FLUSH", Z_SYNC_FLUSH},
                         {"Z_FULL_FLUSH", Z_FULL_FLUSH},
                         {"Z_FINISH", Z_FINISH},
                         {"Z_BLOCK", Z_BLOCK},
                         {"Z_TREES", Z_TREES}});
    module->add("ZLIB_VERSION", Str::make(ZLIB_VERSION));
    module->add("ZLIB_RUNTIME_VERSION", Str::make(zlib().zlibVersion()));
    module->add("__version__", Str::make("1.0"));
    module->add_type(decompressor_spec);
    return error.add_to(module);
}

}  // namespace

extern constinit const ModuleSpec zlib_module = {"zlib", functions, populate};

}  // namespace longhand::modules

#else

namespace longhand::modules {
extern constinit const objects::ModuleSpec zlib_module = {"zlib", {}, built_without_library};
}

#endif
