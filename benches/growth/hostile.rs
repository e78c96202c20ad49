//! CSC488 programs that are each made to hurt some pass of `-O`.

use crate::{Shape, depth, each};

pub const SHAPES: [(&str, Shape); 19] = [
    ("nest", nest),
    ("ladder", ladder),
    ("scopes", scopes),
    ("arguments", arguments),
    ("waiting", waiting),
    ("operands", operands),
    ("parameters", parameters),
    ("exits", exits),
    ("returns", returns),
    ("results", results),
    ("conditions", conditions),
    ("invariants", invariants),
    ("shifts", shifts),
    ("pressure", pressure),
    ("arrays", arrays),
    ("stores", stores),
    ("empty", empty),
    ("recursion", recursion),
    ("text", text),
];

/// More than `temporaries` takes out of a frame.
const POOL: usize = 70;

/// A program that first reads `x` and the variables `v0`, `v1`, …, and at last prints those.
fn program(variables: usize, declarations: &str, body: &str) -> String {
    let names = each(variables, |it| format!(", v{it}"));
    format!("{{ var x{names} : integer\n{declarations}\nget x{names}\n{body}\nput x{names}}}")
}

/// Loops within one another, each with its own counter: `hoist-invariants` and `split-ranges`.
fn nest(lines: usize) -> String {
    let starts = each(depth(lines), |it| format!("v{it} := 0 while v{it} < x do put x * {it}"));
    let ends = each(depth(lines), |it| format!("v{0} := v{0} + 1 end", depth(lines) - 1 - it));
    program(depth(lines), "", &(starts + &ends))
}

/// Each `if` in the `else` of the one before, in a loop: `thread-jumps` and `order-blocks`.
fn ladder(lines: usize) -> String {
    let tests = each(depth(lines), |it| format!("if x = {it} then v{} := x else", it % POOL));
    program(
        POOL,
        "",
        &format!("repeat {tests} put x {} get x until x = 0", "fi ".repeat(depth(lines))),
    )
}

/// Each routine in the one before, whose variable it names: `temporaries`.
fn scopes(lines: usize) -> String {
    let heads = each(depth(lines), |it| format!("proc p{it}() {{ var v{} : integer", it + 1));
    let bodies = (0..depth(lines)).rev().map(|it| {
        let inner = if it + 1 < depth(lines) { format!("p{}()", it + 1) } else { String::new() };
        format!("get v{0} v{it} := v{it} + v{0} {inner} }}\n", it + 1)
    });
    program(1, &(heads + &String::from_iter(bodies)), "p0()")
}

/// A call of a routine with a parameter for each two lines. `argument` makes all but the first.
fn call(lines: usize, body: &str, argument: impl Fn(usize) -> String) -> String {
    let parameters = each(lines / 2, |it| format!(", p{it} : integer"));
    let routines = format!(
        "func f(n : integer) : integer {{ result n + x }}\nproc p(n : integer{parameters}) {{ {body} }}"
    );
    program(0, &routines, &format!("p(x{})", each(lines / 2, |it| format!(", {}", argument(it)))))
}

/// All are calls, so all are live across calls: `allocate`.
fn arguments(lines: usize) -> String {
    call(lines, "put n", |it| format!("f({})", it % 999))
}

/// All are conditionals, so all are live in each block: every analysis.
fn waiting(lines: usize) -> String {
    call(lines, "put n", |it| format!("(x < {} ? x : 1)", it % 999))
}

/// The same for the left operands of sums that are nested to the right.
fn operands(lines: usize) -> String {
    let terms = each(depth(lines), |it| format!("(x < {it} ? x : 1) + ("));
    program(0, "", &format!("put {terms}x{}", ")".repeat(depth(lines))))
}

/// A loop names them all: `temporaries` and `slots`.
fn parameters(lines: usize) -> String {
    let sums = each(lines / 2, |it| format!("p{it} := p{it} + n"));
    call(lines, &format!("repeat {sums} get n until n = 0 put p0"), |_| "x".to_owned())
}

/// One crowded loop that each line may leave: dominators and `split-ranges`.
fn exits(lines: usize) -> String {
    let round =
        each(lines, |it| format!("v{0} := v{0} + x exit when v{0} = {1}", it % POOL, it % 999));
    program(POOL, "", &format!("while true do {round} end"))
}

/// The same, but each way out leads to a place of its own.
fn returns(lines: usize) -> String {
    let step =
        |it| format!("v{0} := v{0} + x if v{0} = {1} then put x exit fi", it % POOL, it % 999);
    program(POOL, "", &format!("while true do {} end", each(lines, step)))
}

/// One function that each line may leave: `thread-jumps`, and the conclusions.
fn results(lines: usize) -> String {
    let tests =
        each(lines, |it| format!("if n = {} then result (x < n ? x : f(n - 1)) fi", it % 999));
    program(0, &format!("func f(n : integer) : integer {{ {tests} result 0 }}"), "x := f(x)")
}

/// One long test, at the head of a loop: `three-address` and `rotate-loops`.
fn conditions(lines: usize) -> String {
    let terms = each(lines, |it| format!("or v{} < x and not x = {}", it % POOL, it % 999));
    program(POOL, "", &format!("while x = 0 {terms} do get x end"))
}

/// Loops in which nothing changes: both hoisting passes, and `common-subexpressions`.
fn invariants(lines: usize) -> String {
    let round =
        each(lines, |it| format!("put v{} * {} + x / {}", it % POOL, it % 999, it % 997 + 1));
    program(POOL, "", &format!("repeat repeat {round} get x until x = 0 get x until x = 0"))
}

/// Loops that hand a value on by one variable a round, so that a solver needs as many rounds.
fn shifts(lines: usize) -> String {
    let zeros = each(POOL, |it| format!("v{it} := 0"));
    let round = each(lines, |it| format!("if x > 1 then v{} := v{} fi", it % POOL, it % POOL + 1));
    program(POOL + 1, "", &format!("{zeros} while x > 0 do {round} v60 := v60 + 1 get x end"))
}

/// Many small loops, with many values live across them all: `split-ranges` and `allocate`.
fn pressure(lines: usize) -> String {
    let a_loop = |it| {
        let [a, b, c] = [0, 1, 2].map(|offset| (it * 7 + offset) % POOL);
        format!("while v{a} < x do\nv{a} := v{a} + 1\nv{b} := v{b} + v{c} * 3\nend")
    };
    program(POOL, "", &each(lines / 4, a_loop))
}

/// An array for each variable, in one loop: `temporaries` and `needless-checks`.
fn arrays(lines: usize) -> String {
    let arrays = each(lines / 2, |it| format!("var a{it}[2] : integer"));
    let round = each(lines / 2, |it| format!("a{it}[x] := a{it}[3 - x] + v{it}"));
    program(lines / 2, &arrays, &format!("x := 1 while x < 3 do {round} x := x + 1 end"))
}

/// One block of stores and loads in an outer frame: `dead-stores` and `common-subexpressions`.
fn stores(lines: usize) -> String {
    let stores = each(lines, |it| format!("v{} := v{} + x", it / 2, it / 3));
    program(lines / 2, &format!("proc p() {{ {stores} }}"), "p()")
}

/// Branches that are known, and that only lead to one another: `propagate-constants`.
fn empty(lines: usize) -> String {
    let tests = each(lines, |it| {
        format!("if v0 = {} then {{}} else {{ while false do {{}} end }} fi", it % 999)
    });
    program(1, "", &format!("v0 := 5 repeat {tests} get x until x = 0"))
}

/// One circle of routines: the call graph, and acc's branch trees.
fn recursion(lines: usize) -> String {
    let routines = each(lines / 2, |it| {
        format!("proc p{}(n : integer) {{\nif n > 0 then p{it}(n - 1) fi }}", it + 1)
    });
    let first = format!("proc p0(n : integer) {{ p{}(n) }}", lines / 2);
    program(0, &format!("forward proc p0(n : integer)\n{routines}{first}"), "p0(x)")
}

/// One block of text: the peepholes.
fn text(lines: usize) -> String {
    program(0, "", &each(lines, |_| "put \"so on\"".to_owned()))
}
