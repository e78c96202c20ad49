//! `-O`: what each pass does, and what none may do.

use std::fs;

use expect_test::expect;
use rungs::passes::optimise::{self, Optimisation};
use rungs::testing::apply;
use rungs::{Compiler, Io, Route, Settings, Source, Variant, execute};

use crate::programs::{compiler, programs};
use crate::support::rungs;

/// The blocks of a main routine after a pass, with each block on one line.
fn after(pass: Optimisation, blocks: &str) -> String {
    let text = apply(
        pass,
        &format!(
            "proc main frame at level 0, size 9, zeroed 0: var m 1: array a, size 8 {blocks} end"
        ),
    );
    let code = text.split_once("size 8\n").unwrap().1.strip_suffix("end\n").unwrap();
    code.replace(":\n    ", ": ")
        .replace("\n    ", "; ")
        .lines()
        .map(|line| format!("{}\n", line.trim()))
        .collect()
}

#[test]
fn constants_reach_their_uses_and_decide_branches() {
    let code = "b: %x := 2 * 3  if %x > 5 goto c else d   d: %x := 0 goto c   c: write %x return";
    expect![[r#"
        b: %x := 2 * 3; goto c
        d: %x := 0; goto c
        c: write 6; return
    "#]]
    .assert_eq(&after(optimise::propagate_constants(), code));
}

#[test]
fn folding_wraps_as_the_word_does_and_keeps_a_trap() {
    let code = "b: %x := 65536 * 65536  %y := %x * 1  %z := 1 / 0  return";
    expect![[r#"
        b: %x := 0; %y := %x; %z := 1 / 0; return
    "#]]
    .assert_eq(&after(optimise::fold(), code));
}

#[test]
fn a_check_goes_only_where_the_loop_keeps_the_subscript_in_range() {
    let code = "b: %i := 0 goto c
        c: write check(%i in 0..7)  write check(%i in 0..6)  goto d
        d: %i := %i + 1  if %i < 8 goto c else e   e: return";
    expect![[r#"
        b: %i := 0; goto c
        c: %t.1 := %i; write %t.1; %t.2 := check(%i in 0..6); write %t.2; goto d
        d: %i := %i + 1; if %i < 8 goto c else e
        e: return
    "#]]
    .assert_eq(&after(optimise::needless_checks(), code));
}

#[test]
fn a_copy_is_used_until_its_original_changes() {
    let code = "b: read %y  %x := %y  write %x  read %y  write %x  return";
    expect![[r#"
        b: read %y; %x := %y; write %y; read %y; write %x; return
    "#]]
    .assert_eq(&after(optimise::propagate_copies(), code));
}

#[test]
fn a_load_is_reused_until_a_store_may_have_changed_it() {
    let code = "b: %x := a[0:1 + %i]  m[0:0] := 1  %y := a[0:1 + %i]  a[0:1 + %j] := 2  %z := a[0:1 + %i]  return";
    expect![[r#"
        b: %x := a[0:1 + %i]; m[0:0] := 1; %y := %x; a[0:1 + %j] := 2; %z := a[0:1 + %i]; return
    "#]]
    .assert_eq(&after(optimise::common_subexpressions(), code));
}

#[test]
fn dead_code_goes_unless_it_can_trap() {
    let code = "b: read %x  %n := %n + 1  %q := 1 / %x  if %x > 0 goto b else c   c: return";
    expect![[r#"
        b: read %x; %q := 1 / %x; if %x > 0 goto b else c
        c: return
    "#]]
    .assert_eq(&after(optimise::dead_code(), code));
}

#[test]
fn a_store_is_dead_if_nothing_can_load_it() {
    let code = "b: m[0:0] := 1  m[0:0] := 2  write m[0:0]  m[0:0] := 3  return";
    expect![[r#"
        b: m[0:0] := 2; %t.1 := m[0:0]; write %t.1; return
    "#]]
    .assert_eq(&after(optimise::dead_stores(), code));
}

#[test]
fn jumps_go_straight_to_where_they_end_up_even_round_an_empty_loop() {
    let code = "b: if %x = 0 goto c else e   c: goto d   d: return   e: goto f   f: goto e";
    expect![[r#"
        b: if %x = 0 goto d else e
        d: return
        e: goto e
    "#]]
    .assert_eq(&after(optimise::thread_jumps(), code));
}

#[test]
fn a_loop_gets_its_test_at_the_bottom() {
    let code = "b: if %i < 9 goto c else d   c: %i := %i + 1 goto b   d: return";
    expect![[r#"
        b: if %i < 9 goto c else d
        c: %i := %i + 1; if %i < 9 goto c else d
        d: return
    "#]]
    .assert_eq(&after(optimise::rotate_loops(), code));
}

#[test]
fn an_invariant_leaves_its_loop_unless_it_can_trap() {
    let code = "b: write %n * %n + 1  write 1 / %n  goto b";
    expect![[r#"
        before.1: %fixed.1 := %n * %n; %fixed.2 := %fixed.1 + 1; goto b
        b: %t.2 := %fixed.1; %t.1 := %fixed.2; write %t.1; %t.3 := 1 / %n; write %t.3; goto b
    "#]]
    .assert_eq(&after(optimise::hoist_invariants(), code));
}

#[test]
fn the_factorial_takes_eight_instructions() {
    let program =
        "read x; if 0 < x then f := 1; repeat f := f * x; x := x - 1 until x = 0; write f end";
    assert_eq!(
        rungs("run -O --stats", "a.tny", program, "5").stderr,
        "instructions: 8\nsteps: 20\n"
    );
}

#[test]
fn every_comparison_in_registers_is_exact() {
    let ends = [i32::MIN, i32::MIN + 1, -1, 0, 1, i32::MAX - 1, i32::MAX];
    let ops = ["<", "<=", "=", "<>", ">", ">="];
    let right = ["b".to_owned()]
        .into_iter()
        .chain(ends.map(|end| format!("({} - 1)", i64::from(end) + 1).replace("(-", "(0 - ")));
    let tests = right
        .flat_map(|right| ops.map(|op| format!("if a {op} {right} then write 1 else write 0;")));
    let program =
        format!("while n < 49 do (read a; read b; {} n := n + 1)", tests.collect::<String>());
    let input: String = ends.iter().flat_map(|a| ends.map(|b| format!("{a} {b} "))).collect();
    for target in ["tm", "um"] {
        rungs(&format!("check -O --target {target}"), "a.imp", &program, &input).expect(0);
    }
}

#[test]
fn every_trap_stays() {
    let ran = rungs("run -O", "a.tny", "read x; read y; write x / y * 0", "1 0");
    assert_eq!(ran.expect(3).error(), Some("divide"));
    let ran = rungs("run -O --target pm", "a.tny", "x := 200 * 200", "");
    assert_eq!(ran.expect(3).error(), Some("overflow"));
}

#[test]
fn more_variables_than_registers_are_spilled() {
    let names = || ('a'..='t').map(|letter| format!("v{letter}"));
    let round: String = names()
        .zip(names().skip(1))
        .map(|(one, next)| format!("{next} := {next} + {one};"))
        .collect();
    let program = format!("read va; repeat {round} n := n + 1 until n = 3; write vt");
    assert!(rungs("check -O", "a.tny", program, "1").expect(0).stdout.contains(r#""210\n""#));
}

#[test]
fn whole_programs_agree_on_every_rung_of_every_target() {
    let compiler = compiler();
    for file in programs("tests/all/programs") {
        let source = Source::new("", fs::read(&file).unwrap());
        let input = fs::read(file.with_extension("in")).unwrap_or_default();
        for target in compiler.targets() {
            let route = compiler
                .front_end_for(&file)
                .unwrap()
                .route_to(target, Variant::Optimising)
                .unwrap();
            let report = route.check(&source, &input).unwrap();
            assert_eq!(
                report.verdict(),
                rungs::check::Verdict::Agree,
                "{file:?} {:?}",
                report.blamed_pass()
            );
        }
    }
}

#[test]
fn generated_programs_agree_on_every_rung() {
    Compiler::standard().optimising_fuzzer().count(60).assert_agrees();
}

#[test]
fn a_routines_graph_is_printed_as_dot() {
    expect![[r#"
        digraph "main" {
            node [ shape = box, fontname = monospace ]
            0 [ label = "entry.1:\l  goto loop.1\l"]
            1 [ label = "loop.1:\l  if 1 <> 0 goto next.1 else done.1\l"]
            2 [ label = "next.1:\l  put_text \"a\\\\\"\l  goto loop.1\l"]
            3 [ label = "done.1:\l  return\l"]
            0 -> 1 [ ]
            1 -> 2 [ label = yes]
            1 -> 3 [ label = no]
            2 -> 1 [ ]
        }
    "#]]
    .assert_eq(&rungs("graph", "a.488", r#"{ while true do put "a\" end }"#, "").expect(0).stdout);
}

#[test]
fn several_routines_make_one_graph() {
    expect![[r#"
        digraph "program" {
            node [ shape = box, fontname = monospace ]
            subgraph cluster_0 {
                label = "p"
                0 [ label = "entry.1:\l  return\l"]
            }
            subgraph cluster_1 {
                label = "main"
                1 [ label = "entry.2:\l  goto loop.1\l"]
                2 [ label = "loop.1:\l  if 1 <> 0 goto next.1 else done.1\l"]
                3 [ label = "next.1:\l  call p()\l  goto loop.1\l"]
                4 [ label = "done.1:\l  return\l"]
                1 -> 2 [ ]
                2 -> 3 [ label = yes]
                2 -> 4 [ label = no]
                3 -> 2 [ ]
            }
        }
    "#]]
    .assert_eq(
        &rungs("graph", "a.488", "{ proc p() { } while true do p() end }", "").expect(0).stdout,
    );
}

#[test]
fn a_tall_nest_of_loops_gives_code_in_proportion_and_keeps_its_meaning() {
    let nest = |depth: usize| {
        let counters = (1..=depth).map(|length| "i".repeat(length));
        let around = |inner, (i, factor)| {
            format!("{i} := 0; while {i} < 2 do ({inner}; {i} := {i} + n; write n * {factor})")
        };
        format!("read n; {}", counters.zip(2..).fold("write 1".to_owned(), around))
    };
    let size = |depth| {
        let stats =
            rungs("build -O --target tm --stats", "a.imp", nest(depth), "").expect(0).stderr;
        stats.rsplit_once("instructions: ").unwrap().1.trim().parse::<usize>().unwrap()
    };
    assert!(size(60) < 5 * size(15), "{} and {}", size(15), size(60));
    rungs("check -O --target tm", "a.imp", nest(14), "2").expect(0);
}

#[test]
fn no_example_takes_more_steps_than_on_the_plain_chain() {
    let compiler = Compiler::standard();
    let steps = |route: Route, source: &Source, input: &[u8]| {
        let code = route.compile(source).ok()?.pop()?.program;
        let mut machine = code.start(&Settings::new(route.target.word)).unwrap();
        let (input, output) = (&mut &*input, &mut std::io::sink());
        Some(execute(&mut *machine, &mut Io::new(input, output), u64::MAX, None).steps)
    };
    let folders = ["examples/programs", "examples/lambda", "examples/tutorial/programs"];
    for file in folders.into_iter().flat_map(programs) {
        let source = Source::new("", fs::read(&file).unwrap());
        let input = fs::read(file.with_extension("in")).unwrap_or(b"5 3 4 2 1 0".into());
        let language = compiler.front_end_for(&file).unwrap();
        for target in compiler.targets() {
            let [plain, optimised] = [Variant::Plain, Variant::Optimising]
                .map(|it| steps(language.route_to(target, it).ok()?, &source, &input));
            assert!(optimised <= plain, "{file:?} on {}: {optimised:?}, {plain:?}", target.name);
            assert_eq!(optimised.is_some(), plain.is_some(), "{file:?} on {}", target.name);
        }
    }
}

#[test]
fn a_test_of_several_parts_keeps_no_truth_value() {
    let code =
        "b: if if %x < 1 then 1 else not %y end goto c else d   c: write 1 goto d   d: return";
    expect![[r#"
        b: if %x < 1 goto c else else.1
        else.1: if %y <> 0 goto d else c
        c: write 1; goto d
        d: return
    "#]]
    .assert_eq(&after(optimise::fold(), code));
}

#[test]
fn operands_that_wait_in_the_frame_keep_their_values() {
    let terms: String = (0..40).map(|it| format!("(n < {it} ? n : f(n - {it} - 1)) - (")).collect();
    let arguments: String = (0..40).map(|it| format!(", f(3) + {it}")).collect();
    let parameters: String = (0..40).map(|it| format!(", p{it} : integer")).collect();
    let program = format!(
        "{{ func f(n : integer) : integer {{ result {terms}1{} }}
           proc p(n : integer{parameters}) {{ put p0, p33, p39 }}  p(1{arguments}) }}",
        ")".repeat(40)
    );
    assert!(rungs("build -O --dump-after=fold", "a.488", &program, "").stdout.contains("waiting"));
    for flags in ["-O --target tm", "-O --target am", "--target x86"] {
        rungs(&format!("check {flags}"), "a.488", &program, "").expect(0);
    }
}

#[test]
fn a_crowded_loop_has_one_copy_back_however_often_it_is_left() {
    let round: String =
        (0..30).map(|it| format!("v{0} := v{0} + 1 exit when v{0} = 9 ", it % 6)).collect();
    let all = "v0, v1, v2, v3, v4, v5";
    let program =
        format!("{{ var {all} : integer get {all} while true do {round} end put {all} }}");
    let dump = rungs("build -O --target tm --dump-after=split-ranges", "a.488", program, "").stdout;
    assert_eq!(dump.lines().filter(|line| line.trim().starts_with("after")).count(), 1, "{dump}");
}
