/* Marks what a shared library exports. */
#pragma once

#if defined(__GNUC__) && !defined(_WIN32)
#define LONGHAND_API __attribute__((visibility("default")))
#else
#define LONGHAND_API
#endif
