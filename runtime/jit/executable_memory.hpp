// Memory for machine code. No page of it is ever writable and executable at once.
//
// One range of addresses is reserved, so that any piece can reach any other with a short jump. Pieces count towards the
// interpreter's limit on memory.
#pragma once

#include <cstddef>
#include <functional>
#include <map>

namespace longhand::jit {

class ExecutableMemory {
public:
    struct Piece {
        char* start = nullptr;
        std::size_t size = 0;
    };

    ExecutableMemory() = default;
    ExecutableMemory(const ExecutableMemory&) = delete;
    ~ExecutableMemory();

    // `write` is given the piece's start. It throws a Refusal if the system or the limit says no.
    Piece add(std::size_t size, const std::function<void(char*)>& write);
    // The bytes stay as they are until the next add(), since the last instructions of a return may still be running.
    void remove(Piece piece);

private:
    char* range_ = nullptr;
    std::map<char*, std::size_t> gaps_;
};

}  // namespace longhand::jit
