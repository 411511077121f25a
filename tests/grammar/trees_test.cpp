// The expected trees are what ast.dump() gives in CPython 3.13.
#include "tests/grammar/support.hpp"

namespace longhand::grammar {
namespace {

TEST(Trees, Precedence) {
    EXPECT_EQ(tree_of("-a ** -b"),
              "Module(body=[Expr(value=UnaryOp(op=USub(), operand=BinOp(left=Name(id='a', ctx=Load()), op=Pow(), "
              "right=UnaryOp(op=USub(), operand=Name(id='b', ctx=Load())))))])");
    EXPECT_EQ(tree_of("a if b else c if d else e"),
              "Module(body=[Expr(value=IfExp(test=Name(id='b', ctx=Load()), body=Name(id='a', ctx=Load()), "
              "orelse=IfExp(test=Name(id='d', ctx=Load()), body=Name(id='c', ctx=Load()), orelse=Name(id='e', "
              "ctx=Load()))))])");
    EXPECT_EQ(tree_of("not a == b < c"),
              "Module(body=[Expr(value=UnaryOp(op=Not(), operand=Compare(left=Name(id='a', ctx=Load()), ops=[Eq(), "
              "Lt()], comparators=[Name(id='b', ctx=Load()), Name(id='c', ctx=Load())])))])");
    EXPECT_EQ(tree_of("a | b ^ c & d << 1 + 2 * 3"),
              "Module(body=[Expr(value=BinOp(left=Name(id='a', ctx=Load()), op=BitOr(), right=BinOp(left=Name(id='b', "
              "ctx=Load()), op=BitXor(), right=BinOp(left=Name(id='c', ctx=Load()), op=BitAnd(), "
              "right=BinOp(left=Name(id='d', ctx=Load()), op=LShift(), right=BinOp(left=Constant(value=1), op=Add(), "
              "right=BinOp(left=Constant(value=2), op=Mult(), right=Constant(value=3))))))))])");
    EXPECT_EQ(
        tree_of("await a.b[c](d)"),
        "Module(body=[Expr(value=Await(value=Call(func=Subscript(value=Attribute(value=Name(id='a', ctx=Load()), "
        "attr='b', ctx=Load()), slice=Name(id='c', ctx=Load()), ctx=Load()), args=[Name(id='d', ctx=Load())])))])");
    EXPECT_EQ(tree_of("a or b and not c"),
              "Module(body=[Expr(value=BoolOp(op=Or(), values=[Name(id='a', ctx=Load()), BoolOp(op=And(), "
              "values=[Name(id='b', ctx=Load()), UnaryOp(op=Not(), operand=Name(id='c', ctx=Load()))])]))])");
}

TEST(Trees, Literals) {
    EXPECT_EQ(tree_of("0x_ff, 0o17, 0b11, 1_000"),
              "Module(body=[Expr(value=Tuple(elts=[Constant(value=255), Constant(value=15), Constant(value=3), "
              "Constant(value=1000)], ctx=Load()))])");
    EXPECT_EQ(tree_of("1e3, .5, 2j, 1e999"),
              "Module(body=[Expr(value=Tuple(elts=[Constant(value=1000.0), Constant(value=0.5), Constant(value=2j), "
              "Constant(value=inf)], ctx=Load()))])");
    EXPECT_EQ(tree_of("'a' 'b', b'\\xff\\n', r'\\n'"),
              "Module(body=[Expr(value=Tuple(elts=[Constant(value='ab'), Constant(value=b'\\xff\\n'), "
              "Constant(value='\\\\n')], ctx=Load()))])");
    EXPECT_EQ(tree_of("'\\N{BULLET}\\u00e9\\101'"), "Module(body=[Expr(value=Constant(value='•éA'))])");
    EXPECT_EQ(tree_of("ﬁ = 1"), "Module(body=[Assign(targets=[Name(id='fi', ctx=Store())], value=Constant(value=1))])");
}

TEST(Trees, FormatStrings) {
    EXPECT_EQ(tree_of("f'{a!r:>{width}}'"),
              "Module(body=[Expr(value=JoinedStr(values=[FormattedValue(value=Name(id='a', ctx=Load()), "
              "conversion=114, format_spec=JoinedStr(values=[Constant(value='>'), "
              "FormattedValue(value=Name(id='width', ctx=Load()), conversion=-1)]))]))])");
    EXPECT_EQ(tree_of("f'{a = }'"),
              "Module(body=[Expr(value=JoinedStr(values=[Constant(value='a = '), FormattedValue(value=Name(id='a', "
              "ctx=Load()), conversion=114)]))])");
    EXPECT_EQ(tree_of("f'{f'{1}'}'"),
              "Module(body=[Expr(value=JoinedStr(values=[FormattedValue(value=JoinedStr(values=[FormattedValue(value="
              "Constant(value=1), conversion=-1)]), conversion=-1)]))])");
    EXPECT_EQ(tree_of("f'{{{a}}}' 'b'"),
              "Module(body=[Expr(value=JoinedStr(values=[Constant(value='{'), FormattedValue(value=Name(id='a', "
              "ctx=Load()), conversion=-1), Constant(value='}b')]))])");
    EXPECT_EQ(tree_of("f'{(lambda: 1)}{a:=3}'"),
              "Module(body=[Expr(value=JoinedStr(values=[FormattedValue(value=Lambda(args=arguments(), "
              "body=Constant(value=1)), conversion=-1), FormattedValue(value=Name(id='a', ctx=Load()), conversion=-1, "
              "format_spec=JoinedStr(values=[Constant(value='=3')]))]))])");
}

TEST(Trees, SoftKeywords) {
    EXPECT_EQ(tree_of("match = case = type"),
              "Module(body=[Assign(targets=[Name(id='match', ctx=Store()), Name(id='case', ctx=Store())], "
              "value=Name(id='type', ctx=Load()))])");
    EXPECT_EQ(tree_of("match(a)"),
              "Module(body=[Expr(value=Call(func=Name(id='match', ctx=Load()), args=[Name(id='a', ctx=Load())]))])");
    EXPECT_EQ(tree_of("match[a]: int"),
              "Module(body=[AnnAssign(target=Subscript(value=Name(id='match', ctx=Load()), slice=Name(id='a', "
              "ctx=Load()), ctx=Store()), annotation=Name(id='int', ctx=Load()), simple=0)])");
    EXPECT_EQ(tree_of("match -a:\n case 1: pass"),
              "Module(body=[Match(subject=UnaryOp(op=USub(), operand=Name(id='a', ctx=Load())), "
              "cases=[match_case(pattern=MatchValue(value=Constant(value=1)), body=[Pass()])])])");
    EXPECT_EQ(
        tree_of("type A[T: int = bool] = T"),
        "Module(body=[TypeAlias(name=Name(id='A', ctx=Store()), type_params=[TypeVar(name='T', bound=Name(id='int', "
        "ctx=Load()), default_value=Name(id='bool', ctx=Load()))], value=Name(id='T', ctx=Load()))])");
    EXPECT_EQ(tree_of("type(a)"),
              "Module(body=[Expr(value=Call(func=Name(id='type', ctx=Load()), args=[Name(id='a', ctx=Load())]))])");
}

TEST(Trees, WithItems) {
    EXPECT_EQ(tree_of("with (a, b): pass"),
              "Module(body=[With(items=[withitem(context_expr=Name(id='a', ctx=Load())), "
              "withitem(context_expr=Name(id='b', ctx=Load()))], body=[Pass()])])");
    EXPECT_EQ(tree_of("with (a, b) as c: pass"),
              "Module(body=[With(items=[withitem(context_expr=Tuple(elts=[Name(id='a', ctx=Load()), Name(id='b', "
              "ctx=Load())], ctx=Load()), optional_vars=Name(id='c', ctx=Store()))], body=[Pass()])])");
    EXPECT_EQ(tree_of("with (a as b, c,): pass"),
              "Module(body=[With(items=[withitem(context_expr=Name(id='a', ctx=Load()), optional_vars=Name(id='b', "
              "ctx=Store())), withitem(context_expr=Name(id='c', ctx=Load()))], body=[Pass()])])");
    EXPECT_EQ(tree_of("with (a).b: pass"),
              "Module(body=[With(items=[withitem(context_expr=Attribute(value=Name(id='a', ctx=Load()), attr='b', "
              "ctx=Load()))], body=[Pass()])])");
    EXPECT_EQ(tree_of("with (yield): pass"),
              "Module(body=[With(items=[withitem(context_expr=Yield())], body=[Pass()])])");
}

TEST(Trees, Parameters) {
    EXPECT_EQ(tree_of("def f(a, /, b=1, *c, d, **e) -> g: pass"),
              "Module(body=[FunctionDef(name='f', args=arguments(posonlyargs=[arg(arg='a')], args=[arg(arg='b')], "
              "vararg=arg(arg='c'), kwonlyargs=[arg(arg='d')], kw_defaults=[None], kwarg=arg(arg='e'), "
              "defaults=[Constant(value=1)]), body=[Pass()], returns=Name(id='g', ctx=Load()))])");
    EXPECT_EQ(tree_of("lambda *, a=1: a"),
              "Module(body=[Expr(value=Lambda(args=arguments(kwonlyargs=[arg(arg='a')], "
              "kw_defaults=[Constant(value=1)]), body=Name(id='a', ctx=Load())))])");
    EXPECT_EQ(tree_of("f(a, *b, c=1, **d)"),
              "Module(body=[Expr(value=Call(func=Name(id='f', ctx=Load()), args=[Name(id='a', ctx=Load()), "
              "Starred(value=Name(id='b', ctx=Load()), ctx=Load())], keywords=[keyword(arg='c', "
              "value=Constant(value=1)), keyword(value=Name(id='d', ctx=Load()))]))])");
    EXPECT_EQ(tree_of("f(a for a in b)"),
              "Module(body=[Expr(value=Call(func=Name(id='f', ctx=Load()), args=[GeneratorExp(elt=Name(id='a', "
              "ctx=Load()), generators=[comprehension(target=Name(id='a', ctx=Store()), iter=Name(id='b', ctx=Load()), "
              "is_async=0)])]))])");
}

TEST(Trees, Statements) {
    EXPECT_EQ(
        tree_of("a = b, *c = d"),
        "Module(body=[Assign(targets=[Name(id='a', ctx=Store()), Tuple(elts=[Name(id='b', ctx=Store()), "
        "Starred(value=Name(id='c', ctx=Store()), ctx=Store())], ctx=Store())], value=Name(id='d', ctx=Load()))])");
    EXPECT_EQ(tree_of("del a, b[0]"),
              "Module(body=[Delete(targets=[Name(id='a', ctx=Del()), Subscript(value=Name(id='b', ctx=Load()), "
              "slice=Constant(value=0), ctx=Del())])])");
    EXPECT_EQ(tree_of("try: pass\nexcept* A as b: pass"),
              "Module(body=[TryStar(body=[Pass()], handlers=[ExceptHandler(type=Name(id='A', ctx=Load()), name='b', "
              "body=[Pass()])])])");
    EXPECT_EQ(tree_of("from ..a import (b as c,)"),
              "Module(body=[ImportFrom(module='a', names=[alias(name='b', asname='c')], level=2)])");
    EXPECT_EQ(tree_of("for a, in b: pass\nelse: pass"),
              "Module(body=[For(target=Tuple(elts=[Name(id='a', ctx=Store())], ctx=Store()), iter=Name(id='b', "
              "ctx=Load()), body=[Pass()], orelse=[Pass()])])");
    EXPECT_EQ(tree_of("a[1:2, *b] += 1"),
              "Module(body=[AugAssign(target=Subscript(value=Name(id='a', ctx=Load()), "
              "slice=Tuple(elts=[Slice(lower=Constant(value=1), upper=Constant(value=2)), Starred(value=Name(id='b', "
              "ctx=Load()), ctx=Load())], ctx=Load()), ctx=Store()), op=Add(), value=Constant(value=1))])");
}

TEST(Trees, Patterns) {
    EXPECT_EQ(tree_of("match a:\n case [1, *b] | {'c': d, **e}: pass"),
              "Module(body=[Match(subject=Name(id='a', ctx=Load()), "
              "cases=[match_case(pattern=MatchOr(patterns=[MatchSequence(patterns=[MatchValue(value=Constant(value=1)),"
              " MatchStar(name='b')]), MatchMapping(keys=[Constant(value='c')], patterns=[MatchAs(name='d')], "
              "rest='e')]), body=[Pass()])])])");
    EXPECT_EQ(tree_of("match a:\n case P(x, y=-1+2j) as q if q: pass"),
              "Module(body=[Match(subject=Name(id='a', ctx=Load()), "
              "cases=[match_case(pattern=MatchAs(pattern=MatchClass(cls=Name(id='P', ctx=Load()), "
              "patterns=[MatchAs(name='x')], kwd_attrs=['y'], "
              "kwd_patterns=[MatchValue(value=BinOp(left=UnaryOp(op=USub(), operand=Constant(value=1)), op=Add(), "
              "right=Constant(value=2j)))]), name='q'), guard=Name(id='q', ctx=Load()), body=[Pass()])])])");
    EXPECT_EQ(tree_of("match a:\n case None | b.c | _: pass"),
              "Module(body=[Match(subject=Name(id='a', ctx=Load()), "
              "cases=[match_case(pattern=MatchOr(patterns=[MatchSingleton(value=None), "
              "MatchValue(value=Attribute(value=Name(id='b', ctx=Load()), attr='c', ctx=Load())), MatchAs()]), "
              "body=[Pass()])])])");
}

TEST(Trees, Modes) {
    EXPECT_EQ(tree_of("1", Mode::eval), "Expression(body=Constant(value=1))");
    EXPECT_EQ(tree_of("pass", Mode::single), "Interactive(body=[Pass()])");
}

TEST(Trees, UnparseKeepsOnlyNeededBrackets) {
    for (const std::string_view text : {"(a + b) * c", "a - (b - c)", "(a ** b) ** c", "dict[str, list[int]] | None",
                                        "lambda a, *, b=1: a", "f'{a!r:>{b}}'", "[a for a in b if c]", "'é\\n'"}) {
        const ParseResult result = compiler::parse("(" + std::string(text) + ")", Mode::eval);
        ASSERT_FALSE(result.error) << text;
        EXPECT_EQ(compiler::unparse(result.root->as<ExpressionRoot>()->body), text);
    }
}

}  // namespace
}  // namespace longhand::grammar
