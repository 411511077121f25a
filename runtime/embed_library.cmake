# Writes OUTPUT, a C++ file that holds the text of every Python file below LIBRARY.
file(GLOB_RECURSE paths RELATIVE ${LIBRARY} ${LIBRARY}/*.py)
set(rows "")
foreach(path IN LISTS paths)
    file(READ ${LIBRARY}/${path} text)
    string(APPEND rows "{\"${path}\"sv, R\"library(${text})library\"sv},\n")
endforeach()
file(WRITE ${OUTPUT} "#include \"runtime/modules/registry.hpp\"
using namespace std::literals;
namespace longhand::modules {
constexpr LibraryFile files[] = {
${rows}};
std::span<const LibraryFile> library_files() { return files; }
}
")
