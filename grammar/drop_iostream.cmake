# Bison's output includes <iostream> for tracing that is switched off. That would link in, and start up, C++'s locales.
file(READ parser.hpp text)
string(REPLACE "include <iostream>" "include <iosfwd>" text "${text}")
file(WRITE parser.hpp "${text}")
file(READ parser.cpp text)
string(REPLACE "if (false) std::cerr" "longhand::grammar::NoTrace()" text "${text}")
file(WRITE parser.cpp "${text}")
