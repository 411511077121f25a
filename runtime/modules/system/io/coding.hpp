// Between a text stream's bytes and its text, a piece at a time.
#pragma once

#include "objects/codecs/codecs.hpp"
#include "runtime/modules/system/io/stream.hpp"

namespace longhand::modules::io {

// What the `newline` argument asks for.
struct LineRule {
    static Maybe<LineRule> from(Object* newline);  // Null means None.
    // The index after the first line end in the text, or nowhere.
    std::size_t find_end(std::string_view text) const;
    std::string_view written_ending() const { return is_universal && translates ? platform::line_ending : ending; }
    bool changes_output() const { return written_ending().starts_with('\r'); }
    Ref<Str> for_output(Str* text) const;

    std::string_view ending = "\n";
    bool is_universal = true;  // Any of the three kinds ends a line...
    bool translates = true;    // ...and reads as "\n".
};

// Notes the kinds of line end that pass. It holds back a final "\r", which may be half of one.
struct LineEnds {
    enum Kind : std::uint8_t { carriage_return = 1, line_feed = 2, both = 4 };

    Ref<Str> filter(Ref<Str> text, bool translates, bool is_final);
    Ref<> kinds() const;  // The attribute `newlines`.

    std::uint8_t seen = 0;
    bool holds_return = false;
};

// One of the built-in encodings, or the incremental encoder and decoder of any other.
class Coder {
public:
    // With these flags, decoding can start afresh `undecoded` bytes back.
    struct State {
        Text undecoded;
        std::int64_t flags = 0;
    };

    static Maybe<Coder> make(Str* encoding, Str* errors, bool reads, bool writes);
    void visit(Visitor& visitor) {
        visitor(decoder_);
        visitor(encoder_);
    }

    // It has no state between characters, and ASCII stands for itself.
    bool is_simple() const { return is_simple_; }
    bool is_between_characters() const { return undecoded_.empty(); }
    Ref<Str> decode_whole(std::string_view bytes) const { return objects::decode(bytes, encoding_, errors_->view()); }

    Ref<Str> decode(std::string_view bytes, bool is_final);
    Maybe<State> state();
    Status restart_decoding(std::optional<std::int64_t> flags);  // With none, as at the start of a file.
    Status encode(Text& output, Str* text);
    Status restart_encoding(bool is_at_start);

private:
    void read_mark(std::string_view& bytes, bool is_final);

    Encoding encoding_ = Encoding::utf8;
    Ref<Str> errors_;
    Ref<> decoder_, encoder_;
    bool is_simple_ = false;
    Text undecoded_;
    // For the encodings that start with a byte-order mark.
    bool awaits_mark_ = false, owes_mark_ = false, is_big_endian_ = false;
};

}  // namespace longhand::modules::io
