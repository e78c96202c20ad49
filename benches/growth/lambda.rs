//! Programs in L_lambda.

use crate::{Shape, depth, each};

/// Such as people write, only longer.
pub const USUAL: [(&str, Shape); 5] = [
    ("routines", routines),
    ("straight", straight),
    ("loops", loops),
    ("closures", closures),
    ("nesting", nesting),
];

/// Each is made to hurt some pass.
pub const HOSTILE: [(&str, Shape); 10] = [
    ("nest", nest),
    ("carried", carried),
    ("scopes", scopes),
    ("conditions", conditions),
    ("aliases", aliases),
    ("live", live),
    ("captures", captures),
    ("doubling", doubling),
    ("calls", calls),
    ("results", results),
];

/// A `let` for each binding, and then `body`.
fn within(count: usize, binding: impl Fn(usize) -> String, body: &str) -> String {
    format!("{}{body}{}", each(count, |it| format!("(let ([{}])", binding(it))), ")".repeat(count))
}

/// Some effects, which may use the number `x` and the pair `p`.
fn effects(all: &str) -> String {
    format!("(let ([x (read)]) (let ([p (vector x x)]) (begin\n{all}(+ x (vector-ref p 0)))))")
}

/// Functions of five lines, each of which calls the one before.
fn routines(lines: usize) -> String {
    let function = |it: usize| {
        format!(
            "(define (f{it} [n : Integer] [p : (Vector Integer Integer)]) : Integer
              (if (< n 1) (vector-ref p 0)
                (let ([q (vector (+ n (vector-ref p 1)) {it})])
                  (- (f{} (- n 1) q)
                     (vector-ref q 0)))))",
            it.saturating_sub(1)
        )
    };
    each(lines / 5, function) + &format!("(f{} (read) (vector 1 2))", lines / 5 - 1)
}

/// One block, in which every other line binds a variable.
fn straight(lines: usize) -> String {
    let binding = |it: usize| match it {
        0 | 1 => format!("v{it} (read)"),
        _ => format!("v{it}\n(- (* v{} 3) v{})", it - 1, it - 2),
    };
    within(lines / 2, binding, &format!("v{}", lines / 2 - 1))
}

/// One loop after another, each of which allocates.
fn loops(lines: usize) -> String {
    let a_loop = "(let ([i 0])
        (while (< i 4) (begin
          (set! p (vector (+ x i) (vector-ref p 0)))
          (if (< x i) (set! x (read)) (set! x (- x 1)))
          (set! i (+ i 1)))))\n";
    effects(&a_loop.repeat(lines / 5))
}

/// One closure after another, each of which shares `x`.
fn closures(lines: usize) -> String {
    let closure = "(let ([f (lambda: ([n : Integer]) : Integer
          (begin (set! x (+ x n))
                 (vector-ref p 1)))])
        (vector-set! p 0 (f (f 1))))\n";
    effects(&closure.repeat(lines / 4))
}

/// Conditionals within one another, again and again.
fn nesting(lines: usize) -> String {
    const DEPTH: usize = 25;
    let tests = each(DEPTH, |it| format!("(if (or (< x {it}) (eq? x (vector-ref p 0))) (read)"));
    effects(&format!("(set! x {tests}0{})\n", ")".repeat(DEPTH)).repeat(lines / DEPTH))
}

/// Loops within one another, each with its own counter: liveness, and the costs of spills.
fn nest(lines: usize) -> String {
    let start = |it| format!("(let ([i{it} 0]) (while (< i{it} x) (begin (set! i{it} (+ i{it} 1))");
    effects(&format!(
        "{}(set! p (vector x x)){}",
        each(depth(lines), start),
        ")))".repeat(depth(lines))
    ))
}

/// The same, but each loop keeps numbers that only its first lines name, and so are live far from those.
fn carried(lines: usize) -> String {
    let start = |_| {
        "(let ([a (read)]) (let ([b (read)]) (while (< (read) 1) (begin (set! x (+ a b))".to_owned()
    };
    let depth = depth(lines) / 2;
    effects(&format!("{}{}", each(depth, start), "))))".repeat(depth)))
}

/// Each `lambda` in the one before, whose parameter it names: `convert-closures` and `inline`.
fn scopes(lines: usize) -> String {
    let depth = depth(lines) * 2 / 3;
    let heads = each(depth, |it| format!("((lambda: ([v{} : Integer]) : Integer (+ v{it}", it + 1));
    format!("(let ([v0 (read)]) {heads}0{})", ")) (read))".repeat(depth))
}

/// A test within a test: `explicate-control`.
fn conditions(lines: usize) -> String {
    let ends = each(depth(lines), |it| format!("(< x {it}) (eq? (read) {it}))"));
    effects(&format!("(set! x (if {}#t {ends} 1 2))", "(if ".repeat(depth(lines))))
}

/// One closure under many names, each bound within the value of the next: `direct-calls`.
fn aliases(lines: usize) -> String {
    let binding = |it: usize| match it {
        0 => "f0 (lambda: () : Integer x)".to_owned(),
        _ => format!("f{it} (let ([g f{}]) (let ([n (g)]) g))", it - 1),
    };
    effects(&format!("(set! x {})", within(lines / 2, binding, &format!("(f{})", lines / 2 - 1))))
}

/// Numbers and pointers that are all live across calls and branches: the allocator and the slots.
fn live(lines: usize) -> String {
    let binding = |it| match it % 2 {
        0 => format!("v{it} (if (< x 0) 0 (read))"),
        _ => format!("v{it} (vector x)"),
    };
    let uses =
        each(lines / 4, |it| format!("(set! x (+ v{} (vector-ref v{} 0)))", 2 * it, 2 * it + 1));
    effects(&within(lines / 2, binding, &format!("(begin {uses})")))
}

/// One `lambda` with more free variables than a closure has fields, all of them assigned.
fn captures(lines: usize) -> String {
    let sums = each(lines / 2, |it| format!("(set! v{it} (+ v{it} x))"));
    let call = format!("((lambda: () : Void (begin {sums})))");
    effects(&within(lines / 2, |it| format!("v{it} x"), &call))
}

/// Tiny functions, each of which calls the one before twice: `inline`.
fn doubling(lines: usize) -> String {
    let function = |it| format!("(define (f{} [n : Integer]) : Integer (f{it} (f{it} n)))", it + 1);
    format!("(define (f0 [n : Integer]) : Integer n)\n{}(f{lines} (read))", each(lines, function))
}

/// Calls with more arguments than registers: `inline` and `limit-functions`.
fn calls(lines: usize) -> String {
    let parameters = each(8, |it| format!("[n{it} : Integer]"));
    let function = format!(
        "(define (f {parameters}) : Integer (if (< n0 n7) n1 (f n7 n0 n1 n2 n3 n4 n5 n6)))"
    );
    function + &effects(&each(lines / 4, |it| format!("(set! x (f x {it}\nx 3\nx 5\nx (read)))")))
}

/// Tail calls of one function to itself, while much is live: `self-tail-calls`, and the conclusions.
fn results(lines: usize) -> String {
    let binding = |it| format!("v{it} (vector (read))");
    let tests = each(depth(lines), |it| format!("(if (eq? (read) (vector-ref v{it} 0)) (f n)"));
    let body = within(depth(lines), binding, &format!("{tests}n{}", ")".repeat(depth(lines))));
    format!("(define (f [n : Integer]) : Integer {body}) (f 1)")
}
