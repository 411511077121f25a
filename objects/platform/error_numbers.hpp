// <cerrno>, with the names that Windows's lacks. They have Winsock's numbers, as in CPython.
#pragma once

#include <cerrno>

#ifdef _WIN32
#define ESOCKTNOSUPPORT 10044
#define EPFNOSUPPORT 10046
#define ESHUTDOWN 10058
#define ETOOMANYREFS 10059
#define EHOSTDOWN 10064
#define EUSERS 10068
#define EDQUOT 10069
#define ESTALE 10070
#define EREMOTE 10071
#endif
