#pragma once

#include <gtest/gtest.h>

#include <longhand/longhand.hpp>

// What the action throws, as "Type: message".
template <class Action>
std::string error_of(Action action) {
    try {
        action();
    } catch (const longhand::Error& error) {
        return error.what();
    }
    return "nothing was thrown";
}

inline std::string error_of(longhand::Interpreter& py, const char* source) {
    return error_of([&] { py.exec(source); });
}

#define EXPECT_RAISES(expression, prefix) \
    EXPECT_EQ(error_of([&] { expression; }).substr(0, std::string_view(prefix).size()), prefix)
