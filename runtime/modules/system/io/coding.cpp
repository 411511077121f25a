#include "runtime/modules/system/io/coding.hpp"

#include "objects/list/list.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::modules::io {

Maybe<LineRule> LineRule::from(Object* newline) {
    if (newline == nullptr || is_none(newline)) return LineRule();
    if (!is<Str>(newline)) return raise(TypeError, "newline must be str or None, not {}", type_name(newline));
    if (as<Str>(newline)->size == 0) return LineRule{"\n", true, false};
    for (const std::string_view ending : {"\n", "\r", "\r\n"}) {
        if (as<Str>(newline)->view() == ending) return LineRule{ending, false, false};
    }
    return raise(ValueError, "illegal newline value: {}", as<Str>(newline));
}

std::size_t LineRule::find_end(std::string_view text) const {
    if (is_universal && !translates) {
        const auto found = std::ranges::find_if(text, [](char byte) { return byte == '\n' || byte == '\r'; });
        const std::size_t index = found - text.begin();
        return found == text.end() ? nowhere : index + (text.substr(index).starts_with("\r\n") ? 2 : 1);
    }
    const std::size_t found = ending.size() == 1 ? text.find(ending[0]) : text.find(ending);
    return found != nowhere ? found + ending.size() : nowhere;
}

Ref<Str> LineRule::for_output(Str* text) const {
    if (!changes_output()) return text;
    Text changed;
    std::string_view rest = text->view();
    for (std::size_t end = 0; (end = rest.find('\n')) != nowhere; rest.remove_prefix(end + 1)) {
        context().tick();
        changed.append(rest.substr(0, end)).append(written_ending());
    }
    return Str::make(changed.append(rest));
}

Ref<Str> LineEnds::filter(Ref<Str> text, bool translates, bool is_final) {
    if (!holds_return && text->view().find('\r') == nowhere) {
        if ((seen & line_feed) == 0 && text->view().find('\n') != nowhere) seen |= line_feed;
        return text;
    }
    if (text->size == 0 && !is_final) return text;
    Text whole(std::exchange(holds_return, false) ? "\r" : "");
    whole += text->view();
    if (!is_final && whole.ends_with('\r')) holds_return = true, whole.pop_back();
    std::size_t size = 0;
    for (std::size_t index = 0; index < whole.size(); ++index) {
        const char byte = whole[index];
        const bool is_pair = byte == '\r' && whole[index + 1] == '\n';
        seen |= is_pair ? both : byte == '\r' ? carriage_return : byte == '\n' ? line_feed : 0;
        index += is_pair;
        if (translates) whole[size++] = byte == '\r' ? '\n' : byte;
    }
    return Str::make(std::string_view(whole).substr(0, translates ? size : nowhere));
}

Ref<> LineEnds::kinds() const {
    const Ref<List> found = List::make();
    for (const auto& [kind, text] : {std::pair{carriage_return, "\r"}, {line_feed, "\n"}, {both, "\r\n"}}) {
        if ((seen & kind) != 0) found->append(Str::make(text));
    }
    return found->size == 0 ? Ref(none()) : found->size == 1 ? found->item(0) : Tuple::make(found->items());
}

namespace {

struct Marked {
    Encoding encoding, little, big;
    std::string_view little_mark, big_mark;
};

using namespace std::string_view_literals;
constexpr Marked marked_encodings[] = {
    {Encoding::utf8_with_mark, Encoding::utf8, Encoding::utf8, "\xef\xbb\xbf", "\xef\xbb\xbf"},
    {Encoding::utf16, Encoding::utf16_little, Encoding::utf16_big, "\xff\xfe", "\xfe\xff"},
    {Encoding::utf32, Encoding::utf32_little, Encoding::utf32_big, "\xff\xfe\0\0"sv, "\0\0\xfe\xff"sv},
};

const Marked* marks_of(Encoding encoding) {
    const auto* found = std::ranges::find(marked_encodings, encoding, &Marked::encoding);
    return found != std::end(marked_encodings) ? found : nullptr;
}

enum StateFlag : std::int64_t { before_mark = 1, big_endian = 2 };

Ref<> find_codec(Str* encoding) {
    const Ref<> lookup = import_name("codecs", "lookup");
    if (!lookup) return exception_matches(ImportError) ? raise(LookupError, "unknown encoding: {}", encoding) : failure;
    Ref<> codec = call(lookup, {encoding});
    if (codec && find_attribute(codec, "_is_text_encoding").get() == boolean(false))
        return raise(LookupError, "'{}' is not a text encoding; use codecs.open() to handle arbitrary codecs",
                     encoding);
    return exception_pending() ? nullptr : codec;
}

Ref<Str> expect_text(const Ref<>& result) {
    if (!result || is<Str>(result)) return static_ref_cast<Str>(result);
    return raise(TypeError, "decoder should return a string result, not '{}'", type_name(result));
}

Maybe<Coder::State> state_of_decoder(Object* decoder) {
    const Ref<> given = call_method(decoder, "getstate");
    if (!given) return failure;
    const Tuple* pair = as<Tuple>(given);
    if (pair == nullptr || pair->size != 2 || !is<Bytes>(pair->at(0))) return raise(TypeError, "illegal decoder state");
    const Maybe<std::int64_t> flags = to_word(pair->at(1));
    return flags.failed() ? failure : Maybe<Coder::State>({Text(as<Bytes>(pair->at(0))->view()), *flags});
}

}  // namespace

Maybe<Coder> Coder::make(Str* encoding, Str* errors, bool reads, bool writes) {
    for (Str* text : {encoding, errors}) {
        if (text->view().find('\0') != nowhere) return raise(ValueError, "embedded null character");
        if (!text->is_ascii() && !objects::encode(text)) return failure;
    }
    // A wrong handler's name is otherwise found only at the first error.
    if (vm::machine().flags.is_for_development && errors->view() != "strict") {
        const Ref<> find = import_name("codecs", "lookup_error");
        if (find ? !call(find, {errors}) : !catch_exception(ImportError)) return failure;
    }
    Coder coder;
    coder.errors_ = errors;
    const bool is_usual = encoding->view() == "utf-8" || encoding->view() == "UTF-8";
    if (const auto known = is_usual ? Encoding::utf8 : unicode::find_encoding(encoding->view())) {
        coder.encoding_ = *known;
        coder.is_simple_ = known == Encoding::utf8 || known == Encoding::latin1 || known == Encoding::ascii ||
                           known == Encoding::cp1252;
        coder.awaits_mark_ = coder.owes_mark_ = marks_of(*known) != nullptr;
        return coder;
    }
    const Ref<> codec = find_codec(encoding);
    if (!codec || (reads && !(coder.decoder_ = call_method(codec, "incrementaldecoder", {errors}))) ||
        (writes && !(coder.encoder_ = call_method(codec, "incrementalencoder", {errors}))))
        return failure;
    return coder;
}

void Coder::read_mark(std::string_view& bytes, bool is_final) {
    const Marked& marks = *marks_of(encoding_);
    const bool may_be_mark = marks.little_mark.starts_with(bytes) || marks.big_mark.starts_with(bytes);
    if (bytes.size() < marks.big_mark.size() && may_be_mark && (!is_final || bytes.empty())) return;
    awaits_mark_ = false;
    is_big_endian_ = marks.big != marks.little && bytes.starts_with(marks.big_mark);
    if (is_big_endian_ || bytes.starts_with(marks.little_mark)) bytes.remove_prefix(marks.big_mark.size());
}

Ref<Str> Coder::decode(std::string_view bytes, bool is_final) {
    if (const Ref<> decoder = decoder_)
        return expect_text(call_method(decoder, "decode", {Bytes::make(bytes).get(), boolean(is_final)}));
    const Text joined = undecoded_.empty() ? Text() : Text(undecoded_).append(bytes);
    if (!joined.empty()) bytes = joined;
    if (awaits_mark_) read_mark(bytes, is_final);
    const Marked* marks = marks_of(encoding_);
    const Encoding encoding = marks == nullptr ? encoding_ : is_big_endian_ ? marks->big : marks->little;
    std::size_t used = awaits_mark_ ? 0 : bytes.size();
    const Ref<Str> errors = errors_;
    Ref<Str> text = objects::decode(bytes.substr(0, used), encoding, errors->view(), is_final ? nullptr : &used);
    if (text) undecoded_ = bytes.substr(used);
    return text;
}

Maybe<Coder::State> Coder::state() {
    if (const Ref<> decoder = decoder_) return state_of_decoder(decoder);
    return State{undecoded_, awaits_mark_ ? before_mark : is_big_endian_ ? big_endian : decltype(big_endian){}};
}

Status Coder::restart_decoding(std::optional<std::int64_t> flags) {
    if (const Ref<> decoder = decoder_) {
        return Status(
            static_cast<bool>(flags ? call_method(decoder, "setstate", {tuple_of(Bytes::make(""), *flags).get()})
                                    : call_method(decoder, "reset")));
    }
    undecoded_.clear();
    awaits_mark_ = marks_of(encoding_) != nullptr && flags.value_or(before_mark) == before_mark;
    is_big_endian_ = flags == big_endian;
    return success;
}

Status Coder::encode(Text& output, Str* text) {
    if (const Ref<> encoder = encoder_) {
        const Ref<> bytes = call_method(encoder, "encode", {text});
        if (bytes && !is<Bytes>(bytes))
            return raise(TypeError, "encoder should return a bytes object, not '{}'", type_name(bytes));
        if (bytes) output += as<Bytes>(bytes)->view();
        return Status(static_cast<bool>(bytes));
    }
    const Marked* marks = marks_of(encoding_);
    const Encoding encoding = marks == nullptr || owes_mark_ ? encoding_ : is_big_endian_ ? marks->big : marks->little;
    if (!objects::encode(output, text, encoding, Ref(errors_)->view())) return failure;
    owes_mark_ = false;
    return success;
}

Status Coder::restart_encoding(bool is_at_start) {
    owes_mark_ = is_at_start;
    const Ref<> encoder = encoder_;
    return Status(!encoder || (is_at_start ? call_method(encoder, "reset")
                                           : call_method(encoder, "setstate", {LongObject::cached(0)})));
}

// ---- IncrementalNewlineDecoder ----

namespace {

struct NewlineDecoder : Object {
    void visit(Visitor& visitor) { visitor(decoder); }
    Status check() const {
        return decoder ? success : raise(ValueError, "IncrementalNewlineDecoder.__init__() not called");
    }

    Ref<> decoder;  // None if the input is text already.
    bool translates = false;
    LineEnds line_ends;
};

void initialize(NewlineDecoder* self, Object* decoder, bool translates, Optional<Object*>) {
    self->translates = translates;
    self->line_ends = {};
    self->decoder = decoder;
}

Ref<Str> decode_piece(NewlineDecoder* self, Object* input, Optional<bool> given_final) {
    if (!self->check()) return failure;
    const bool is_final = given_final.value_or(false);
    const Ref<> decoder = self->decoder;
    Ref<Str> text =
        expect_text(is_none(decoder) ? Ref(input) : call_method(decoder, "decode", {input, boolean(is_final)}));
    return text ? self->line_ends.filter(std::move(text), self->translates, is_final) : nullptr;
}

// The lowest bit of the flags is ours.
Ref<Tuple> get_state(NewlineDecoder* self) {
    if (!self->check()) return failure;
    const Maybe<Coder::State> state =
        is_none(self->decoder) ? Coder::State() : state_of_decoder(Ref(self->decoder).get());
    if (state.failed()) return failure;
    return tuple_of(Bytes::make(state->undecoded),
                    static_cast<std::uint64_t>(state->flags) << 1 | std::uint64_t{self->line_ends.holds_return});
}

Status set_state(NewlineDecoder* self, Tuple* state) {
    if (!self->check()) return failure;
    const Maybe<std::int64_t> flags =
        state->size == 2 ? to_word(state->at(1)) : raise(TypeError, "illegal state argument");
    if (flags.failed()) return failure;
    self->line_ends.holds_return = (*flags & 1) != 0;
    const Ref<> decoder = self->decoder;
    return Status(is_none(decoder) || call_method(decoder, "setstate", {tuple_of(state->at(0), *flags >> 1).get()}));
}

Status reset(NewlineDecoder* self) {
    self->line_ends = {};
    const Ref<> decoder = self->decoder;
    return Status(self->check() && (is_none(decoder) || call_method(decoder, "reset")));
}

Ref<> kinds_seen(NewlineDecoder* self) { return self->check() ? self->line_ends.kinds() : nullptr; }

constexpr Native methods[] = {method<decode_piece>("decode", "input final"), method<get_state>("getstate"),
                              method<set_state>("setstate"), method<reset>("reset")};
constexpr NativeProperty properties[] = {property<kinds_seen>("newlines")};

}  // namespace

constinit const TypeSpec newline_decoder_spec = {
    .name = "_io.IncrementalNewlineDecoder",
    .storage = storage_of<NewlineDecoder>,
    .flags = subclassable,
    .slots = {.create = create_blank<NewlineDecoder>,
              .initialize = initializer<initialize, "IncrementalNewlineDecoder", "decoder translate errors">},
    .methods = methods,
    .properties = properties,
    .doc = "Wraps an incremental decoder, and notes or translates the line ends in what it gives.",
};

}  // namespace longhand::modules::io
