// The modules for text and data keep within a host's limits, even where a library of the system does the work.
#include "../runtime/support.hpp"

using namespace std::chrono_literals;

namespace {

constexpr std::size_t megabyte = 1 << 20;

longhand::Options limited_to(std::size_t bytes) {
    longhand::Options options;
    options.library = longhand::full_library();
    options.max_memory = bytes;
    return options;
}

// Each stream is a few kilobytes, and holds 64 MB.
constexpr const char* bombs = R"(
import bz2, gzip, lzma, zlib
def squeezed(compressor):
    return b"".join([compressor.compress(bytes(2**20)) for _ in range(64)]) + compressor.flush()
deflated, zipped = squeezed(zlib.compressobj()), squeezed(zlib.compressobj(wbits=31))
sorted_blocks, xz = squeezed(bz2.BZ2Compressor(1)), squeezed(lzma.LZMACompressor(preset=0))
)";

}  // namespace

TEST(DataLimits, AStreamThatExpandsTooFarIsAMemoryError) {
    longhand::Interpreter py(limited_to(32 * megabyte));
    py.exec(bombs);
    for (const char* source : {"zlib.decompress(deflated)", "zlib.decompressobj().decompress(deflated)",
                               "gzip.decompress(zipped)", "bz2.decompress(sorted_blocks)", "lzma.decompress(xz)"})
        EXPECT_EQ(error_of(py, source).substr(0, 11), "MemoryError") << source;
    EXPECT_EQ(py.eval("lzma.LZMADecompressor().decompress(xz, 3)").repr(), R"(b'\x00\x00\x00')");
}

TEST(DataLimits, WorkingMemoryCounts) {
    longhand::Interpreter py(limited_to(32 * megabyte));
    py.exec("import array, bz2, decimal, hashlib, lzma, pickle, pyexpat, struct, zlib");
    for (const char* source :
         {"lzma.LZMACompressor(preset=9)", "[bz2.BZ2Compressor() for _ in range(20)]",
          "[zlib.compressobj() for _ in range(1000)]", "[hashlib.sha256() for _ in range(10**5)]",
          "[pyexpat.ParserCreate() for _ in range(20000)]", "pyexpat.ParserCreate().Parse(b'<a>' * 10**6)",
          "hashlib.shake_128().digest(10**8)", "hashlib.scrypt(b'a', salt=b'b', n=2**17, r=8, p=1, maxmem=2**30)",
          "struct.pack('100000000x')", "decimal.Context(10**9).divide(1, 3)",
          "int(decimal.Context(Emax=10**9).create_decimal('1e900000000'))",
          "format(decimal.Decimal('1e900000000'), 'f')", "array.array('d', [0]) * 10**7",
          "pickle.loads(b'(' + b']' * 10**7 + b'l.')"})
        EXPECT_EQ(error_of(py, source).substr(0, 11), "MemoryError") << source;
}

// Each would take seconds, or for ever.
TEST(DataLimits, LongWorkObeysTheTimeLimit) {
    longhand::Interpreter py(limited_to(1024 * megabyte));
    py.exec(bombs);
    py.exec(R"(
import csv, decimal, hashlib, itertools, pyexpat, queue, random, re, types
noise = random.randbytes(2**20) * 64
laughs = "<!DOCTYPE a [<!ENTITY e '" + "<b/>" * 20 + "'>]><a>" + "&e;" * 10**7
"a".encode("gbk")
)");
    py.set_timeout(20ms);
    for (const char* source :
         {"zlib.compress(noise, 9)", "bz2.compress(noise)", "lzma.compress(noise)",
          "bz2.decompress(sorted_blocks * 10)", "hashlib.pbkdf2_hmac('sha256', b'a', b'b', 2**31 - 1)",
          "hashlib.blake2s(noise)", "hashlib.scrypt(b'a', salt=b'b', n=2**14, r=8, p=999)",
          "pyexpat.ParserCreate().Parse(laughs)", "decimal.Context(10**7).sqrt(2)", "decimal.Context(10**6).exp(1)",
          "queue.SimpleQueue().get()", "next(csv.reader(itertools.chain(['\"'], itertools.repeat(''))))",
          "csv.writer(types.SimpleNamespace(write=len)).writerows(itertools.repeat('ab'))",
          "noise.decode('gbk', 'ignore')", "re.match('(a*)*b\\\\1', 'a' * 60)"})
        EXPECT_THROW(py.exec(source), longhand::LimitError) << source;
    py.set_timeout(0ms);
    EXPECT_EQ(py.eval("zlib.decompress(zlib.compress(b'after'))").repr(), "b'after'");
}
