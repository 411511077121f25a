#include "runtime/cli/tracer.hpp"

#include <cstdio>

#include "grammar/syntax_error.hpp"
#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "objects/long/digits.hpp"
#include "objects/str/text.hpp"
#include "runtime/compiler/disassembly.hpp"
#include "runtime/import/importer.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::cli {

using namespace objects;

namespace {

constexpr std::size_t longest_text = 40;
constexpr std::size_t most_items = 6;
constexpr std::size_t widest_indentation = 40;

// Like repr(), but brief, and it calls no method that a script could have written.
std::string describe(Object* value, bool nested = false) {
    if (value == nullptr) return "empty";
    if (value->kind == Kind::BigInt && long_bit_length(as<LongObject>(value)) > 3 * longest_text) {
        return "<int of " + std::to_string(long_bit_length(as<LongObject>(value))) + " bits>";
    }
    if (value->kind == Kind::Str) {
        Text text;
        const std::string_view shown = leading_characters(as<Str>(value)->view(), longest_text);
        append_repr(text, shown);
        return std::string(text) + (shown.size() < as<Str>(value)->size ? "..." : "");
    }
    if (kinds::leaves.has(value->kind)) return std::string(repr(value)->view());
    if (!nested && (value->kind == Kind::Tuple || value->kind == Kind::List)) {
        const bool is_list = value->kind == Kind::List;
        const Objects items = is_list ? as<List>(value)->items() : as<Tuple>(value)->items();
        std::string text = is_list ? "[" : "(";
        for (std::size_t index = 0; index < std::min(items.size(), most_items); ++index) {
            text += (index != 0 ? ", " : "") + describe(items[index], true);
        }
        if (items.size() > most_items) text += ", and " + std::to_string(items.size() - most_items) + " more";
        return text + (is_list ? "]" : items.size() == 1 ? ",)" : ")");
    }
    std::string text = "<" + std::string(type_name(value));
    if (value->kind == Kind::Function) (text += ' ') += as<Function>(value)->code->qualified_name->view();
    if (value->kind == Kind::Type) (text += ' ') += as<Type>(value)->short_name();
    if (value->kind == Kind::Dict) text += " of " + std::to_string(as<Dict>(value)->size);
    return text + ">";
}

std::string register_name(const vm::Frame& frame, std::int32_t index, std::int32_t position) {
    std::string text = "r" + std::to_string(index);
    for (const compiler::Variable& variable : compiler::bytecode_of(frame.code).variables) {
        if (variable.index == index && variable.start <= position && position < variable.end) {
            return text + " (" + std::string(variable.name->view()) + ")";
        }
    }
    return text;
}

}  // namespace

void Tracer::step(const vm::Frame& frame) {
    calls_.resize(frame.depth + 1);
    Code* code = frame.code;
    if (importing::path_in_library(code->filename->view())) return;
    const std::string margin(std::min<std::size_t>(2 * (frame.depth - 1), widest_indentation), ' ');
    const std::int32_t position = compiler::bytecode_of(code).index_of(frame.ip);
    std::string output;

    Sighting& seen = calls_.back();
    const bool is_new = seen.code != code || seen.registers != frame.registers;
    if (is_new) {
        seen = {code, frame.registers, 0, std::vector<std::string>(code->register_count, "empty")};
        output += margin + "in " + std::string(code->qualified_name->view()) + ":\n";
    }
    std::string changes;
    for (std::uint32_t index = 0; index < code->register_count; ++index) {
        std::string value = describe(frame.registers[index]);
        // A new call's temporaries hold whatever its caller left there.
        if (value != seen.values[index] && (!is_new || index < code->local_count)) {
            changes += (changes.empty() ? "" : ", ") + register_name(frame, index, position) + " = " + value;
        }
        seen.values[index] = std::move(value);
    }
    if (!changes.empty()) output += margin + "          " + changes + "\n";
    if (std::exchange(seen.line, frame.line()) != frame.line()) {
        std::string_view text = grammar::source_line(code->source->view(), seen.line);
        text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
        output +=
            margin + "  # " + std::to_string(seen.line) + ": " + std::string(text.substr(0, text.find('\n'))) + "\n";
    }
    const Maybe<std::string> instruction = compiler::disassemble(code, *frame.ip);
    if (instruction.failed()) static_cast<void>(take_exception());
    char number[16];
    std::snprintf(number, sizeof number, "%6d  ", position);
    output += margin + number + *instruction + "\n";
    // Native code may call the same function again at once.
    if (frame.ip->opcode == vm::Opcode::Return) seen.code = nullptr;

    for (const int channel : {1, 2}) vm::machine().channels[channel].flush_quietly();
    std::fwrite(output.data(), 1, output.size(), stderr);
}

}  // namespace longhand::cli
