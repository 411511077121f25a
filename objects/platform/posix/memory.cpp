#include "objects/platform/memory.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cstdlib>

#if defined(__GLIBC__) && !defined(LONGHAND_SANITIZE)
#include <malloc.h>
#define LONGHAND_TUNES_MALLOC
#endif

namespace longhand::platform {

namespace {

[[maybe_unused]] constexpr std::uintptr_t huge_page = std::uintptr_t{2} << 20;
[[maybe_unused]] constexpr int allocator_reserve = 256 << 20;

int protection_for(Access access) {
    return access == Access::none ? PROT_NONE : PROT_READ | (access == Access::write ? PROT_WRITE : PROT_EXEC);
}

}  // namespace

void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef __linux__
    const std::size_t head = -reinterpret_cast<std::uintptr_t>(memory) % huge_page;
    if (bytes >= head + huge_page)
        madvise(static_cast<char*>(memory) + head, (bytes - head) / huge_page * huge_page, MADV_HUGEPAGE);
#endif
}

void tune_allocator() {
#ifdef LONGHAND_TUNES_MALLOC
#ifdef MADV_POPULATE_WRITE
    constexpr std::size_t first_bytes = 120 << 10;
    void* volatile memory = std::malloc(first_bytes);
    madvise(static_cast<char*>(memory) - reinterpret_cast<std::uintptr_t>(memory) % page_size(), first_bytes,
            MADV_POPULATE_WRITE);
    std::free(memory);
#endif
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 2 * allocator_reserve);
#endif
}

void grow_allocator() {
#ifdef LONGHAND_TUNES_MALLOC
    char* const start = static_cast<char*>(sbrk(0));
    mallopt(M_TOP_PAD, allocator_reserve);
    void* volatile large = std::malloc(8 * huge_page);
    std::free(large);
    mallopt(M_TOP_PAD, huge_page);
    if (char* const end = static_cast<char*>(sbrk(0)); end > start) prefer_huge_pages(start, end - start);
#endif
}

std::size_t address_space_limit() {
    rlimit limit = {};
    return getrlimit(RLIMIT_AS, &limit) == 0 ? limit.rlim_cur : SIZE_MAX;
}

std::size_t page_size() { return static_cast<std::size_t>(sysconf(_SC_PAGESIZE)); }

char* reserve_pages(std::size_t bytes, Access access) {
    void* start = mmap(nullptr, bytes, protection_for(access), MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return start != MAP_FAILED ? static_cast<char*>(start) : nullptr;
}

bool protect_pages(char* start, std::size_t bytes, Access access) {
    const std::size_t before = reinterpret_cast<std::uintptr_t>(start) % page_size();
    return mprotect(start - before, before + bytes, protection_for(access)) == 0;
}

void release_pages(char* start, std::size_t bytes) { munmap(start, bytes); }

}  // namespace longhand::platform
