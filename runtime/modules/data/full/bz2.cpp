// `_bz2`.
#include "runtime/modules/data/full/compression.hpp"

#if __has_include(<bzlib.h>)
#include <bzlib.h>

namespace longhand::modules {

using namespace compression;

namespace {

struct Library : SharedLibrary {
    Library() : SharedLibrary({"libbz2.so.1", "libbz2.so.1.0", "libbz2.1.0.dylib"}) {}
    LONGHAND_SYMBOL(BZ2_bzCompressInit);
    LONGHAND_SYMBOL(BZ2_bzCompress);
    LONGHAND_SYMBOL(BZ2_bzCompressEnd);
    LONGHAND_SYMBOL(BZ2_bzDecompressInit);
    LONGHAND_SYMBOL(BZ2_bzDecompress);
    LONGHAND_SYMBOL(BZ2_bzDecompressEnd);
};
const Library& bzip2() { return loaded<Library>(); }

// Whether the stream has ended.
Maybe<bool> check(int code) {
    if (code >= BZ_OK) return code == BZ_STREAM_END;
    if (code == BZ_MEM_ERROR) throw std::bad_alloc();
    if (code == BZ_DATA_ERROR || code == BZ_DATA_ERROR_MAGIC) return raise(OSError, "Invalid data stream");
    return raise(OSError, "libbzip2 failed with error {}", code);
}

struct Stream {
    Stream() {
        stream.bzalloc = [](void*, int count, int size) {
            return allocate_counted(static_cast<std::size_t>(count) * size);
        };
        stream.bzfree = [](void*, void* memory) { release_counted(memory); };
    }

    bz_stream stream = {};
};

struct Encoder : Stream {
    ~Encoder() { bzip2().BZ2_bzCompressEnd(&stream); }
    Maybe<bool> step(bool, int finishes) {
        // The library takes a call that has nothing to do for a mistake.
        if (finishes == 0 && stream.avail_in == 0) return false;
        return check(bzip2().BZ2_bzCompress(&stream, finishes != 0 ? BZ_FINISH : BZ_RUN));
    }
};

struct Decoder : Stream {
    static constexpr const char* after_the_end = "End of stream already reached";

    ~Decoder() { bzip2().BZ2_bzDecompressEnd(&stream); }
    // The library must not be called again after an error.
    Maybe<bool> step(bool, int) {
        return check(last_code = last_code < BZ_OK ? last_code : bzip2().BZ2_bzDecompress(&stream));
    }

    int last_code = BZ_OK;
};

Ref<> new_compressor(Type* type, Optional<std::int64_t> given) {
    const std::int64_t level = given.value_or(9);
    if (level < 1 || level > 9) return raise(ValueError, "compresslevel must be between 1 and 9");
    Ref<Compressor<Encoder>> self = make_instance<Compressor<Encoder>>(type, 0);
    return check(bzip2().BZ2_bzCompressInit(&self->coder.stream, level, 0, 0)).failed() ? nullptr : self;
}

Ref<> new_decompressor(Type* type) {
    Ref<Decompressor<Decoder>> self = make_instance<Decompressor<Decoder>>(type, 0);
    return check(bzip2().BZ2_bzDecompressInit(&self->coder.stream, 0, 0)).failed() ? nullptr : self;
}

constexpr TypeSpec compressor_spec = {
    .name = "_bz2.BZ2Compressor",
    .storage = storage_of<Compressor<Encoder>>,
    .slots = {.create = constructor<new_compressor, "BZ2Compressor">},
    .methods = Compressor<Encoder>::methods,
};

constexpr TypeSpec decompressor_spec = {
    .name = "_bz2.BZ2Decompressor",
    .storage = storage_of<Decompressor<Decoder>>,
    .slots = {.create = constructor<new_decompressor, "BZ2Decompressor">},
    .methods = decompressor_methods<Decoder>,
    .properties = decompressor_properties<Decoder>,
};

Status populate(Module* module) {
    module->add_type(compressor_spec);
    module->add_type(decompressor_spec);
    return check_library(module, bzip2().problem());
}

}  // namespace

extern constinit const ModuleSpec bz2_module = {"_bz2", {}, populate};

}  // namespace longhand::modules

#else

namespace longhand::modules {
extern constinit const objects::ModuleSpec bz2_module = {"_bz2", {}, built_without_library};
}

#endif
