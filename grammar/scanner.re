// Python's tokens, for re2c. The scanner is in one of four conditions:
//
//   line_start     before a logical line, where blanks are indentation
//   code           ordinary code, which includes the expression in an f-string's field
//   fstring_text   the literal text of an f-string
//   format_spec    the text after the colon in a field
//
// The text ends in a NUL and holds no other, so no pattern needs a bounds check.
#include "grammar/scanner.hpp"

namespace longhand::grammar {

bool Scanner::step() {
    start_ = cursor_;
    /*!re2c
    re2c:api:style = free-form;
    re2c:yyfill:enable = 0;
    re2c:sentinel = 0;
    re2c:define:YYCTYPE = "unsigned char";
    re2c:define:YYCURSOR = cursor_;
    re2c:define:YYMARKER = marker_;
    re2c:define:YYGETCONDITION = "condition_";
    re2c:condenumprefix = "Condition::";

    end          = "\x00";
    blank        = [ \t\f];
    comment      = "#" [^\n\x00]*;
    ascii_name   = [A-Za-z_] [A-Za-z_0-9]*;
    any_name     = [A-Za-z_\x80-\xff] [A-Za-z_0-9\x80-\xff]*;

    digits       = [0-9] ("_"? [0-9])*;
    decimal      = [1-9] ("_"? [0-9])* | "0" ("_"? "0")*;
    exponent     = 'e' [+-]? digits;
    float        = (digits? "." digits | digits ".") exponent? | digits exponent;

    prefix       = 'r' | 'u' | 'b' | 'br' | 'rb';
    quote        = "'" | "\"" | "'''" | "\"\"\"";
    escape       = "\\" [^\x00];
    not_single   = [^'\\\x00] | escape;
    not_double   = [^"\\\x00] | escape;
    short_string = "'" ([^'\\\n\x00] | escape)* "'" | "\"" ([^"\\\n\x00] | escape)* "\"";
    long_string  = "'''" ("'"{0,2} not_single)* "'''" | "\"\"\"" ("\""{0,2} not_double)* "\"\"\"";

    <line_start> blank* comment? "\n"       { return true; }
    <line_start> blank* [^ \t\f\n#\x00]     { return begin_line(); }
    <line_start> *                          { return finish(); }

    <code> blank+ | comment                 { return true; }
    <code> "\n"                             { return end_line(); }
    <code> "\\\n"                           { return continue_line(); }
    <code> "\\"                             { fail(range(cursor_, cursor_ + 1), "unexpected character after line continuation character"); }
    <code> end                              { return finish(); }

    <code> "False"                          { return emit(FALSE); }
    <code> "None"                           { return emit(NONE); }
    <code> "True"                           { return emit(TRUE); }
    <code> "and"                            { return emit(AND); }
    <code> "as"                             { return emit(AS); }
    <code> "assert"                         { return emit(ASSERT); }
    <code> "async"                          { return emit(ASYNC); }
    <code> "await"                          { return emit(AWAIT); }
    <code> "break"                          { return emit(BREAK); }
    <code> "class"                          { return emit(CLASS); }
    <code> "continue"                       { return emit(CONTINUE); }
    <code> "def"                            { return emit(DEF); }
    <code> "del"                            { return emit(DEL); }
    <code> "elif"                           { return emit(ELIF); }
    <code> "else"                           { return emit(ELSE); }
    <code> "except"                         { return emit(EXCEPT); }
    <code> "finally"                        { return emit(FINALLY); }
    <code> "for"                            { return emit(FOR); }
    <code> "from"                           { return emit(FROM); }
    <code> "global"                         { return emit(GLOBAL); }
    <code> "if"                             { return emit(IF); }
    <code> "import"                         { return emit(IMPORT); }
    <code> "in"                             { return emit(IN); }
    <code> "is"                             { return emit(IS); }
    <code> "lambda"                         { return emit(LAMBDA); }
    <code> "nonlocal"                       { return emit(NONLOCAL); }
    <code> "not"                            { return emit(NOT); }
    <code> "or"                             { return emit(OR); }
    <code> "pass"                           { return emit(PASS); }
    <code> "raise"                          { return emit(RAISE); }
    <code> "return"                         { return emit(RETURN); }
    <code> "try"                            { return emit(TRY); }
    <code> "while"                          { return emit(WHILE); }
    <code> "with"                           { return emit(WITH); }
    <code> "yield"                          { return emit(YIELD); }
    <code> ascii_name                       { return emit(NAME); }
    <code> any_name                         { return unicode_name(); }

    <code> "("                              { return open_bracket(LEFT_PARENTHESIS); }
    <code> "["                              { return open_bracket(LEFT_BRACKET); }
    <code> "{"                              { return open_bracket(LEFT_BRACE); }
    <code> ")"                              { return close_bracket(RIGHT_PARENTHESIS, LEFT_PARENTHESIS); }
    <code> "]"                              { return close_bracket(RIGHT_BRACKET, LEFT_BRACKET); }
    <code> "}"                              { return close_bracket(RIGHT_BRACE, LEFT_BRACE); }
    <code> ":"                              { return colon(COLON); }
    <code> ":="                             { return colon(WALRUS); }
    <code> ","                              { return emit(COMMA); }
    <code> ";"                              { return emit(SEMICOLON); }
    <code> "."                              { return emit(DOT); }
    <code> "..."                            { return emit(ELLIPSIS); }
    <code> "->"                             { return emit(ARROW); }
    <code> "="                              { return emit(EQUALS); }
    <code> "!"                              { return emit(EXCLAMATION); }
    <code> "+"                              { return emit(PLUS); }
    <code> "-"                              { return emit(MINUS); }
    <code> "*"                              { return emit(STAR); }
    <code> "@"                              { return emit(AT); }
    <code> "/"                              { return emit(SLASH); }
    <code> "%"                              { return emit(PERCENT); }
    <code> "**"                             { return emit(DOUBLE_STAR); }
    <code> "//"                             { return emit(DOUBLE_SLASH); }
    <code> "<<"                             { return emit(LEFT_SHIFT); }
    <code> ">>"                             { return emit(RIGHT_SHIFT); }
    <code> "|"                              { return emit(BAR); }
    <code> "^"                              { return emit(CARET); }
    <code> "&"                              { return emit(AMPERSAND); }
    <code> "~"                              { return emit(TILDE); }
    <code> "=="                             { return emit(EQUAL_TO); }
    <code> "!="                             { return emit(NOT_EQUAL_TO); }
    <code> "<"                              { return emit(LESS); }
    <code> "<="                             { return emit(LESS_OR_EQUAL); }
    <code> ">"                              { return emit(GREATER); }
    <code> ">="                             { return emit(GREATER_OR_EQUAL); }
    <code> ([-+*@/%|^&] | "**" | "//" | "<<" | ">>") "="  { return emit(AUGMENTED); }

    <code> decimal | float                  { return number("decimal"); }
    <code> (digits | float) 'j'             { return number("imaginary"); }
    <code> '0x' ("_"? [0-9a-fA-F])+         { return number("hexadecimal"); }
    <code> '0o' ("_"? [0-7])+               { return number("octal"); }
    <code> '0b' ("_"? [01])+                { return number("binary"); }
    <code> '0x'                             { invalid_number("hexadecimal"); }
    <code> '0o'                             { invalid_number("octal"); }
    <code> '0b'                             { invalid_number("binary"); }
    <code> digits                           { return leading_zeros(); }

    <code> prefix? (short_string | long_string)  { return emit(STRING); }
    <code> prefix? quote                    { unterminated_string(); }
    <code> ('f' | 'fr' | 'rf') quote        { return begin_fstring(); }
    <code> *                                { return stray_symbol(); }

    // Literal text piles up until a field or the closing quote makes one token of it.
    <fstring_text, format_spec> [^{}\\'"\n\x00]+ | "\\" [^{}\x00]?  { return true; }
    <fstring_text, format_spec> "\\N{" [^{}'"\n\x00]* "}"?  { return named_escape(); }
    <fstring_text, format_spec> ['"]        { return quote_in_fstring(); }
    <fstring_text, format_spec> "\n"        { return newline_in_fstring(); }
    <fstring_text, format_spec> "{"         { return open_field(); }
    <fstring_text, format_spec> *           { unterminated_fstring(); }
    <fstring_text> "{{" | "}}"              { return true; }
    <fstring_text> "}"                      { fail(range(), "f-string: single '}' is not allowed"); }
    <format_spec> "}"                       { flush_text(); return close_field(); }
    */
}

}  // namespace longhand::grammar
