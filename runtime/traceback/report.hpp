// Exceptions as text, in the form that CPython prints them.
//
// While an exception unwinds, the VM only notes each frame and instruction that it passes, so one that is caught costs
// little. All the rest is done here, if it is ever shown: the instruction gives a range of source, excerpt.cpp draws
// the marks under it, suggestions.cpp adds "Did you mean", and colours.cpp colours the result for a terminal.
//
// A report must appear whatever state the script is in. So a __str__ that fails is replaced by a note, and a chain of
// exceptions that loops is followed only once.
#pragma once

#include "objects/exceptions/exception.hpp"

namespace longhand::traceback {

// With its traceback, its notes, and the exceptions that it is chained to or groups.
objects::Text format_exception(objects::ExceptionObject* exception);

// The lines that follow the traceback.
objects::Text format_conclusion(objects::ExceptionObject* exception);

// Writes to sys.stderr or, if that is missing or fails, to the standard error channel. It leaves no exception pending.
void write_error(std::string_view text);

inline constexpr std::string_view usual_heading = "Exception ignored in";
// Tells of an exception that had nobody to go to. The culprit may be null.
void write_ignored(objects::ExceptionObject* exception, objects::Object* culprit,
                   std::string_view heading = usual_heading);
// The same through sys.unraisablehook.
void report_ignored(objects::ExceptionObject* exception, objects::Object* culprit);

}  // namespace longhand::traceback
