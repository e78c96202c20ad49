//! What a notation can say, and that it reads back.

use expect_test::{Expect, expect};
use rungs_framework::{Diagnostic, Io, Settings, Span, State, Stop, Word, Writing};
use rungs_framework::{Int, Ir, Machine, Name, Op, Source, language};

language! {
    #[s_expressions]
    #[width = 30]
    #[legend = "a legend"]
    #[interpreter(CountsNodes)]
    mod lisp {
        Program { defs: Vec<Def>, body: Expr } = defs / body;
        Def { name: Name, parameters: Vec<(Name, Type)>, body: Expr }
            = "(" "define" "(" name parameters("[" _ ":" _ "]") % " " ")" | body ")";
        Type {
            Integer {} = "Integer";
            Vector { fields: Vec<Type> } = "(" "Vector" fields % " " ")";
            Function { parameters: Vec<Type>, result: Type } = "(" parameters % " " "->" result ")";
        }
        Expr {
            Number { value: Int } = value;
            True {} = "#t";
            Var { name: Name } = name;
            Prim { op: Op, left: Expr, right: Expr } = "(" op left | right ")";
            Neg { operand: Expr } = "(" "-" operand ")";
            Let { bindings: Vec<(Name, Expr)>, body: Expr } = "(" "let" "(" bindings % " " ")" | body ")";
            Set { name: Name, value: Expr } = "(" "set!" name | value ")";
            Begin { effects: Vec<Expr>, last: Expr } = "(" "begin" | effects % " " | last ")";
            Apply { function: Expr, arguments: Vec<Expr> } = "(" function arguments % " " ")";
        }
    }
}

/// Prints how many nodes its program has.
struct CountsNodes(usize);

impl Machine for CountsNodes {
    type Program = lisp::Tree;

    fn load(program: &lisp::Tree, _: &Settings) -> Result<Self, Diagnostic> {
        Ok(Self(program.nodes()))
    }

    fn step(&mut self, io: &mut Io) -> Result<(), Stop> {
        io.write(Writing::Number, Word::Unbounded, &self.0.into()).and(Err(Stop::Halt))
    }

    fn state(&self) -> State {
        State::default()
    }

    fn position(&self) -> Span {
        Span::NONE
    }
}

fn read(text: &str) -> Result<lisp::Tree, Diagnostic> {
    lisp::Tree::read(&Source::new("a", text))
}

#[track_caller]
fn check(text: &str, printed: Expect) {
    let tree = read(text).unwrap();
    let listing = tree.print().to_string();
    printed.assert_eq(listing.strip_prefix("; a legend\n").unwrap());
    let again = read(&listing).unwrap();
    assert_eq!(tree.structure_of(&tree.root()), again.structure_of(&again.root()));
}

#[test]
fn names_words_and_comments_are_rackets() {
    let text = "#lang racket\n(let [(my-var? #t)] ; one\n #| two #| (three |# |# #;(four #;5) (set! my-var? `let`))";
    check(
        text,
        expect![[r#"
            (let ([my-var? #t])
              (set! my-var? `let`))
        "#]],
    );
}

#[test]
fn a_word_may_also_be_a_terminals() {
    check(
        "(- (- 1) (- -2 3))",
        expect![[r#"
        (- (- 1) (- -2 3))
    "#]],
    );
}

#[test]
fn the_word_after_a_bracket_ends_a_list() {
    check(
        "(define (f [g : ((Vector) Integer -> Integer)] [x : Integer]) (begin x)) (f 1 2)",
        expect![[r#"
            (define (f [g : ((Vector)
                             Integer -> Integer)]
                       [x : Integer])
              (begin x))
            (f 1 2)
        "#]],
    );
}

#[test]
fn a_long_line_is_broken_from_the_outside_in() {
    let text = "(let ([first (+ 1 2)] [second (function argument (another one) last)]) (begin (set! first 1000000) (+ first second)))";
    check(
        text,
        expect![[r#"
            (let ([first (+ 1 2)]
                  [second (function argument
                                (another one)
                                last)])
              (begin
                (set! first 1000000)
                (+ first second)))
        "#]],
    );
}

#[test]
fn deep_nesting_does_not_run_off_to_the_right() {
    let text = format!("{}0{}", "(let ([x 1]) ".repeat(20_000), ")".repeat(20_000));
    let listing = read(&text).unwrap().print();
    assert!(listing.lines.iter().all(|(line, _)| line.len() - line.trim_start().len() <= 22));
}

#[test]
fn a_mistake_is_an_error_at_its_place() {
    let texts = [
        "(f [x)",
        "(f (x)",
        "x)",
        "(f #;)",
        "#| x",
        "(f #u)",
        "(begin)",
        "(+ 1)",
        "(let (x 1) x)",
        "()",
    ];
    let errors = texts.map(|text| format!("{text:16}{}\n", read(text).err().unwrap()));
    expect![[r#"
        (f [x)          1:6: error[syntax]: expected `]`, found `)`
        (f (x)          1:1: error[syntax]: this bracket is never closed
        x)              1:2: error[syntax]: this `)` closes nothing
        (f #;)          1:4: error[syntax]: no form follows this `#;`
        #| x            1:1: error[syntax]: this comment is never closed
        (f #u)          1:4: error[syntax]: `#u` has no meaning here
        (begin)         1:7: error[syntax]: expected `#t` or `(` or a name or a number, found `)`
        (+ 1)           1:5: error[syntax]: expected `#t` or `(` or a name or a number, found `)`
        (let (x 1) x)   1:7: error[syntax]: expected `(` or `)`, found `x`
        ()              1:2: error[syntax]: expected `#t` or `(` or `-` or `begin` or `let` or `set!` or a name or a number or an operator, found `)`
    "#]].assert_eq(&errors.concat());
}

#[test]
fn a_language_can_name_its_own_interpreter() {
    let mut machine = read("(f 1)").unwrap().start(&Settings::new(Word::Unbounded)).unwrap();
    let mut output = Vec::new();
    rungs_framework::execute(&mut *machine, &mut Io::new(&mut &[][..], &mut output), 1, None);
    assert_eq!(output, b"4");
}
