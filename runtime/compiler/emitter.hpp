// The code generator. One Emitter turns the body of one function, class or module into a Code object, in one walk of
// the tree. Its methods are spread over the files named below, by the kind of node.
//
// Registers are handed out like a stack, so there is no allocator. `top` is the first free one:
//
//     | parameters | other variables | temporaries, innermost last |  free
//     0                              ^ variables_end_              ^ top
//
// For `total = total + f(x)`, with total in r0 and x in r1:
//
//     LoadGlobal r4 'f'      r3 and r4 are the call's window
//     Move r5 r1             the argument
//     Call r3 r3 1           the result goes to a temporary
//     Binary + r0 r0 r3!     variables are used where they are, and `!` marks a temporary's last use
//
// The methods for an expression differ in where they leave its value:
//
//     evaluate        anywhere: it gives an Operand, and a plain variable costs no instruction
//     push            in a new register at the top, to build up a run such as a call's arguments
//     evaluate_into   in the register that the caller names
//     discard         nowhere
//     branch          nowhere: it jumps on the truth, so `a and b` in an `if` makes no bool
//
// What every method must keep true:
//   - Between statements, a temporary holds nothing but perhaps a number, unless an enclosing block is using it.
//   - Only an expression's last instruction writes its target, which may be a variable that the expression reads.
//   - No variable is read unchecked unless it is bound on every path that leads there (`known_`).
#pragma once

#include <functional>

#include "runtime/compiler/assembler.hpp"
#include "runtime/compiler/constants.hpp"
#include "runtime/compiler/scopes.hpp"

namespace longhand::compiler {

// What all the code of one source text shares.
struct Unit {
    Scopes& scopes;
    objects::Ref<objects::Str> filename, source;
    bool postpones_annotations;
    bool is_interactive;   // An expression statement shows its value.
    int last_future_line;  // No `from __future__` may come after it.
    Constants constants = {};
    int finally_depth = 0;
};

class Emitter : private Assembler {
public:
    static objects::Ref<objects::Code> compile_module(Unit& unit, ast::Root* root);

private:
    using Action = std::function<void()>;
    using Expression = ast::Expression;

    // Gives the instructions made during its life a source range, and gives back the temporaries taken meanwhile.
    class At {
    public:
        At(Emitter& emitter, const ast::Range& range)
            : emitter_(emitter), outer_range_(std::exchange(emitter.range, range)), top_(emitter.top) {
            check_depth();
        }
        At(const At&) = delete;
        ~At() {
            emitter_.range = outer_range_;
            emitter_.top = top_;
        }

    private:
        Emitter& emitter_;
        ast::Range outer_range_;
        int top_;
    };

    // A statement that `break`, `continue` or `return` must tidy up on its way out.
    struct Block {
        enum class Kind : std::uint8_t { Loop, Protected, Handler, GroupHandler };

        Kind kind;
        int first_register;  // A loop's iterator, or the exception that a handler has caught.
        int outer_handler;
        Action leave = nullptr;
        Label next_round = {}, end = {};  // These three are for a loop.
        int body_register = 0;
    };

    // The temporary for each name that a pattern binds. They become variables only once all of it has matched.
    struct Captures {
        std::vector<std::string_view> names, seen;
        int first_register = 0;
    };

    Emitter(Unit& unit, Scope* scope, std::string_view title, std::string qualified_name, const ast::Range& where);

    // ---- variables.cpp ----
    // What a name means in the current scope.
    Symbol* symbol(std::string_view text) { return scope_->find(mangle(text)); }
    std::string_view mangle(std::string_view text) { return unit_.scopes.mangle(scope_, text); }
    int closure_index(const Symbol* variable) const;
    // Gives each variable of the current scope a register.
    void declare_variables();
    // Runs `body` in a comprehension's or type parameter list's scope, whose variables borrow temporaries.
    void with_inline_scope(const void* key, const Action& body);
    // The register of the plain variable that an expression names, or no_operand.
    int variable_register(const Expression* expression);
    void check_bound(Symbol* variable);
    void load_name(std::string_view text, int target);
    // With no value, it deletes the name.
    void store_name(std::string_view text, Operand value);
    void delete_name(std::string_view text);
    // For a closure: the cell, and not what it holds.
    void load_cell_itself(const Symbol* variable, int target);
    void note_bound(Symbol* variable);
    // Forgets what has been learnt about variables since `known_.size()` was `mark`, and returns it.
    std::vector<Symbol*> forget_since(std::size_t mark);
    // For code that may be skipped or cut short: what it binds is not surely bound afterwards.
    void conditionally(const Action& body);

    // ---- expressions.cpp ----
    Operand evaluate(Expression* expression);
    // As evaluate(), but it may give a constant, which only operand c can be.
    Operand evaluate_or_fold(Expression* expression);
    // For an operand of arithmetic, a test or a subscript: it picks a register whose old number can be overwritten.
    Operand evaluate_number(Expression* expression, bool may_fold, int target = no_operand);
    // These four give the new register. A null expression stands for None.
    int push(Expression* expression);
    int push_constant(objects::Object* value);
    int push_copy(int source);
    int push_text(std::string_view text) { return push_constant(objects::intern(text).get()); }
    void evaluate_into(Expression* expression, int target);
    // As evaluate(), but it borrows the target if that is a temporary.
    Operand evaluate_near(Expression* expression, int target);
    void discard(Expression* expression);
    void binary(ast::BinOp* node, int target);
    void subscript(ast::Subscript* node, int target);
    void formatted_value(ast::FormattedValue* node, int target);
    void joined_string(ast::JoinedStr* node, int target);
    // For a result that is built in several steps, none of which may write a variable early.
    void through_temporary(int target, const std::function<void(int)>& body);
    // In a chain of calls that spans lines, an error belongs to the line that has the attribute's name.
    static ast::Range range_of_name(const ast::Node* whole, const ast::Attribute* attribute);

    // ---- conditions.cpp ----
    // Each of these jumps if the truth is `when`, and goes on otherwise.
    void branch(Expression* condition, bool when, Label target);
    void branch_on_comparison(ast::CompareOperator comparison, Operand left, Expression* right, bool when,
                              Label target);
    void branch_on_operands(ast::CompareOperator comparison, Operand left, Operand right, bool when, Label target);
    void branch_on_chain(ast::Compare* node, bool when, Label target);
    // After `in`, a display of constants is itself made a constant.
    Operand right_operand(ast::CompareOperator comparison, Expression* expression);
    void compare(ast::CompareOperator comparison, int target, Operand left, Operand right);
    void comparison_chain(ast::Compare* node, int result);
    void boolean_operation(ast::BoolOp* node, int result);
    void conditional_expression(ast::IfExp* node, int target);

    // ---- displays.cpp ----
    // A tuple, list or set display, as `build` says.
    void sequence(Opcode build, ast::Expressions items, int target);
    void dictionary(ast::Dict* node, int target);
    void comprehension(Expression* node, int target);
    // The nested loops and tests. The first iterator is made outside the comprehension's scope, and is handed in.
    void comprehension_loops(ast::Span<ast::Comprehension*> clauses, int iterator, const Action& innermost);
    void generator_expression(ast::GeneratorExp* node, int target);

    // ---- calls.cpp ----
    void call(ast::Call* node, int target);
    // A window is a call's registers: a method or a spare one, `self` or the callee, and then the arguments.
    void prepare_callee(Expression* callee, int window);
    // As one dict, for a call that has * or **.
    void push_keywords(ast::Span<ast::Keyword*> keywords, int callee);
    // Calls with all the registers above the window's first two as arguments, and gives the window back.
    void emit_call(int target, int window);

    // ---- suspensions.cpp ----
    // The register that holds what the generator's caller was handling, if this is inside an `except`.
    int outermost_saved_exception() const;
    void require_async(const ast::Node* node, const char* what) const;
    void yield(ast::Yield* node, int target);
    void yield_from(ast::YieldFrom* node, int target);
    // Replaces the top temporary with the result of running, to its end, the iterator that `prepare` makes of it.
    void await_top(Intrinsic prepare = Intrinsic::Awaitable);

    // ---- assignments.cpp ----
    // With no value, it deletes an attribute or an item.
    void assign(Expression* target, Operand value);
    void assign_items(ast::Expressions targets, Operand value);
    void assignment(ast::Assign* node);
    void assign_expression(Expression* target, Expression* value);
    void augmented_assignment(ast::AugAssign* node);
    void annotated_assignment(ast::AnnAssign* node);
    void delete_target(Expression* target);

    // ---- statements.cpp ----
    void statements(ast::Statements body);
    void statement(ast::Statement* node);
    void if_statement(ast::If* node);
    void while_statement(ast::While* node);
    void for_statement(ast::For* node);
    int push_iterator(Expression* iterable, bool is_async);
    // Serves `for` and comprehensions. `body` is given the label for `continue`.
    void loop(int iterator, Expression* target, bool is_async, const std::function<void(Label)>& body);
    // Emits what leaving each block above `depth` takes: a `finally`, an __exit__, or the end of a handler.
    void leave_blocks(std::size_t depth, const ast::Node* node);
    void loop_exit(ast::Statement* node);
    void return_statement(ast::Return* node);
    void return_value(const ast::Node* node, Expression* expression);
    void emit_return(Operand value);
    void assert_statement(ast::Assert* node);
    void import_statement(ast::Import* node);
    void import_from(ast::ImportFrom* node);

    // ---- try_statements.cpp ----
    // An exception in `body` goes to the label. `leave` is emitted wherever a jump or a return leaves the body.
    void protect(Label on_exception, const Action& leave, const Action& body);
    // The code at such a label. `body` is given the exception's register, and falling off its end raises that again.
    void handle(Label entry, Block::Kind kind, const std::function<void(int)>& body);
    void leave_handler(int exception, Label next);
    void try_statement(ast::Try* node);
    void try_except(ast::Try* node);
    void except_clause(ast::ExceptHandler* clause, int exception, Label end);
    void except_star_clauses(ast::Try* node, int exception, Label end);
    // The name in `except ... as name` goes when the clause ends.
    void unbind(std::string_view text);
    // Each item is a `with` of its own round the rest.
    void with_statement(ast::With* node, std::size_t first_item);

    // ---- definitions.cpp ----
    // The emitter for an inner function or class, whose scope the node `key` opens.
    Emitter nested(const void* key, std::string_view title, const ast::Range& where);
    objects::Ref<objects::Code> finish_code(const ast::Arguments* arguments = nullptr);
    // `parts` says which FunctionParts wait in the temporaries from `first` up.
    void make_function(Emitter& inner, objects::Code* code, int target, int first, std::uint8_t parts);
    // These two give the FunctionParts that they have pushed.
    std::uint8_t push_defaults(const ast::Arguments* arguments);
    std::uint8_t push_annotations(ast::FunctionDef* node);
    void push_annotation(Expression* annotation);
    // Evaluates the decorators, has `make` fill a register, applies them, and binds the name.
    void define(std::string_view title, ast::Expressions decorators, const std::function<void(int)>& make);
    void function_definition(ast::FunctionDef* node, int target);
    void lambda(ast::Lambda* node, int target);
    void class_definition(ast::ClassDef* node, int target);
    void class_body(ast::ClassDef* node);
    void store_in_namespace(std::string_view key, objects::Object* value);
    // `body` is given the register of their tuple, or no_operand if there are none.
    void with_type_parameters(ast::Span<ast::TypeParam*> parameters, const std::function<void(int)>& body);
    // A function that evaluates the expression when it is first wanted, or None if there is no expression.
    void push_lazy(Expression* const& field, std::string_view title);
    void type_alias(ast::TypeAlias* node);

    // ---- patterns.cpp ----
    void match_statement(ast::Match* node);
    // Each of these goes on if the register `subject` matches, and otherwise jumps to `mismatch`.
    void pattern(ast::Pattern* node, int subject, Captures& captures, Label mismatch, bool may_be_irrefutable);
    void capture(const ast::Node* node, std::string_view text, int subject, Captures& captures);
    void subpatterns(const std::vector<ast::Pattern*>& patterns, int values, Captures& captures, Label mismatch);
    void sequence_pattern(ast::MatchSequence* node, int subject, Captures& captures, Label mismatch);
    void mapping_pattern(ast::MatchMapping* node, int subject, Captures& captures, Label mismatch);
    void class_pattern(ast::MatchClass* node, int subject, Captures& captures, Label mismatch);
    void alternatives(ast::MatchOr* node, int subject, Captures& captures, Label mismatch, bool may_be_irrefutable);

    Unit& unit_;
    Scope* const host_;
    Scope* scope_;  // The host, or an inline scope in it.
    std::string_view title_;
    std::string qualified_name_;
    int first_line_;
    int local_count_ = 0;
    int variables_end_ = 0;  // Registers from here on are temporaries, which no expression can name.
    std::vector<Block> blocks_;
    std::vector<Symbol*> known_;  // The variables that are surely bound here, which need no check.
};

}  // namespace longhand::compiler
