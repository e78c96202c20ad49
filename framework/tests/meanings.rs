//! What the core's forms for objects, closures and primitives do.

use rungs_framework::meaning::{Action, Value};
use rungs_framework::{Int, Io, Ir, Name, Op, OwnTrap, Settings, Source, Word, Writing};
use rungs_framework::{execute, language};

language! {
    #[s_expressions]
    mod l {
        Program -> Action { body: Expr } = body => |m| m.write(Writing::Number, body);
        Expr -> Value {
            Number { value: Int } = value => |m| m.int(value);
            Var { name: Name } = name => |m| m.value_of(name);
            Prim { op: Op, left: Expr, right: Expr } = "(" op left right ")" => |m| m.binary(left, op, right);
            If { test: Expr, then: Expr, otherwise: Expr } = "(" "if" test then otherwise ")"
                => |m| m.choose(test, then, otherwise);
            Rec { name: Name, value: Expr, body: Expr } = "(" "rec" name value body ")"
                => |m| m.within(vec![m.define_value(name, value)], body);
            Twice { value: Expr } = "(" "twice" value ")" => |m| {
                let it = m.hidden("it");
                m.let_(vec![(it, value)], m.binary(m.value_of(it), Op::Add, m.value_of(it)))
            };
            New { length: Expr } = "(" "new" length ")" => |m| m.allocate(length);
            Get { object: Expr, at: Expr } = "(" "get" object at ")" => |m| m.load(m.field(object, at));
            Put { object: Expr, at: Expr, value: Expr, then: Expr } = "(" "put" object at value then ")"
                => |m| m.after(m.store(m.field(object, at), value), then);
            Free { object: Expr, then: Expr } = "(" "free" object then ")" => |m| m.after(m.free(object), then);
            Root { value: Expr } = "(" "root" value ")" => |m| m.primitive(vec![value], |call| {
                let number = call.operands[0].to::<u64>().ok_or(OwnTrap::new("root", "it is negative"))?;
                Ok(number.isqrt().into())
            });
            Lambda { parameters: Vec<Name>, body: Expr } = "(" "fn" "(" parameters % " " ")" body ")"
                => |m| m.lambda(parameters, m.tail(body));
            Apply { function: Expr, arguments: Vec<Expr> } = "(" function arguments % " " ")"
                => |m| m.invoke(function, arguments);
        }
    }
}

/// What the program prints in 1 MiB of memory, or else the kind of its error.
fn run(text: &str) -> String {
    let mut settings = Settings::new(Word::Wrapping { bits: 64 });
    settings.max_memory = 1 << 20;
    let tree = l::Tree::read(&Source::new("a", text)).unwrap();
    let (mut machine, mut output) = (tree.start(&settings).unwrap(), Vec::new());
    let run = execute(&mut *machine, &mut Io::new(&mut &[][..], &mut output), u64::MAX, None);
    match run.stop.diagnostic(machine.position()) {
        Some(error) => error.kind.to_owned(),
        None => String::from_utf8(output).unwrap(),
    }
}

/// A loop of 100,000 turns, each of which hands `next` on as `x`.
fn turns(next: &str) -> String {
    run(&format!("(rec f (fn (n x) (if n (f (- n 1) {next}) 7)) (f 100000 0))"))
}

#[test]
fn a_wrong_field_or_a_dead_object_traps() {
    assert_eq!(run("(rec a (new 2) (put a 1 5 (get a 1)))"), "5");
    for wrong in ["(get (new 2) 2)", "(put (new 2) -1 0 0)", "(new -1)"] {
        assert_eq!(run(wrong), "bounds", "{wrong}");
    }
    for dead in ["(get a 0)", "(put a 0 0 0)", "(free a 0)", "(rec b (new 1) (get a 0))"] {
        assert_eq!(run(&format!("(rec a (new 1) (free a {dead}))")), "memory", "{dead}");
    }
}

#[test]
fn a_value_of_the_wrong_kind_is_stuck() {
    for wrong in ["(get 1 0)", "(+ (new 1) 1)", "(1)", "((fn (x) x))", "(get (new 1) 0)"] {
        assert_eq!(run(wrong), "stuck", "{wrong}");
    }
}

#[test]
fn only_a_call_in_tail_position_takes_no_stack() {
    assert_eq!(turns("0"), "7");
    assert_ne!(run("(rec f (fn (n) (if n (+ 0 (f (- n 1))) 7)) (f 10000000))"), "7");
}

#[test]
fn garbage_costs_no_memory_even_in_circles() {
    assert_eq!(turns("(rec a (new 9) (put a 0 a a))"), "7");
    assert_eq!(turns("(rec g (fn () (g)) g)"), "7");
}

#[test]
fn what_can_be_reached_is_kept_and_counted() {
    assert_eq!(turns("(rec a (new 9) (put a 0 x a))"), "budget");
    assert_eq!(turns("(fn () x)"), "budget");
    assert_eq!(run("(new 1000000000000)"), "budget");
    let kept = "(rec a (new 1) (put a 0 42 (fn () (get a 0))))";
    let waste = "(rec f (fn (n x) (if n (f (- n 1) (new 9)) 0)) (f 100000 0))";
    assert_eq!(run(&format!("((fn (g zero) (g)) {kept} {waste})")), "42");
}

#[test]
fn a_primitive_has_a_trap_of_its_own() {
    assert_eq!([run("(root 50)"), run("(root -1)")], ["7", "root"]);
}

#[test]
fn a_word_of_64_bits_wraps() {
    assert_eq!(run("(+ 9223372036854775807 1)"), "-9223372036854775808");
    assert_eq!(run("(twice (twice 4611686018427387905))"), "4");
    assert_eq!(run("(udiv -1 2)"), "9223372036854775807");
}

#[test]
fn the_cores_own_cells_are_not_shown() {
    let tree = l::Tree::read(&Source::new("a", "(rec x (twice 1) (twice (root -1)))")).unwrap();
    let mut machine = tree.start(&Settings::new(Word::Unbounded)).unwrap();
    execute(&mut *machine, &mut Io::new(&mut &[][..], &mut Vec::new()), 100, None);
    let shown = format!("{:?}", machine.frames());
    assert!(shown.contains("\"x\"") && !shown.contains("it\""), "{shown}");
}
