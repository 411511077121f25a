// The grammar of Python 3.13, LALR(1) and free of conflicts. docs/grammar.md explains how it stays so.
//
// Tokens carry no value: an action reads one through its location, as in b.identifier(@1). `b` is the Builder.

%require "3.8"
%language "c++"
%expect 0
%locations
%define api.namespace {longhand::grammar}
%define api.parser.class {Parser}
%define api.value.type union
%define api.location.type {Extent}
%define api.token.raw
%define parse.error custom
%param {Builder& b}

%code requires {
#include "grammar/parser_values.hpp"
namespace longhand::grammar { class Builder; }
}

%code {
#include "grammar/builder.hpp"

#define YYLLOC_DEFAULT(result, parts, count) \
    (result) = Extent{(count) ? YYRHSLOC(parts, 1).first : YYRHSLOC(parts, 0).last + 1, YYRHSLOC(parts, count).last}

namespace longhand::grammar {
// Takes the place of std::cerr: see drop_iostream.cmake.
struct NoTrace { NoTrace operator<<(const auto&) const { return {}; } };

static int yylex(Parser::value_type*, Extent* extent, Builder& b) { return b.next_token(*extent); }
}
}

%token END 0 "end of input"
%token FILE_INPUT EVAL_INPUT SINGLE_INPUT  // the first token chooses the mode
%token INVALID "invalid text"              // where the scanner gave up
%token LINE_START                          // the filter turns it into INDENT and DEDENT
%token NEWLINE "end of line" INDENT "indent" DEDENT "unindent"
%token NAME "name" NUMBER "number" STRING "string"
%token FSTRING_START "f-string" FSTRING_TEXT "f-string text" FSTRING_END "end of f-string"
%token FIELD_OPEN "start of field" FIELD_CLOSE "end of field"
%token WITH_OPEN "start of with items"     // the filter tells it from an ordinary "("

%token FALSE "False" NONE "None" TRUE "True" AND "and" AS "as" ASSERT "assert" ASYNC "async" AWAIT "await"
%token BREAK "break" CLASS "class" CONTINUE "continue" DEF "def" DEL "del" ELIF "elif" ELSE "else" EXCEPT "except"
%token FINALLY "finally" FOR "for" FROM "from" GLOBAL "global" IF "if" IMPORT "import" IN "in" IS "is"
%token LAMBDA "lambda" NONLOCAL "nonlocal" NOT "not" OR "or" PASS "pass" RAISE "raise" RETURN "return" TRY "try"
%token WHILE "while" WITH "with" YIELD "yield"
%token MATCH "match" CASE "case" TYPE "type"  // soft keywords, which the filter tells from names

%token LEFT_PARENTHESIS "(" RIGHT_PARENTHESIS ")" LEFT_BRACKET "[" RIGHT_BRACKET "]" LEFT_BRACE "{" RIGHT_BRACE "}"
%token COMMA "," COLON ":" SEMICOLON ";" DOT "." ELLIPSIS "..." ARROW "->" EQUALS "=" WALRUS ":=" EXCLAMATION "!"
%token PLUS "+" MINUS "-" STAR "*" AT "@" SLASH "/" PERCENT "%" DOUBLE_STAR "**" DOUBLE_SLASH "//"
%token LEFT_SHIFT "<<" RIGHT_SHIFT ">>" BAR "|" CARET "^" AMPERSAND "&" TILDE "~"
%token EQUAL_TO "==" NOT_EQUAL_TO "!=" LESS "<" LESS_OR_EQUAL "<=" GREATER ">" GREATER_OR_EQUAL ">="
%token AUGMENTED "augmented assignment"

%left "|"
%left "^"
%left "&"
%left "<<" ">>"
%left "+" "-"
%left "*" "@" "/" "//" "%"
%precedence "~"
%right "**"

%type <bool> comma async
%type <int> dots
%type <CompareOperator> compare_operator
%type <Statement*> simple_statement compound_statement definition
%type <Sequence<Statement*>> statements line simple_line simple_statements block else_block finally_block branches
%type <Expression*> expression optional_expression named_expression star_expression star_named_expression
%type <Expression*> star_expressions value yield disjunction conjunction inversion comparison operand primary atom
%type <Expression*> target targets slice strings string fstring_part format_spec annotation initial_value returns guard
%type <Expression*> literal signed_number singleton initializer number dotted_value name type_default
%type <Sequence<Expression*>> star_list star_named_list expression_list target_list assigned decorators slices
%type <Sequence<Expression*>> disjuncts conjuncts conditions string_list fstring_parts
%type <Sequence<Comparison>> comparisons
%type <DictEntry> entry
%type <Sequence<DictEntry>> entries
%type <Comprehension*> for_clause
%type <Sequence<Comprehension*>> for_clauses
%type <Node*> argument
%type <Sequence<Node*>> arguments argument_list bases
%type <Arguments*> parameters lambda_parameters
%type <Parameter> parameter lambda_parameter
%type <Sequence<Parameter>> parameter_list lambda_list
%type <Arg*> plain_name typed_name
%type <TypeParam*> type_parameter
%type <Sequence<TypeParam*>> type_parameters type_parameter_list
%type <Alias*> module_alias name_alias
%type <Sequence<Alias*>> module_aliases name_aliases imported
%type <Sequence<Identifier>> names
%type <WithItem*> with_item
%type <Sequence<WithItem*>> with_items with_list
%type <ExceptHandler*> handler
%type <Sequence<ExceptHandler*>> handlers
%type <MatchCase*> case_block
%type <Sequence<MatchCase*>> cases
%type <Pattern*> pattern closed_pattern star_pattern
%type <Sequence<Pattern*>> patterns alternatives
%type <KeyedPattern> class_item mapping_item
%type <Sequence<KeyedPattern>> class_items mapping_items

%%

input
    : FILE_INPUT statements                     { b.finish(b.make<Module>(@$, $2)); }
    | FILE_INPUT                                { b.finish(b.make<Module>(@$)); }
    | EVAL_INPUT expression_list comma NEWLINE  { b.finish(b.make<ExpressionRoot>(@$, b.tuple_or_item({@2.first, @3.last}, $2, $3))); }
    | SINGLE_INPUT                              { b.finish(b.make<Interactive>(@$)); }
    | SINGLE_INPUT line                         { b.finish(b.make<Interactive>(@$, $2)); }
    | SINGLE_INPUT line line                    { b.fail(@3, "multiple statements found while compiling a single statement"); }
    ;

comma: %empty { $$ = false; } | "," { $$ = true; };
async: %empty { $$ = false; } | "async" { $$ = true; };

// ---- Statements ----

statements: line | statements line { $$ = b.extend($1, $2); };
line: simple_line | compound_statement { $$ = b.list($1); };
block: simple_line | NEWLINE INDENT statements DEDENT { $$ = $3; };
simple_line: simple_statements NEWLINE | simple_statements ";" NEWLINE;

simple_statements
    : simple_statement                          { $$ = b.list($1); }
    | simple_statements ";" simple_statement    { $$ = b.append($1, $3); }
    ;

// Targets are read as expressions, since only the "=" after them shows what they are. The builder checks them.
simple_statement
    : value                                     { $$ = b.make<Expr>(@$, $1); }
    | assigned value                            { $$ = b.assignment(@$, $1, $2); }
    | star_expressions AUGMENTED value          { $$ = b.augmented_assignment(@$, $1, @2, $3); }
    | star_expressions ":" expression initial_value { $$ = b.annotated_assignment(@$, $1, $3, $4); }
    | star_expressions ":" expression "=" yield { $$ = b.annotated_assignment(@$, $1, $3, $5); }
    | "type" name type_parameters "=" expression  { $$ = b.make<TypeAlias>(@$, b.target($2), $3, $5); }
    | "del" star_list comma                     { $$ = b.deletion(@$, $2); }
    | "pass"                                    { $$ = b.make<Pass>(@$); }
    | "break"                                   { $$ = b.make<Break>(@$); }
    | "continue"                                { $$ = b.make<Continue>(@$); }
    | "return"                                  { $$ = b.make<Return>(@$); }
    | "return" star_expressions                 { $$ = b.make<Return>(@$, $2); }
    | "raise" optional_expression               { $$ = b.make<Raise>(@$, $2); }
    | "raise" expression "from" expression      { $$ = b.make<Raise>(@$, $2, $4); }
    | "assert" expression                       { $$ = b.make<Assert>(@$, $2); }
    | "assert" expression "," expression        { $$ = b.make<Assert>(@$, $2, $4); }
    | "global" names                            { $$ = b.make<Global>(@$, $2); }
    | "nonlocal" names                          { $$ = b.make<Nonlocal>(@$, $2); }
    | "import" module_aliases                   { $$ = b.make<Import>(@$, $2); }
    | "from" dotted_name "import" imported      { $$ = b.make<ImportFrom>(@$, b.dotted_name(@2), $4, 0); }
    | "from" dots dotted_name "import" imported { $$ = b.make<ImportFrom>(@$, b.dotted_name(@3), $5, $2); }
    | "from" dots "import" imported             { $$ = b.make<ImportFrom>(@$, Identifier(), $4, $2); }
    ;

value: star_expressions | yield;
assigned: value "=" { $$ = b.list($1); } | assigned value "=" { $$ = b.append($1, $2); };
names: NAME { $$ = b.list(b.identifier(@1)); } | names "," NAME { $$ = b.append($1, b.identifier(@3)); };

dots: "." { $$ = 1; } | "..." { $$ = 3; } | dots "." { $$ = $1 + 1; } | dots "..." { $$ = $1 + 3; };
dotted_name: NAME | dotted_name "." NAME;
as_name: %empty | "as" NAME;
module_alias: dotted_name as_name { $$ = b.make<Alias>(@$, b.dotted_name(@1), b.identifier(@2)); };
name_alias: NAME as_name { $$ = b.make<Alias>(@$, b.identifier(@1), b.identifier(@2)); };
module_aliases: module_alias { $$ = b.list($1); } | module_aliases "," module_alias { $$ = b.append($1, $3); };
name_aliases: name_alias { $$ = b.list($1); } | name_aliases "," name_alias { $$ = b.append($1, $3); };

imported
    : name_aliases
    | "(" name_aliases comma ")"                { $$ = $2; }
    | "*"                                       { $$ = b.list(b.make<Alias>(@$, Identifier("*"))); }
    ;

compound_statement
    : branches else_block                       { $$ = b.if_chain(@$, $1, $2); }
    | "while" named_expression ":" block else_block  { $$ = b.make<While>(@$, $2, $4, $5); }
    | async "for" targets "in" star_expressions ":" block else_block
                                                { $$ = b.make_either<AsyncFor, For>($1, @$, $3, $5, $7, $8); }
    | async "with" with_items ":" block         { $$ = b.make_either<AsyncWith, With>($1, @$, $3, $5); }
    | "try" ":" block handlers else_block finally_block  { $$ = b.try_statement(@$, $3, $4, $5, $6); }
    | "try" ":" block "finally" ":" block       { $$ = b.try_statement(@$, $3, {}, {}, $6); }
    | "match" star_named_list comma ":" NEWLINE INDENT cases DEDENT
                                                { $$ = b.make<Match>(@$, b.tuple_or_item({@2.first, @3.last}, $2, $3), $7); }
    | definition
    | decorators definition                     { $$ = b.decorate($2, $1); }
    ;

// A flat list, linked up afterwards, so that a long chain does not deepen the stack.
branches
    : "if" named_expression ":" block           { $$ = b.list<Statement*>(b.make<If>(@$, $2, $4)); }
    | branches "elif" named_expression ":" block  { $$ = b.append($1, b.make<If>({@2.first, @5.last}, $3, $5)); }
    ;

else_block: %empty { $$ = {}; } | "else" ":" block { $$ = $3; };
finally_block: %empty { $$ = {}; } | "finally" ":" block { $$ = $3; };
handlers: handler { $$ = b.list($1); } | handlers handler { $$ = b.append($1, $2); };

handler
    : "except" ":" block                        { $$ = b.make<ExceptHandler>(@$, nullptr, Identifier(), $3); }
    | "except" expression as_name ":" block     { $$ = b.make<ExceptHandler>(@$, $2, b.identifier(@3), $5); }
    | "except" "*" expression as_name ":" block { $$ = b.make<ExceptHandler>(@$, $3, b.identifier(@4), $6); }
    ;

with_items: with_list | WITH_OPEN with_list comma ")" { $$ = $2; };
with_list: with_item { $$ = b.list($1); } | with_list "," with_item { $$ = b.append($1, $3); };

with_item
    : expression                                { $$ = b.make<WithItem>(@$, $1); }
    | expression "as" star_expression           { $$ = b.make<WithItem>(@$, $1, b.target($3)); }
    ;

// The targets of `for` stop short of comparisons, which would swallow the "in".
targets: target_list comma { $$ = b.target(b.tuple_or_item(@$, $1, $2)); };
target_list: target { $$ = b.list($1); } | target_list "," target { $$ = b.append($1, $3); };
target: operand | "*" operand { $$ = b.make<Starred>(@$, $2); };

// ---- Functions and classes ----

decorators
    : "@" named_expression NEWLINE              { $$ = b.list($2); }
    | decorators "@" named_expression NEWLINE   { $$ = b.append($1, $3); }
    ;

definition
    : async "def" NAME type_parameters "(" parameters ")" returns ":" block
        { $$ = b.make_either<AsyncFunctionDef, FunctionDef>($1, @$, b.identifier(@3), $6, $10, Expressions(), $8, $4); }
    | "class" NAME type_parameters bases ":" block  { $$ = b.class_definition(@$, b.identifier(@2), $3, $4, $6); }
    ;

bases: %empty { $$ = {}; } | "(" arguments ")" { $$ = $2; };
returns: %empty { $$ = nullptr; } | "->" expression { $$ = $2; };
annotation: %empty { $$ = nullptr; } | ":" expression { $$ = $2; };
initial_value: %empty { $$ = nullptr; } | "=" star_expressions { $$ = $2; };
plain_name: NAME { $$ = b.make<Arg>(@$, b.identifier(@1)); };
typed_name: NAME annotation { $$ = b.make<Arg>(@$, b.identifier(@1), $2); };

parameters: %empty { $$ = b.parameters(@$, {}); } | parameter_list comma { $$ = b.parameters(@$, $1); };
parameter_list: parameter { $$ = b.list($1); } | parameter_list "," parameter { $$ = b.append($1, $3); };

parameter
    : typed_name initializer                    { $$ = {Parameter::Form::plain, $1, $2, @$}; }
    | "/"                                       { $$ = {Parameter::Form::slash, nullptr, nullptr, @$}; }
    | "*"                                       { $$ = {Parameter::Form::star, nullptr, nullptr, @$}; }
    | "*" typed_name initializer                { $$ = {Parameter::Form::star, $2, $3, @$}; }
    | "*" NAME ":" "*" operand
        { $$ = {Parameter::Form::star, b.make<Arg>({@2.first, @5.last}, b.identifier(@2), b.make<Starred>({@4.first, @5.last}, $5)), nullptr, @$}; }
    | "**" typed_name initializer               { $$ = {Parameter::Form::double_star, $2, $3, @$}; }
    ;

lambda_parameters: %empty { $$ = b.parameters(@$, {}); } | lambda_list comma { $$ = b.parameters(@$, $1); };
lambda_list: lambda_parameter { $$ = b.list($1); } | lambda_list "," lambda_parameter { $$ = b.append($1, $3); };

lambda_parameter
    : plain_name initializer                    { $$ = {Parameter::Form::plain, $1, $2, @$}; }
    | "/"                                       { $$ = {Parameter::Form::slash, nullptr, nullptr, @$}; }
    | "*"                                       { $$ = {Parameter::Form::star, nullptr, nullptr, @$}; }
    | "*" plain_name initializer                { $$ = {Parameter::Form::star, $2, $3, @$}; }
    | "**" plain_name initializer               { $$ = {Parameter::Form::double_star, $2, $3, @$}; }
    ;

initializer: %empty { $$ = nullptr; } | "=" expression { $$ = $2; };

type_parameters: %empty { $$ = {}; } | "[" type_parameter_list comma "]" { $$ = $2; };
type_default: %empty { $$ = nullptr; } | "=" star_expression { $$ = $2; };

type_parameter_list
    : type_parameter                            { $$ = b.list($1); }
    | type_parameter_list "," type_parameter    { $$ = b.append($1, $3); }
    ;

type_parameter
    : NAME annotation initializer               { $$ = b.make<TypeVar>(@$, b.identifier(@1), $2, $3); }
    | "*" NAME annotation type_default          { b.forbid_bound($3, "TypeVarTuple"); $$ = b.make<TypeVarTuple>(@$, b.identifier(@2), $4); }
    | "**" NAME annotation initializer          { b.forbid_bound($3, "ParamSpec"); $$ = b.make<ParamSpec>(@$, b.identifier(@2), $4); }
    ;

// ---- Expressions, from the loosest binding to the tightest ----

yield
    : "yield"                                   { $$ = b.make<Yield>(@$); }
    | "yield" star_expressions                  { $$ = b.make<Yield>(@$, $2); }
    | "yield" "from" expression                 { $$ = b.make<YieldFrom>(@$, $3); }
    ;

star_expressions: star_list comma { $$ = b.tuple_or_item(@$, $1, $2); };
star_list: star_expression { $$ = b.list($1); } | star_list "," star_expression { $$ = b.append($1, $3); };
star_expression: expression | "*" operand { $$ = b.make<Starred>(@$, $2); };
expression_list: expression { $$ = b.list($1); } | expression_list "," expression { $$ = b.append($1, $3); };
optional_expression: %empty { $$ = nullptr; } | expression;

star_named_list
    : star_named_expression                     { $$ = b.list($1); }
    | star_named_list "," star_named_expression { $$ = b.append($1, $3); }
    ;

star_named_expression: named_expression | "*" operand { $$ = b.make<Starred>(@$, $2); };
named_expression: expression | expression ":=" expression { $$ = b.named_expression(@$, $1, $3); };

expression
    : disjunction                               { $$ = b.remember(@$, $1); }
    | disjunction "if" disjunction "else" expression  { $$ = b.remember(@$, b.make<IfExp>(@$, $3, $1, $5)); }
    | disjunction "if" disjunction              { b.fail_without_else(@$); }
    | "lambda" lambda_parameters ":" expression { $$ = b.remember(@$, b.make<Lambda>(@$, $2, $4)); }
    ;

disjunction: conjunction | disjuncts { $$ = b.make<BoolOp>(@$, BoolOperator::Or, $1); };
conjunction: inversion | conjuncts { $$ = b.make<BoolOp>(@$, BoolOperator::And, $1); };

disjuncts
    : conjunction "or" conjunction              { $$ = b.append(b.list($1), $3); }
    | disjuncts "or" conjunction                { $$ = b.append($1, $3); }
    ;

conjuncts
    : inversion "and" inversion                 { $$ = b.append(b.list($1), $3); }
    | conjuncts "and" inversion                 { $$ = b.append($1, $3); }
    ;

inversion: comparison | "not" inversion { $$ = b.make<UnaryOp>(@$, UnaryOperator::Not, $2); };
comparison: operand | operand comparisons { $$ = b.comparison(@$, $1, $2); };

comparisons
    : compare_operator operand                  { $$ = b.list(Comparison{$1, $2}); }
    | comparisons compare_operator operand      { $$ = b.append($1, Comparison{$2, $3}); }
    ;

compare_operator
    : "=="                                      { $$ = CompareOperator::Eq; }
    | "!="                                      { $$ = CompareOperator::NotEq; }
    | "<"                                       { $$ = CompareOperator::Lt; }
    | "<="                                      { $$ = CompareOperator::LtE; }
    | ">"                                       { $$ = CompareOperator::Gt; }
    | ">="                                      { $$ = CompareOperator::GtE; }
    | "is"                                      { $$ = CompareOperator::Is; }
    | "is" "not"                                { $$ = CompareOperator::IsNot; }
    | "in"                                      { $$ = CompareOperator::In; }
    | "not" "in"                                { $$ = CompareOperator::NotIn; }
    ;

operand
    : operand "|" operand                       { $$ = b.make<BinOp>(@$, $1, Operator::BitOr, $3); }
    | operand "^" operand                       { $$ = b.make<BinOp>(@$, $1, Operator::BitXor, $3); }
    | operand "&" operand                       { $$ = b.make<BinOp>(@$, $1, Operator::BitAnd, $3); }
    | operand "<<" operand                      { $$ = b.make<BinOp>(@$, $1, Operator::LShift, $3); }
    | operand ">>" operand                      { $$ = b.make<BinOp>(@$, $1, Operator::RShift, $3); }
    | operand "+" operand                       { $$ = b.make<BinOp>(@$, $1, Operator::Add, $3); }
    | operand "-" operand                       { $$ = b.make<BinOp>(@$, $1, Operator::Sub, $3); }
    | operand "*" operand                       { $$ = b.make<BinOp>(@$, $1, Operator::Mult, $3); }
    | operand "@" operand                       { $$ = b.make<BinOp>(@$, $1, Operator::MatMult, $3); }
    | operand "/" operand                       { $$ = b.make<BinOp>(@$, $1, Operator::Div, $3); }
    | operand "//" operand                      { $$ = b.make<BinOp>(@$, $1, Operator::FloorDiv, $3); }
    | operand "%" operand                       { $$ = b.make<BinOp>(@$, $1, Operator::Mod, $3); }
    | "+" operand %prec "~"                     { $$ = b.make<UnaryOp>(@$, UnaryOperator::UAdd, $2); }
    | "-" operand %prec "~"                     { $$ = b.make<UnaryOp>(@$, UnaryOperator::USub, $2); }
    | "~" operand                               { $$ = b.make<UnaryOp>(@$, UnaryOperator::Invert, $2); }
    | operand "**" operand                      { $$ = b.make<BinOp>(@$, $1, Operator::Pow, $3); }
    | "await" primary                           { $$ = b.make<Await>(@$, $2); }
    | primary
    ;

primary
    : atom
    | primary "." NAME                          { $$ = b.make<Attribute>(@$, $1, b.identifier(@3)); }
    | primary "(" arguments ")"                 { $$ = b.call(@$, $1, {@2.first, @4.last}, $3); }
    | primary "[" slices comma "]"              { $$ = b.subscript(@$, $1, {@3.first, @4.last}, $3, $4); }
    ;

arguments: %empty { $$ = {}; } | argument_list comma;
argument_list: argument { $$ = b.list($1); } | argument_list "," argument { $$ = b.append($1, $3); };

argument
    : named_expression                          { $$ = $1; }
    | named_expression for_clauses              { $$ = b.make<GeneratorExp>(@$, $1, $2); }
    | "*" expression                            { $$ = b.make<Starred>(@$, $2); }
    | "**" expression                           { $$ = b.make<Keyword>(@$, Identifier(), $2); }
    | expression "=" expression                 { $$ = b.keyword_argument(@$, $1, @2, $3); }
    ;

slices: slice { $$ = b.list($1); } | slices "," slice { $$ = b.append($1, $3); };

slice
    : named_expression
    | "*" expression                            { $$ = b.make<Starred>(@$, $2); }
    | optional_expression ":" optional_expression  { $$ = b.make<Slice>(@$, $1, $3); }
    | optional_expression ":" optional_expression ":" optional_expression  { $$ = b.make<Slice>(@$, $1, $3, $5); }
    ;

atom
    : name
    | number
    | strings
    | singleton
    | "..."                                     { $$ = b.make<Constant>(@$, Literal{LiteralKind::Ellipsis}); }
    | "(" ")"                                   { $$ = b.parenthesized(@$, {}, true); }
    | "(" yield ")"                             { $$ = b.parenthesized(@$, b.list($2), false); }
    | "(" star_named_list comma ")"             { $$ = b.parenthesized(@$, $2, $3); }
    | "(" star_named_list for_clauses ")"       { $$ = b.make<GeneratorExp>(@$, b.element($2), $3); $$->parenthesized = true; }
    | "[" "]"                                   { $$ = b.make<List>(@$); }
    | "[" star_named_list comma "]"             { $$ = b.make<List>(@$, $2); }
    | "[" star_named_list for_clauses "]"       { $$ = b.make<ListComp>(@$, b.element($2), $3); }
    | "{" "}"                                   { $$ = b.make<Dict>(@$); }
    | "{" star_named_list comma "}"             { $$ = b.make<Set>(@$, $2); }
    | "{" star_named_list for_clauses "}"       { $$ = b.make<SetComp>(@$, b.element($2), $3); }
    | "{" entries comma "}"                     { $$ = b.dict(@$, $2); }
    | "{" entry for_clauses "}"                 { $$ = b.dict_comprehension(@$, $2, $3); }
    ;

name: NAME { $$ = b.make<Name>(@$, b.identifier(@1)); };
number: NUMBER { $$ = b.number(@1); };

singleton
    : "None"                                    { $$ = b.make<Constant>(@$, Literal{LiteralKind::None}); }
    | "True"                                    { $$ = b.make<Constant>(@$, Literal{LiteralKind::True}); }
    | "False"                                   { $$ = b.make<Constant>(@$, Literal{LiteralKind::False}); }
    ;

entries: entry { $$ = b.list($1); } | entries "," entry { $$ = b.append($1, $3); };
entry: expression ":" expression { $$ = {$1, $3}; } | "**" operand { $$ = {nullptr, $2}; };

for_clauses: for_clause { $$ = b.list($1); } | for_clauses for_clause { $$ = b.append($1, $2); };
for_clause: async "for" targets "in" disjunction conditions { $$ = b.make<Comprehension>(@$, $3, $5, $6, $1 ? 1 : 0); };
conditions: %empty { $$ = {}; } | conditions "if" disjunction { $$ = b.append($1, $3); };

// ---- Strings ----

strings: string_list { $$ = b.concatenate(@$, $1); };
string_list: string { $$ = b.list($1); } | string_list string { $$ = b.append($1, $2); };

string
    : STRING                                    { $$ = b.string(@1); }
    | FSTRING_START fstring_parts FSTRING_END   { $$ = b.joined_string(@$, $2); }
    ;

fstring_parts: %empty { $$ = {}; } | fstring_parts fstring_part { $$ = b.append($1, $2); };

fstring_part
    : FSTRING_TEXT                              { $$ = b.fstring_text(@1); }
    | FIELD_OPEN value echo conversion format_spec FIELD_CLOSE  { $$ = b.field(@$, $2, @3, @4, $5); }
    ;

echo: %empty | "=";
conversion: %empty | "!" NAME;
format_spec: %empty { $$ = nullptr; } | ":" fstring_parts { $$ = b.joined_string(@$, $2); };

// ---- Patterns ----

cases: case_block { $$ = b.list($1); } | cases case_block { $$ = b.append($1, $2); };
case_block: "case" patterns comma guard ":" block { $$ = b.make<MatchCase>(@$, b.sequence_or_pattern({@2.first, @3.last}, $2, $3), $4, $6); };
guard: %empty { $$ = nullptr; } | "if" named_expression { $$ = $2; };

patterns: star_pattern { $$ = b.list($1); } | patterns "," star_pattern { $$ = b.append($1, $3); };
star_pattern: pattern | "*" NAME { $$ = b.make<MatchStar>(@$, b.capture_name(@2)); };

pattern
    : alternatives                              { $$ = b.or_pattern(@$, $1); }
    | alternatives "as" primary                 { $$ = b.as_pattern(@$, b.or_pattern(@1, $1), $3); }
    ;

alternatives: closed_pattern { $$ = b.list($1); } | alternatives "|" closed_pattern { $$ = b.append($1, $3); };

closed_pattern
    : literal                                   { $$ = b.make<MatchValue>(@$, $1); }
    | singleton                                 { $$ = b.make<MatchSingleton>(@$, $1->as<Constant>()->value); }
    | dotted_value                              { $$ = b.name_pattern(@$, $1); }
    | dotted_value "(" ")"                      { $$ = b.class_pattern(@$, $1, {}); }
    | dotted_value "(" class_items comma ")"    { $$ = b.class_pattern(@$, $1, $3); }
    | "(" ")"                                   { $$ = b.make<MatchSequence>(@$); }
    | "(" patterns comma ")"                    { $$ = b.sequence_or_pattern(@$, $2, $3); }
    | "[" "]"                                   { $$ = b.make<MatchSequence>(@$); }
    | "[" patterns comma "]"                    { $$ = b.make<MatchSequence>(@$, $2); }
    | "{" "}"                                   { $$ = b.make<MatchMapping>(@$); }
    | "{" mapping_items comma "}"               { $$ = b.mapping_pattern(@$, $2); }
    ;

literal
    : strings
    | signed_number
    | signed_number "+" number                  { $$ = b.complex_literal(@$, $1, Operator::Add, $3); }
    | signed_number "-" number                  { $$ = b.complex_literal(@$, $1, Operator::Sub, $3); }
    ;

signed_number: number | "-" number { $$ = b.make<UnaryOp>(@$, UnaryOperator::USub, $2); };
dotted_value: name | dotted_value "." NAME { $$ = b.make<Attribute>(@$, $1, b.identifier(@3)); };

class_items: class_item { $$ = b.list($1); } | class_items "," class_item { $$ = b.append($1, $3); };
class_item: pattern { $$ = {nullptr, $1}; } | name "=" pattern { $$ = {$1, $3}; };
mapping_items: mapping_item { $$ = b.list($1); } | mapping_items "," mapping_item { $$ = b.append($1, $3); };

mapping_item
    : literal ":" pattern                       { $$ = {$1, $3}; }
    | singleton ":" pattern                     { $$ = {$1, $3}; }
    | dotted_value ":" pattern                  { $$ = {$1, $3}; }
    | "**" name                                 { $$ = {nullptr, b.as_pattern(@$, nullptr, $2)}; }
    ;
