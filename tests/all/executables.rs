//! The back end for x86: its rungs agree, and what it builds runs on the real processor.

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use expect_test::expect;
use rungs::Compiler;
use rungs::machines::x86::WORD;
use rungs::passes::{generator, lambda};

use crate::support::{Folder, Ran, rungs};

/// Builds a list of closures, and sums it. All of it is live, so the heap must grow.
const LIST: &str = "
(define (build [n : Integer] [rest : (-> Integer)]) : (-> Integer)
  (if (eq? n 0) rest
      (let ([pair (vector (vector n) rest)])
        (build (- n 1) (lambda: () : Integer
                         (+ (vector-ref (vector-ref pair 0) 0) ((vector-ref pair 1))))))))
((build (read) (lambda: () : Integer 0)))";

const GARBAGE: &str = "
(define (spin [n : Integer] [last : (Vector Integer)]) : Integer
  (if (eq? n 0) (vector-ref last 0) (spin (- n 1) (vector (+ 1 (vector-ref last 0))))))
(spin (read) (vector 0))";

const DEPTH: &str = "
(define (depth [n : Integer]) : Integer (if (eq? n 0) 0 (+ 1 (depth (- n 1)))))
(depth (read))";

/// A built file, linked as the book says.
struct Linked(Folder);

impl Linked {
    /// There is none unless the host can link and run it.
    fn new(file: &str, text: &str, flags: &str) -> Option<Self> {
        let is_host = cfg!(all(target_os = "linux", target_arch = "x86_64"));
        if !is_host || Command::new("cc").arg("--version").output().is_err() {
            eprintln!("skipped: this needs `cc` on x86-64 Linux");
            return None;
        }
        let folder = Folder::with(file, text);
        folder.rungs(&format!("build {file} --target x86 {flags}"), "").expect(0);
        let mut cc = Command::new("cc");
        let cc = cc.args(["-nostdlib", "-static", "a.s"]).current_dir(folder.path(""));
        let done = cc.output().unwrap();
        assert!(done.status.success() && done.stderr.is_empty(), "{done:?}\n{text}");
        Some(Self(folder))
    }

    fn run(&self, input: impl AsRef<[u8]>) -> Ran {
        let mut program = Command::new(self.0.path("a.out"));
        let program = program.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = program.spawn().unwrap();
        // The program need not read all of its input.
        let _ = child.stdin.take().unwrap().write_all(input.as_ref());
        let done = child.wait_with_output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let status = done.status.code().expect("the program was killed");
        Ran { status, stdout: text(&done.stdout), stderr: text(&done.stderr) }
    }
}

#[test]
fn every_rung_agrees_while_the_heap_grows() {
    for flags in ["", "-O", "--heap 1M"] {
        let table = rungs(&format!("check {flags}"), "a.rkt", LIST, "100").expect(0).stdout;
        let last = table.lines().find(|line| line.starts_with("link")).unwrap();
        assert!(last.contains(r#"prints "5050\n""#), "{table}");
    }
}

#[test]
fn garbage_and_tail_calls_take_no_memory() {
    let ran = rungs("run --heap 1K --max-memory 200K", "a.rkt", GARBAGE, "30000");
    assert_eq!(ran.expect(0).stdout, "30000\n");
}

#[test]
fn a_built_file_has_the_heap_that_was_asked_for() {
    let built = rungs("build -o - --heap 100", "a.rkt", GARBAGE, "").expect(0).stdout;
    assert!(built.contains("first_heap_bytes:\n    .quad 104\n"), "{built}");
}

#[test]
fn a_pointer_that_lives_across_a_call_gets_a_root_slot() {
    let text = "(define (f [pair : (Vector Integer)] [n : Integer]) : Integer
                  (+ (f pair n) (+ n (vector-ref pair 0))))  0";
    let dump = rungs("build --dump-after=frame-layout", "a.rkt", text, "").expect(0).stdout;
    let slots: Vec<&str> = dump.lines().filter(|line| line.contains(" slot ")).collect();
    expect![[r##"# root slot -8(%r15): ^pair.1"##]].assert_eq(&slots.join("\n"));
}

#[test]
fn more_live_values_than_the_analyses_take_are_still_right() {
    let lets: String = (0..150).map(|it| format!("(let ([x{it} (vector (read))]) ")).collect();
    let sum: String = (0..150).map(|it| format!("(+ (vector-ref x{it} 0) ")).collect();
    let text = format!("{lets}{sum}0{}", ")".repeat(300));
    assert_eq!(rungs("run --heap 16", "a.rkt", text, &"2 ".repeat(150)).expect(0).stdout, "300\n");
}

#[test]
fn the_counters_of_outer_loops_are_live_in_all_the_inner_ones() {
    let start = "(let ([i 0]) (while (< i 1) (begin (set! i (+ i 1)) ".repeat(70);
    let text = format!("(let ([x 0]) (begin {start}(set! x (+ x 42)){} x))", ")))".repeat(70));
    rungs("check", "a.rkt", &text, "").expect(0);
    assert_eq!(rungs("run", "a.rkt", &text, "").stdout, "42\n");
}

#[test]
fn the_back_end_takes_what_only_a_selector_of_ones_own_emits() {
    let draft =
        "rungs-ir 1 language=lambda target=x86 chain=plain pass=select-instructions source=\"a\"
        main: prelude $0, $0
            xorq ^p, ^p; xorq ^q, ^q; movq $5, n; xchgq ^p, ^q
            callq read_int
            leaq flush(%rip), table; jmp *table
        exit: addq ^p, n; addq ^q, n; movq n, %rax; conclusion
        flush: movq $1, one; addq one, n; jmp exit";
    rungs("check", "a.ir", draft, "1").expect(0);
    assert_eq!(rungs("run", "a.ir", draft, "1").stdout, "6\n");
}

#[test]
fn any_name_can_be_defined() {
    let names = ["main", "rax", "collect", "a-b?", "a_b_", "1+", "_start", "flush", "λ"];
    let define = |name| format!("(define ({name} [%rip : Integer]) : Integer (+ %rip 1))\n");
    let calls: String = names.iter().map(|name| format!("({name} ")).collect();
    let text = format!("{}{calls}0{}", names.map(define).concat(), ")".repeat(names.len()));
    rungs("check", "a.rkt", &text, "").expect(0);
    let Some(program) = Linked::new("a.rkt", &text, "") else { return };
    assert_eq!(program.run("").expect(0).stdout, "9\n");
}

#[test]
fn an_executable_collects_garbage_and_grows_its_heap() {
    let Some(list) = Linked::new("a.rkt", LIST, "--heap 16") else { return };
    assert_eq!(list.run("200000").expect(0).stdout, "20000100000\n");
}

#[test]
fn a_hundred_million_short_lived_tuples_fit_in_sixteen_mebibytes() {
    let text = GARBAGE.replace("(spin (read) (vector 0))", "(+ (spin (read) (vector 0)) (read))");
    let Some(Linked(folder)) = Linked::new("a.rkt", &text, "") else { return };
    let mut program = Command::new(folder.path("a.out"));
    let mut child = program.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    // No pipe holds so much, so once it is written the program has come to its second `read`.
    let mut input = child.stdin.take().unwrap();
    write!(input, "100000000{}", " ".repeat(1 << 21)).unwrap();
    let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    writeln!(input, "1").unwrap();
    assert_eq!(child.wait_with_output().unwrap().stdout, b"100000001\n");

    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
    assert!(peak.unwrap().trim().parse::<u32>().unwrap() < 16 << 10, "{peak:?}");
}

#[test]
fn an_executable_takes_a_million_calls_and_traps_runaway_recursion() {
    let Some(depth) = Linked::new("a.rkt", DEPTH, "") else { return };
    assert_eq!(depth.run("1000000").expect(0).stdout, "1000000\n");
    assert_eq!(depth.run("-1").expect(3).error(), Some("stack"));
}

#[test]
fn an_executable_reads_numbers_as_every_machine_does() {
    let Some(sum) = Linked::new("a.rkt", "(+ (read) (read))", "") else { return };
    let right: [(&[u8], &str); 4] = [
        (b"\xef\xbb\xbf+1\xc2\xa0-003\x1a", "-2\n"),
        (b"\xff\xfe4\x002\x00\r\x00\n\x001\x00", "43\n"),
        (b"9223372036854775807 1", "-9223372036854775808\n"),
        (b"18446744073709551617\t-0 x", "1\n"),
    ];
    for (input, output) in right {
        assert_eq!(sum.run(input).expect(0).stdout, output);
    }
    for input in ["", "1", "1 -", "1 2x", "1 2-3", "1 +-2"] {
        assert_eq!(sum.run(input).expect(3).error(), Some("input"), "{input}");
    }
}

#[test]
fn an_executable_keeps_its_output_when_it_traps() {
    let text = "read a; read b; write a / b; write a / (b + 1)";
    let Some(divide) = Linked::new("a.tny", text, "") else { return };
    let ran = divide.run("-9223372036854775808 -1").expect(3);
    assert_eq!((&*ran.stdout, ran.error()), ("-9223372036854775808\n", Some("divide")));
}

#[test]
fn generated_programs_do_on_the_processor_what_their_sources_do() {
    let compiler = Compiler::standard();
    let others = compiler.front_ends().iter().zip(0..).map(|(language, seed)| {
        let program = generator::generate(language.dialect.as_ref().unwrap(), WORD, seed);
        (format!("a.{}", language.extension), (program.text, program.input))
    });
    let programs = (0..6).map(|seed| ("a.rkt".to_owned(), lambda::generate(seed))).chain(others);
    for ((file, (text, input)), flags) in programs.zip(["--heap 16", "-O"].iter().cycle()) {
        let Some(program) = Linked::new(&file, &text, flags) else { return };
        let source = rungs("run --target x86 --stop-after parse", &file, &text, &input);
        let real = program.run(&input);
        assert_eq!(real.error(), source.error(), "{text}");
        assert!(real.error() == Some("stack") || real.stdout == source.stdout, "{text}");
    }
}

#[test]
fn the_result_of_main_is_printed_only_if_nothing_else_is() {
    let folder = Folder::with("a.tny", "write 7");
    let returning = "select=sed 's/callq exit/movq $1, %rax/; s/ud2/conclusion/'";
    folder
        .rungs_with(&["check", "a.tny", "--target", "x86", "--insert-after", returning], "")
        .expect(0);
}
