//! What each standard pass changes in a small program. `UPDATE_EXPECT=1` rewrites `snapshots/`.
//!
//! A pass that did nothing would keep every program's meaning, so `check` alone would not tell.

use std::collections::BTreeSet;
use std::path::Path;

use expect_test::expect_file;
use rungs::{AnyPass, Compiler, Variant};

use crate::support::rungs;

/// `PASS FILE FLAGS…`, and the text of that file.
type Sample = (&'static str, &'static str);

const ELEMENT: &str = "{ var a[2..4] : integer  var i : integer  get i  a[i] := 1 }";
const NESTED: &str = "{ var x : integer  proc p() { x := 1 }  p() }";
const COUNTER: &str = "{ var x : integer  proc p() { get x  x := x + 1 }  p() }";
const SQUARE: &str = "read x; y := x * x + 1; write y * y";
const HALVING: &str = "read x; repeat x := x / 2 until x = 0";
const COUNTDOWN: &str = "read x; while x > 0 do read x; write x";
const DECREMENT: &str = "read x; write x - 1";
const CHOICE: &str = "read x; if x = 0 then write x end";

const SHARED: &[Sample] = &[
    ("parse a.tny", DECREMENT),
    ("parse a.epl", "in/out x; x := 1."),
    ("parse a.488", "{ var a, b : integer  get a, b }"),
    ("parse a.imp", "X := y"),
    ("parse a.sum", "let x = 1 print x"),
    ("parse a.pl0", "var Ab; ab := 1."),
    ("resolve a.488", "{ var x : integer { var x : integer x := 1 } }"),
    ("typecheck a.488", "{ var x : integer  x := true }"),
    ("lower-in-out a.epl --target tm", "in/out x; x := 1."),
    ("lower-while a.imp", "while x < 1 do read x"),
    ("lower-repeat a.tny", HALVING),
    ("short-circuit a.488", "{ var a, b : boolean  a := a and not b }"),
    ("booleans a.488", "{ var a : boolean  a := true }"),
    ("compare-by-subtraction a.tny --textbook", "if x < y then read x end"),
    ("text-to-numbers a.488 --target tm", r#"{ put "hi" }"#),
    ("bounds-checks a.488", ELEMENT),
    ("subscripts a.488", ELEMENT),
    ("frame-layout a.488 --target am", NESTED),
    ("lower-clear a.488 --target tm", "{ proc p() { var a[1..99] : integer {} } p() }"),
    ("flatten a.tny", HALVING),
    ("static-links a.488 --target tm", NESTED),
];

const OPTIMISING: &[Sample] = &[
    ("temporaries a.tny -O", "read x"),
    ("three-address a.tny -O", SQUARE),
    ("needless-checks a.488 -O", "{ var a[2..4] : integer  a[3] := 1 }"),
    ("propagate-constants a.tny -O", "x := 2; write x"),
    ("fold a.tny -O", "write 6 * 7"),
    ("thread-jumps a.tny -O", CHOICE),
    ("unused-routines a.488 -O", "{ proc p() { } {} }"),
    ("rotate-loops a.imp -O", COUNTDOWN),
    ("hoist-invariants a.tny -O", "read n; repeat read x until x = n * n"),
    ("propagate-copies a.tny -O", "read x; y := x; write y"),
    ("common-subexpressions a.tny -O", "read x; write x * x; write x * x"),
    ("dead-stores a.488 -O", "{ var x : integer  proc p() { x := 1  x := 2 }  p() }"),
    ("dead-code a.tny -O", "read x; y := x + 1"),
    ("hoist-constants a.tny -O", HALVING),
    (
        "split-ranges a.tny -O --target um",
        "repeat read a; b := b + a; c := c + b; d := d + c; e := e + d; f := f + e until f = 0",
    ),
    ("order-blocks a.imp -O", COUNTDOWN),
    ("allocate a.tny -O", SQUARE),
    ("trees a.tny -O --target am", SQUARE),
    ("slots a.tny -O --target am", SQUARE),
];

const MACHINES: &[Sample] = &[
    ("select a.tny --target tm", DECREMENT),
    ("select a.tny --target tm -O", DECREMENT),
    ("peephole a.488 --target tm -O", COUNTER),
    ("link a.tny --target tm", "if x < y then read x end"),
    ("trim-start a.tny --target tm -O", "write 1"),
    ("backpatch a.tny --target tm", CHOICE),
    ("select a.tny --target am", DECREMENT),
    (
        "peephole a.488 --target am -O",
        "{ var x : integer  var b : boolean  proc p() { b := not (x < 1) }  p() }",
    ),
    ("copy-tails a.tny --target am -O", "repeat if y < 5 then read y else read z end until y < z"),
    ("backpatch a.tny --target am", CHOICE),
    ("select a.tny --target pm", DECREMENT),
    ("peephole a.488 --target pm -O", "{ var x : integer  get x  if x <= 9 then put x fi }"),
    ("expand-macros a.tny --target pm", "read x"),
    ("link a.488 --target pm", ELEMENT),
    ("backpatch a.tny --target pm", "read x"),
    ("select a.tny --target acc", DECREMENT),
    ("peephole a.tny --target acc -O", "read x; y := x * x; write y; write y"),
    ("allocate a.imp --target acc", "y := x"),
    ("link a.488 --target acc", ELEMENT),
    ("backpatch a.tny --target acc", "read x"),
    ("select a.tny --target um", "x := x - 1"),
    ("select a.tny --target um -O", DECREMENT),
    ("peephole a.488 --target um -O", COUNTER),
    ("link a.tny --target um", "write 1"),
    ("backpatch a.tny --target um", "repeat x := 1 until x = 0"),
];

const X86: &[Sample] = &[
    ("select a.tny --target x86", DECREMENT),
    ("select a.tny --target x86 -O", DECREMENT),
    ("allocate-registers a.tny --target x86", DECREMENT),
    ("frame-layout a.rkt", "(let ([v (vector 1)]) (+ (read) (vector-ref v 0)))"),
    ("patch-instructions a.tny --target x86", DECREMENT),
    ("remove-jumps a.tny --target x86", CHOICE),
    ("prelude-and-conclusion a.tny --target x86", "write 1"),
    ("link a.tny --target x86", "write 1"),
    ("backpatch a.tny --target x86", "write 1"),
];

const PAIR: &str = "(let ([v (vector 1)]) (vector-ref v 0))";
const CALL: &str = "(define (f [x : Integer]) : Integer (+ x 1)) (f 2)";
const LOOP: &str = "(define (f [x : Integer]) : Integer (if (eq? x 0) 0 (f (- x 1)))) (f (read))";
const CAPTURE: &str = "(let ([n 0]) ((lambda: () : Integer (begin (set! n 1) n))))";

const LAMBDA: &[Sample] = &[
    ("parse a.rkt", "(+ 1 ; one\n 2)"),
    ("type-check a.rkt", PAIR),
    ("shrink a.rkt", "(if (and #t #f) 1 2)"),
    ("uniquify a.rkt", "(let ([x 1]) (let ([x x]) x))"),
    ("reveal-functions a.rkt", CALL),
    ("convert-assignments a.rkt", CAPTURE),
    ("convert-closures a.rkt", CAPTURE),
    ("constant-closures a.rkt -O", CALL),
    ("direct-calls a.rkt -O", CALL),
    ("inline a.rkt -O", CALL),
    ("fold a.rkt -O", CALL),
    ("dead-bindings a.rkt -O", "(let ([v (vector (read) 2)]) 7)"),
    ("unused-functions a.rkt -O", CALL),
    ("drop-closures a.rkt -O", LOOP),
    (
        "limit-functions a.rkt",
        "(define (f [a : Void] [b : Void] [c : Void] [d : Void] [e : Void] [x : Integer]) : Integer x) 0",
    ),
    ("expose-allocation a.rkt", PAIR),
    ("uncover-get! a.rkt", "(let ([x 1]) (+ x (begin (set! x 2) x)))"),
    ("remove-complex-operands a.rkt", "(+ (read) (- 1))"),
    ("explicate-control a.rkt", "(if (< (read) 0) 1 2)"),
    ("self-tail-calls a.rkt -O", LOOP),
    ("order-blocks a.rkt -O", PAIR),
    ("select-instructions a.rkt", "(+ (read) 1)"),
];

const ALL: [(&str, &[Sample]); 5] = [
    ("shared", SHARED),
    ("optimising", OPTIMISING),
    ("machines", MACHINES),
    ("x86", X86),
    ("lambda", LAMBDA),
];

#[test]
fn each_pass_changes_what_it_did() {
    for (group, samples) in ALL {
        let snapshots: Vec<String> = samples.iter().map(snapshot).collect();
        expect_file![format!("snapshots/{group}.txt")].assert_eq(&snapshots.join("\n"));
    }
}

#[test]
fn each_pass_of_each_chain_has_a_snapshot() {
    let compiler = Compiler::standard();
    let mut lacking = BTreeSet::new();
    for variant in [Variant::Plain, Variant::Textbook, Variant::Optimising] {
        let mut routes = Vec::from_iter(compiler.ladders().iter().map(|it| it.route(variant)));
        for language in compiler.front_ends() {
            routes.extend(compiler.targets().iter().map(|it| language.route_to(it, variant)));
        }
        // Not every language and machine has every variant.
        for route in routes.iter().flatten() {
            let passes = route.chain.passes();
            lacking.extend((0..passes.len()).map(|position| identity(passes, position)));
        }
    }
    for (command, _) in ALL.iter().flat_map(|(_, samples)| *samples) {
        assert!(lacking.remove(&tested_by(command, &compiler)), "`{command}` is one too many");
    }
    // am has no runtime, so there is nothing for its `link` to do.
    lacking.retain(|pass| !pass.starts_with("am-object => am-assembly"));
    assert!(lacking.is_empty(), "{lacking:#?}");
}

fn snapshot((command, text): &Sample) -> String {
    let [pass, file, flags @ ..] = &command.split(' ').collect::<Vec<_>>()[..] else { panic!() };
    let ran =
        rungs(&format!("build --dump-after={pass} --diff {}", flags.join(" ")), file, text, "");
    // All that `typecheck` can do is refuse.
    if *pass == "typecheck" {
        return format!("{command}: {text}\n{}", ran.expect(1).stderr);
    }
    let dump = ran.expect(0).stdout;
    let (_header, change) = dump.split_once('\n').unwrap();
    assert!(*pass == "parse" || change.starts_with("@@"), "`{command}` does nothing to {text}");
    // The runtime is long, so the names of its routines must do.
    let is_routine = |line: &str| match line.strip_prefix('+').and_then(|it| it.strip_suffix(':')) {
        Some(label) if let Some(name) = label.strip_prefix("runtime.") => !name.contains('.'),
        Some(label) => change.contains(&format!("callq {label}\n")),
        None => false,
    };
    let shown = change.lines().filter(|line| *pass != "link" || is_routine(line));
    let unnumbered = shown.map(|line| if line.starts_with("@@") { "@@" } else { line });
    format!("{command}: {text}\n{}\n", Vec::from_iter(unnumbered).join("\n"))
}

/// Tells passes apart where names do not: one pass may have several, and several passes one.
fn identity(passes: &[AnyPass], position: usize) -> String {
    let input = passes[..position].last().map_or("text".to_owned(), AnyPass::ir);
    format!("{input} => {}: {}", passes[position].ir(), passes[position].summary())
}

fn tested_by(command: &str, compiler: &Compiler) -> String {
    let words: Vec<&str> = command.split(' ').collect();
    let language = compiler.front_end_for(Path::new(words[1])).unwrap();
    let target = words.iter().skip_while(|&&word| word != "--target").nth(1);
    let target = compiler.target(target.unwrap_or(&language.home)).unwrap();
    let variant = match words.last() {
        _ if words.contains(&"-O") => Variant::Optimising,
        Some(&"--textbook") => Variant::Textbook,
        _ => Variant::Plain,
    };
    let chain = language.route_to(target, variant).unwrap().chain;
    let position = chain.passes().iter().position(|pass| pass.name() == words[0]);
    identity(chain.passes(), position.unwrap())
}
