// Prints the tree of the Python source on standard input, with positions, for compare_trees.py.
#include <iostream>
#include <iterator>

#include "runtime/compiler/front_end.hpp"

int main() {
    using namespace longhand;
    const std::string bytes(std::istreambuf_iterator<char>(std::cin), {});
    const compiler::DecodedSource source = compiler::decode_source(bytes);
    const grammar::ParseResult result =
        source.error ? grammar::ParseResult{.error = source.error} : compiler::parse(source.text);
    if (result.error) {
        std::cout << "line " << result.error->range.line << ": " << result.error->message;
        return 1;
    }
    std::cout << compiler::dump(result.root, true);
}
