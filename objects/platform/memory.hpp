// Memory by the page, and hints to the system's allocator.
#pragma once

#include <cstddef>
#include <cstdint>

namespace longhand::platform {

// A hint for memory that is about to be filled. With small pages, the faults can outlast the work that is done in it.
void prefer_huge_pages(void* memory, std::size_t bytes);

// For a process that is Longhand's own. A fresh page from the kernel costs more than most of the work that is then done
// in it, so the allocator is told to keep what it has, and the pages that any interpreter touches come in one call.
void tune_allocator();
// Has the allocator take a large range at once, in huge pages. It suits a program that has shown that it is not tiny.
void grow_allocator();

// How much address space the process may have.
std::size_t address_space_limit();

// The rest is for fibers and generated code on POSIX systems. A page costs memory only once it is touched.
enum class Access : std::uint8_t { none, write, run };  // The last two allow reading too.
std::size_t page_size();
char* reserve_pages(std::size_t bytes, Access access);  // Null if there is no room.
bool protect_pages(char* start, std::size_t bytes, Access access);
void release_pages(char* start, std::size_t bytes);

}  // namespace longhand::platform
