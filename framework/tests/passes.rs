//! What `#[pass]` writes: cases, templates and positions.

use std::collections::BTreeSet;

use rungs_framework::meaning::{Action, Value};
use rungs_framework::{Context, Cx, Int, Ir, Name, Op, Pass, Scope, Source, Word, Writing};
use rungs_framework::{keywords, language, pass};

keywords! {
    pub(crate) enum Sign: "a sign" { Plus = "plus", Minus = "minus" }
}

language! {
    #[s_expressions]
    mod l {
        Program -> Action { stmts: Vec<Stmt> } = stmts % " " => |m| m.seq(stmts);
        Stmt -> Action {
            Show { value: Expr } = "(" "show" value ")" => |m| m.write(Writing::Line, value);
        }
        Expr -> Value {
            Number { value: Int } = value => |m| m.int(value);
            False {} = "#f" => |m| m.int(0);
            Var { name: Name } = name => |m| m.load(m.variable(name));
            Prim { op: Op, left: Expr, right: Expr } = "(" op left right ")" => |m| m.binary(left, op, right);
            Signed { sign: Sign, value: Option<Expr> } = "(" sign [value] ")" => |m| value.unwrap_or(m.int(0));
            Let { bindings: Vec<(Name, Expr)>, body: Expr } = "(" "let" "(" bindings % " " ")" body ")"
                => |_| { drop(bindings); body };
            After { first: Stmt, value: Expr } = "(" "after" first value ")" => |m| m.after(first, value);
            Apply { function: Expr, arguments: Vec<Expr> } = "(" function arguments % " " ")"
                => |_| { drop(arguments); function };
        }
    }
}

use l::{Expr, ExprId, ProgramId};

fn run<P: Pass<Input = l::Tree>>(pass: &mut P, text: &str) -> P::Output {
    let input = l::Tree::read(&Source::new("a", text)).unwrap();
    pass.run(&input, &Context::new(Word::Unbounded)).unwrap()
}

#[track_caller]
fn check(mut pass: impl Pass<Input = l::Tree>, before: &str, after: &str) {
    let output = run(&mut pass, &format!("(show {before})")).print().to_string();
    assert_eq!(output, format!("(show {after})\n"));
}

struct Substitute;

#[pass("substitute", l => l)]
impl Substitute {
    fn expr(&mut self, cx: &Cx, expr: &ExprId, scope: &Scope<usize>, depth: usize) -> ExprId {
        let depth = depth + 1;
        match &cx[expr] {
            Expr::Var { name } => cx.number(scope[name]),
            Expr::Let { bindings, body } => self.expr(
                cx,
                body,
                &scope.with_all(bindings.iter().map(|(x, _)| (x, depth))),
                depth,
            ),
        }
    }
}

#[test]
fn further_arguments_are_handed_on_through_every_nonterminal() {
    check(
        Substitute,
        "(+ 0 (let ([x 0]) (after (show x) (let ([y 0]) (x y)))))",
        "(+ 0 (after (show 2) (2 4)))",
    );
}

#[derive(Default)]
struct Look {
    free: BTreeSet<Name>,
    numbers: Vec<Int>,
}

#[pass("look", l => l)]
impl Look {
    fn program(&mut self, cx: &Cx, program: &ProgramId) -> ProgramId {
        let l::Stmt::Show { value } = &cx[&cx[program].stmts[0]];
        self.free = Self::free(cx, value);
        self.expr(cx, value);
        match &cx[program] {}
    }

    fn free(cx: &Cx, expr: &ExprId) -> BTreeSet<Name> {
        match &cx[expr] {
            Expr::Var { name } => [*name].into(),
            expr!((let ([#x #_]) #body)) => &Self::free(cx, body) - &[*x].into(),
        }
    }

    fn expr(&mut self, cx: &Cx, expr: &ExprId) {
        match &cx[expr] {
            Expr::Number { value } => self.numbers.push(value.clone()),
        }
    }
}

#[test]
fn a_method_that_only_looks_gets_cases_too() {
    let (text, mut look) = (
        "(show (let ([x 1]) (after (show (+ x y)) (let ([a 2] [b z]) (plus 3)))))",
        Look::default(),
    );
    assert_eq!(run(&mut look, text).print().to_string().trim(), text);
    assert_eq!(format!("{:?} {:?}", look.free, look.numbers), r#"{"y", "z"} [1, 2, 3]"#);
}

struct Hoist;

#[pass("hoist", l => l)]
impl Hoist {
    fn stmt(&mut self, cx: &Cx, stmt: &l::StmtId) -> l::StmtId {
        let l::Stmt::Show { value } = &cx[stmt];
        let (value, bindings) = self.expr(cx, value);
        stmt!((show (let (#bindings...) #value)))
    }

    fn expr(&mut self, cx: &Cx, expr: &ExprId) -> (ExprId, Vec<(Name, ExprId)>) {
        match &cx[expr] {
            expr!(#n:Int) => {
                let name = cx.fresh("n");
                (expr!(#name:Name), vec![(name, expr!(#n))])
            }
        }
    }
}

#[test]
fn second_results_are_gathered_in_order() {
    check(Hoist, "(f 7 (+ 8 9))", "(let ([n.1 7] [n.2 8] [n.3 9]) (f n.1 (+ n.2 n.3)))");
}

struct Rewrite;

#[pass("rewrite", l => l)]
impl Rewrite {
    fn expr(&mut self, cx: &Cx, expr: &ExprId) -> ExprId {
        match &cx[expr] {
            expr!((+ #e 0)) | expr!((+ 0 #e)) | expr!((minus (minus #e))) => expr!(#e),
            expr!((#op #a:Int #b:Int)) if let Ok(n) = cx.word().apply(*op, a, b) => expr!(#n:Int),
            expr!((minus)) => expr!((#("zero"):Name #f -1)),
            expr!((#g:Name #first #rest...)) if !rest.is_empty() => {
                expr!((#g:Name #rest... #first))
            }
            expr!((let (#bindings...) #body)) if matches!(&cx[body], expr!((* #_ 2))) => {
                let bindings =
                    bindings.iter().rev().map(|(x, e)| (x, self.expr(cx, e))).collect::<Vec<_>>();
                expr!((let (#bindings...) (plus #body)))
            }
            expr!((let ([#x #v] #more...) #x2:Name)) if x == x2 => expr!((let (#more...) #v)),
            expr!((- #a #b)) if cx.structure_of(a) == cx.structure_of(b) => expr!(0),
        }
    }
}

#[test]
fn patterns_and_templates_are_written_in_the_notation() {
    check(Rewrite, "(+ 0 (minus (minus (+ (* 2 3) 0))))", "6");
    check(Rewrite, "(/ (minus) (/ 1 0))", "(/ (zero #f -1) (/ 1 0))");
    check(Rewrite, "(f (+ a 0) b (+ c 0))", "(f b c a)");
    check(Rewrite, "(let ([a 1] [b 2]) (* a 2))", "(let ([b 2] [a 1]) (plus (* a 2)))");
    check(Rewrite, "(let ([a (+ 0 x)] [b (+ 1 1)]) a)", "(let ([b 2]) x)");
}

#[test]
fn trees_compare_by_structure() {
    check(Rewrite, "(- (f (plus x)) (f (plus x)))", "0");
    check(Rewrite, "(- (f (plus x)) (f (plus)))", "(- (f (plus x)) (f (plus)))");
}

/// Each method here has a signature of its own, and its `match` is complete as it stands.
struct Complete;

macro_rules! stmt {
    ($cx:expr, $value:expr) => {
        $cx.show($value)
    };
}

#[pass("complete", l => l)]
impl Complete {
    fn stmt(&mut self, cx: &Cx, stmt: &l::StmtId) -> l::StmtId {
        match &cx[stmt] {
            l::Stmt::Show { value } => stmt!(cx, self.expr(cx, value, String::new())),
        }
    }

    fn expr(&mut self, cx: &Cx, expr: &ExprId, _: String) -> ExprId {
        match &cx[expr] {
            Expr::Var { name } => cx.var(name),
            _ => cx.number(Self::operands(cx, expr).count()),
        }
    }

    fn operands(cx: &Cx, expr: &ExprId) -> impl Iterator<Item = ExprId> {
        match &cx[expr] {
            Expr::Prim { left, right, .. } => vec![*left, *right].into_iter(),
            _ => Vec::new().into_iter(),
        }
    }
}

#[test]
fn a_complete_match_and_a_macro_of_ones_own_are_left_alone() {
    check(Complete, "(+ x y)", "2");
}

struct Tails;

#[pass("tails", l => l)]
impl Tails {
    fn expr(&mut self, cx: &Cx, expr: &ExprId) -> ExprId {
        cx.after(self.tail(cx, expr), cx.false_())
    }

    fn tail(&mut self, cx: &Cx, expr: &ExprId) -> l::StmtId {
        match &cx[expr] {
            Expr::Signed { value: Some(value), .. } => self.tail(cx, value),
            _ => cx.show(cx.number(cx.here().start.column)),
        }
    }
}

#[test]
fn a_method_of_any_name_keeps_positions_and_its_stack() {
    check(
        Tails,
        &format!("{}x{}", "(plus ".repeat(100_000), ")".repeat(100_000)),
        "(after (show 600007) #f)",
    );
}

struct Measure;

#[pass("measure", l => l)]
impl Measure {
    fn stmt(&mut self, cx: &Cx, stmt: &l::StmtId) -> l::StmtId {
        let l::Stmt::Show { value } = &cx[stmt];
        cx.show(cx.attach(self.expr(cx, value), cx.text_of(value).len()))
    }
}

struct Report;

#[pass("report", l => l)]
impl Report {
    fn expr(&mut self, cx: &Cx, expr: &ExprId) -> ExprId {
        cx.number(cx.attached_to::<usize>(expr).unwrap())
    }
}

#[test]
fn the_next_pass_sees_what_was_attached() {
    let measured = run(&mut Measure, "(show (f  x)) (show 12)");
    let reported = Report.run(&measured, &Context::new(Word::Unbounded)).unwrap();
    assert_eq!(reported.print().to_string(), "(show 5) (show 2)\n");
}

language! {
    mod infix {
        Program -> Action { body: Stmt } = body => |_| body;
        Stmt -> Action {
            Seq { stmts: Vec<Stmt> } = stmts => |m| m.seq(stmts);
            Loop { body: Stmt } = "loop" { body } "end" => |m| m.forever(body);
            Write { how: Writing, value: Expr } = how value => |m| m.write(how, value);
        }
        Expr -> Value {
            Number { value: Int } = value => |m| m.int(value);
            Binary { left: Expr, op: Op, right: Expr } = left op right => |m| m.binary(left, op, right);
        }
    }
}

struct Unroll;

#[pass("unroll", infix => infix)]
impl Unroll {
    fn stmt(&mut self, cx: &Cx, stmt: &infix::StmtId) -> infix::StmtId {
        match &cx[stmt] {
            stmt!(loop #body end) => stmt!(loop #body #body end),
            stmt!(write #a * 2) => stmt!(put (#a + #a) >= -1),
        }
    }
}

#[test]
fn templates_have_sequences_and_infix_operators() {
    let input = infix::Tree::read(&Source::new("a", "loop write 3 * 2 end")).unwrap();
    let output = Unroll.run(&input, &Context::new(Word::Unbounded)).unwrap();
    assert_eq!(output.text_of(&output.root()), "loop put 3 + 3 >= -1 put 3 + 3 >= -1 end");
}
