// A TextIOWrapper's input, and its position.
#include <cstdio>

#include "objects/long/operations.hpp"
#include "objects/str/text.hpp"
#include "runtime/modules/system/io/text.hpp"

namespace longhand::modules::io {

namespace {

// The decoder and the filter of line ends act as one, whose lowest flag is the filter's.
Ref<Str> decode_piece(TextStream* self, std::string_view bytes, bool is_final) {
    Ref<Str> text = self->coder.decode(bytes, is_final);
    if (!text || !self->rule.is_universal) return text;
    return self->line_ends.filter(std::move(text), self->rule.translates, is_final);
}

Maybe<Coder::State> decoder_state(TextStream* self) {
    Maybe<Coder::State> state = self->coder.state();
    (*state).flags =
        static_cast<std::int64_t>(static_cast<std::uint64_t>(state->flags) << 1) | self->line_ends.holds_return;
    return state;
}

Status restart_decoder(TextStream* self, std::optional<std::int64_t> flags) {
    self->line_ends.holds_return = flags && (*flags & 1) != 0;
    return self->coder.restart_decoding(flags ? std::optional(*flags >> 1) : std::nullopt);
}

std::string_view left(const TextStream* self) { return self->decoded ? self->decoded->view().substr(self->used) : ""; }

// Replaces the chunk, which must be used up unless `adds`. Gives false at the end of the input.
Maybe<bool> read_chunk(TextStream* self, std::int64_t size, bool adds = false) {
    Maybe<Coder::State> before = decoder_state(self);
    const char* method = self->has_read1 ? "read1" : "read";
    const Ref<> data = before.failed() ? nullptr : self->call_buffer(method, {to_object(size).get()});
    if (!data) return failure;
    Buffer bytes;
    if (!bytes.assign(data))
        return raise(TypeError, "underlying {}() should have returned a bytes-like object, not '{}'", method,
                     type_name(data));
    Ref<Str> text = decode_piece(self, bytes.view(), bytes.memory.empty());
    if (!text) return failure;
    const bool has_more = !bytes.memory.empty() || text->size != 0;
    if (adds && self->decoded) {
        text = Str::concatenate(self->decoded, text);
    } else {
        self->chunk = std::move((*before).undecoded);
        self->chunk_flags = before->flags;
        self->used = 0;
    }
    self->decoded = exact_string(text);
    self->chunk += bytes.view();
    return has_more;
}

Status prepare_to_read(TextStream* self) {
    if (!self->check_usable()) return failure;
    self->has_read = true;
    return self->reads ? self->pass_on() : raise_unsupported("not readable");
}

// The buffer, if lines may be taken straight from it.
Buffered* line_source(TextStream* self) {
    if (!self->coder.is_simple() || self->rule.changes_output() || self->buffer.get() == nullptr) return nullptr;
    Buffered* source = as_plain_buffered(self->buffer.get());
    if (source == nullptr || !source->is_ready() || !self->reads || !self->unwritten.empty()) return nullptr;
    if (!self->decoded) return source;
    if (!left(self).empty() || !self->coder.is_between_characters() || self->line_ends.holds_return) return nullptr;
    self->forget_input();
    return source;
}

Ref<Str> take_line(TextStream* self, Buffered* source) {
    constexpr std::size_t stride = 512;  // Where lines end in "\r", the search for "\n" must not go far.
    self->has_read = true;
    std::size_t end = 0;
    LineEnds::Kind kind = {};
    for (bool is_last = false; kind == LineEnds::Kind();) {
        const std::string_view ahead = source->ahead();
        end = std::min(end, ahead.size());  // Another thread may have taken some.
        const std::string_view piece = ahead.substr(end, stride);
        const std::size_t feed = piece.find('\n');
        const std::size_t carriage = self->rule.is_universal ? piece.substr(0, feed).find('\r') : nowhere;
        end += std::min({carriage, feed, piece.size()});
        if (carriage != nowhere && (end + 1 < ahead.size() || is_last)) {
            kind = ahead.substr(end).starts_with("\r\n") ? LineEnds::both : LineEnds::carriage_return;
        } else if (carriage == nowhere && feed != nowhere) {
            kind = LineEnds::line_feed;
        } else if (carriage != nowhere || end == ahead.size()) {
            if (is_last) break;
            context().tick();
            const Maybe<std::int64_t> count = source->read_more();
            if (count.failed()) return failure;
            is_last = *count <= 0;
        }
    }
    const std::size_t size = end + (kind == LineEnds::both ? 2 : kind != LineEnds::Kind() ? 1 : 0);
    char* const line = source->storage.data() + source->start;
    source->start += size;
    if (self->rule.is_universal) self->line_ends.seen |= kind;
    const bool translates = self->rule.translates && size != end;
    const std::string_view bytes(line, translates ? end + 1 : size);
    if (kind != LineEnds::both && kind != LineEnds::carriage_return) {
        if (unicode::ascii_prefix(bytes) == bytes.size()) return Str::make(bytes, bytes.size());
    }
    Text copy(bytes);  // An error handler may run Python code.
    if (translates) copy.back() = '\n';
    return self->coder.decode_whole(copy);
}

// What tell() gives is one int, whose lowest 64 bits are all that it has in the usual case.
struct Cookie {
    std::int64_t position = 0;  // Of bytes from which decoding can start...
    std::int64_t flags = 0;     // ...in this state...
    std::int64_t skipped = 0;   // ...with this many bytes of text to pass over.

    static Maybe<Cookie> from(Object* number) {
        const Ref<LongObject> whole = to_index(number);
        const Ref<> bytes = whole ? long_to_bytes(whole, sizeof(Cookie), true, false) : nullptr;
        if (!bytes) return failure;
        Cookie cookie;
        std::memcpy(static_cast<void*>(&cookie), as<Bytes>(bytes)->data(), sizeof cookie);
        return cookie;
    }
    Ref<> pack() const { return long_from_bytes({reinterpret_cast<const char*>(this), sizeof *this}, true, false); }
};

// Finds the shortest start of the chunk that gives all the text that has been used, by halving.
Maybe<Cookie> locate(TextStream* self, std::int64_t chunk_position) {
    const Text chunk = self->chunk;
    const std::size_t used = self->used;
    const auto text_from = [&](std::size_t count) -> Maybe<std::size_t> {
        if (!restart_decoder(self, self->chunk_flags)) return failure;
        const Ref<Str> text = decode_piece(self, std::string_view(chunk).substr(0, count), false);
        return text ? Maybe<std::size_t>(text->size) : failure;
    };
    std::size_t low = 0;
    for (std::size_t high = chunk.size(); low < high;) {
        const Maybe<std::size_t> size = text_from((low + high) / 2);
        if (size.failed()) return failure;
        *size >= used ? high = (low + high) / 2 : low = (low + high) / 2 + 1;
    }
    Maybe<std::size_t> size = text_from(low);
    if (!size.failed() && *size > used) size = text_from(--low);
    const Maybe<Coder::State> state = size.failed() ? failure : decoder_state(self);
    if (state.failed()) return failure;
    return Cookie{static_cast<std::int64_t>(chunk_position + low - state->undecoded.size()), state->flags,
                  static_cast<std::int64_t>(used - *size)};
}

}  // namespace

void TextStream::forget_input() {
    decoded = nullptr;
    used = 0;
    chunk.clear();
}

Ref<Str> TextStream::read(Limit limit) {
    if (!prepare_to_read(this)) return failure;
    if (!limit.has_value()) {
        const Ref<> data = call_buffer("read");
        Buffer bytes;
        if (data && is_none(data))
            return raise_with(BlockingIOError, {to_object(EAGAIN).get(), to_object("Read returned None.").get()});
        const Ref<Str> rest = data && bytes.assign(data) ? decode_piece(this, bytes.view(), true) : nullptr;
        if (!rest) return failure;
        Ref<Str> all = left(this).empty() ? rest : Str::concatenate(Str::make(left(this)).get(), rest);
        forget_input();
        return all;
    }
    constexpr std::int64_t largest_chunk = 1 << 20;
    Text text;
    for (std::int64_t wanted = limit.value;; context().tick()) {
        const bool is_ascii = !decoded || decoded->is_ascii();
        const std::string_view piece = is_ascii ? left(this).substr(0, wanted) : leading_characters(left(this), wanted);
        used += piece.size();
        wanted -= is_ascii ? piece.size() : count_code_points(piece);
        if (wanted == 0 && text.empty()) return Str::make(piece, limit.value);
        text += piece;
        const Maybe<bool> has_more =
            wanted != 0 ? read_chunk(this, std::max(chunk_size, std::min(wanted, largest_chunk))) : false;
        if (has_more.failed()) return failure;
        if (!*has_more) return Str::make(text);
    }
}

Ref<Str> TextStream::read_line(Limit limit) {
    if (const Ref<Buffered> source = limit.has_value() ? nullptr : line_source(this)) return take_line(this, source);
    if (!prepare_to_read(this)) return failure;
    Text line;
    for (std::size_t wanted = limit.or_all();; context().tick()) {
        const std::string_view ahead = left(this);
        const bool ends_pair = rule.ending == "\r\n" && line.ends_with('\r') && ahead.starts_with('\n');
        const std::size_t end = ends_pair ? 1 : rule.find_end(ahead);
        std::string_view piece = ahead.substr(0, end);
        if (limit.has_value()) wanted -= count_code_points(piece = leading_characters(piece, wanted));
        used += piece.size();
        const bool is_whole = end != nowhere || wanted == 0;
        if (is_whole && line.empty()) return Str::make(piece);
        line += piece;
        const Maybe<bool> has_more = is_whole ? false : read_chunk(this, chunk_size);
        if (has_more.failed()) return failure;
        if (!*has_more && !is_whole) forget_input();
        if (!*has_more) return Str::make(line);
    }
}

Ref<> TextStream::tell() {
    const Maybe<bool> can_seek = check_usable() ? ask(Ref(buffer.get()).get(), "seekable") : failure;
    if (can_seek.failed()) return failure;
    if (!*can_seek) return raise_unsupported("underlying stream is not seekable");
    if (is_iterating) return raise(OSError, "telling position disabled by 'next()' call");
    Ref<> given = call_method(this, "flush") ? call_buffer("tell") : nullptr;
    if (!given || !decoded) return given;
    const Maybe<std::int64_t> end = to_word(given);
    if (end.failed()) return failure;
    const auto start = static_cast<std::int64_t>(*end - chunk.size());
    if (used == 0 ||
        (coder.is_simple() && chunk_flags == 0 && std::string_view(chunk).starts_with(decoded->view().substr(0, used))))
        return Cookie{start + static_cast<std::int64_t>(used), chunk_flags}.pack();
    const Maybe<Coder::State> now = decoder_state(this);
    const Maybe<Cookie> cookie = now.failed() ? failure : locate(this, start);
    if (cookie.failed() || !restart_decoder(this, now->flags) || !coder.decode(now->undecoded, false)) return failure;
    return cookie->pack();
}

Ref<> TextStream::seek(Object* given, int origin) {
    const Maybe<bool> can_seek = check_usable() ? ask(Ref(buffer.get()).get(), "seekable") : failure;
    if (can_seek.failed()) return failure;
    if (!*can_seek) return raise_unsupported("underlying stream is not seekable");
    if (origin < SEEK_SET || origin > SEEK_END)
        return raise(ValueError, "invalid whence ({}, should be 0, 1 or 2)", origin);
    const Maybe<bool> is_wrong =
        compare_truth(given, LongObject::cached(0), origin == SEEK_SET ? Compare::Less : Compare::NotEqual);
    if (is_wrong.failed()) return failure;
    if (*is_wrong && origin == SEEK_SET) return raise(ValueError, "negative seek position {}", Repr{given});
    if (*is_wrong)
        return raise_unsupported(origin == SEEK_CUR ? "can't do nonzero cur-relative seeks"
                                                    : "can't do nonzero end-relative seeks");
    if (!call_method(this, "flush")) return failure;
    Ref<> result = origin == SEEK_SET   ? Ref(given)
                   : origin == SEEK_CUR ? call_method(this, "tell")
                                        : call_buffer("seek", {LongObject::cached(0), LongObject::cached(SEEK_END)});
    const Maybe<Cookie> cookie = result ? Cookie::from(result) : failure;
    if (cookie.failed() || (origin != SEEK_END && !call_buffer("seek", {to_object(cookie->position).get()})))
        return failure;
    forget_input();
    has_read = false;
    const bool is_start = cookie->position == 0 && cookie->flags == 0;
    if (!restart_decoder(this, is_start ? std::nullopt : std::optional(cookie->flags)) ||
        !coder.restart_encoding(is_start))
        return failure;
    while (std::cmp_less(left(this).size(), cookie->skipped)) {
        const Maybe<bool> has_more = read_chunk(this, chunk_size, true);
        if (has_more.failed()) return failure;
        if (!*has_more) break;
    }
    if (cookie->skipped == 0) return result;
    const auto skipped = static_cast<std::size_t>(cookie->skipped);
    if (!decoded || skipped > decoded->size || unicode::is_continuation(decoded->c_str()[skipped]))
        return raise(OSError, "can't restore logical file position");
    used = skipped;
    return result;
}

}  // namespace longhand::modules::io
