//! `rungs debug`, with its commands in a pipe.

use expect_test::expect;

use crate::support::{Folder, Ran, rungs};

const NESTED: &str = "{
  var g : integer
  var a[2..4, 0..1] : integer
  func f(n : integer) : integer {
    var k : integer
    proc bump() {
      k := k + n
      g := g + 1
    }
    bump()
    if n = 0 then result 0 fi
    result k + f(n - 1)
  }
  get a[3, 1]
  put f(2)
  put 6 / (g - 3)
}";

const MACHINES: [&str; 6] = ["tm", "am", "pm", "acc", "um", "x86"];

/// Runs commands that stand between semicolons.
fn debug(flags: &str, file: &str, text: &str, commands: &str) -> Ran {
    rungs(&format!("debug {flags}"), file, text, &commands.replace(';', "\n")).expect(0)
}

fn nested(flags: &str, commands: &str) -> Ran {
    debug(&format!("--input 7 {flags}"), "a.488", NESTED, commands)
}

/// The answers, without the commands and the lines of the listing, which differ between rungs.
fn answers(ran: &Ran) -> String {
    let lines = ran.stdout.lines().skip_while(|line| !line.starts_with("(rungs)"));
    let lines = lines.filter(|line| !line.starts_with("(rungs)") && !line.starts_with("=>"));
    lines.map(|line| format!("{line}\n")).collect()
}

fn on_every_kind_of_rung(commands: &str) -> impl Iterator<Item = Ran> {
    let machines = MACHINES.map(|machine| format!("--target {machine}"));
    let passes = ["parse", "frame-layout", "flatten", "select", "link"];
    let flags = machines.into_iter().chain(passes.map(|pass| format!("--stop-after {pass}")));
    flags.map(move |flags| nested(&flags, commands))
}

#[test]
fn variables_are_found_by_name_on_every_machine_and_rung() {
    for ran in on_every_kind_of_rung("break 8;c;c;p k;p n;p g;p a;p a[3, 1]") {
        expect![[r#"
            breakpoint 1 at line 8
            breakpoint 1
            line 8: g := g + 1
            breakpoint 1
            line 8: g := g + 1
            k = 1
            n = 1
            g = 1
            a = [0 0 0 7 0 0]
            a[3, 1] = 7
        "#]]
        .assert_eq(&answers(&ran));
    }
}

#[test]
fn next_goes_over_recursive_calls_and_finish_leaves_one() {
    for ran in on_every_kind_of_rung("b 10;c;d;next;;p g;c;r;b 7;c;d;finish;p g") {
        let answers = answers(&ran);
        let lines = "line 11: if n = 0 then result 0 fi\nline 12: result k + f(n - 1)\ng = 1\n";
        assert!(answers.contains(lines) && answers.ends_with("g = 1\n"), "{answers}");
    }
    for ran in on_every_kind_of_rung("b 15;c;n;p g") {
        // An executable keeps its output in a buffer.
        let output = if ran.stdout.contains("x86-executable") { "" } else { "3\n" };
        let end = format!("{output}line 16: put 6 / (g - 3)\ng = 3\n");
        assert!(answers(&ran).ends_with(&end), "{ran:?}");
    }
}

#[test]
fn a_trap_is_reported_and_can_be_stepped_back_from() {
    for ran in on_every_kind_of_rung("c;step;back;p g;p a[3,1];step") {
        assert!(
            answers(&ran).ends_with("line 16: put 6 / (g - 3)\ng = 3\na[3, 1] = 7\n"),
            "{ran:?}"
        );
        assert_eq!(ran.stderr.matches("error[divide]").count(), 2, "{ran:?}");
        assert!(ran.stderr.contains("a.488:16:") && ran.stderr.contains("the run has ended"));
    }
}

#[test]
fn the_frame_layout_rung_shows_offsets_links_and_the_display() {
    let ran = nested("--stop-after frame-layout", "b 8;c;c;frames 2;list;s;s;back 2;state");
    expect![[r#"
        at the start of framed, after frame-layout
        line 14: get a[3, 1]
        => 31: read a[0:1 + (check(3 in 2..4) - 2) * 2 + check(1 in 0..1)]
        (rungs) b 8
        breakpoint 1 at line 8
        (rungs) c
        breakpoint 1
        line 8: g := g + 1
        => 9: g[0:0] := g[0:0] + 1
        (rungs) c
        breakpoint 1
        line 8: g := g + 1
        => 9: g[0:0] := g[0:0] + 1
        (rungs) frames 2
        #3 bump, static link to #2, dynamic link to #2
           -3:  result
           -2:  return address
           -1:  saved display entry
        #2 f, static link to #0, dynamic link to #1
           -4:  result
           -3:  return address
           -2:  n                    1
           -1:  saved display entry
            0:  k                    1
        and 2 older; `frames 4` shows all
        display: #0 #2 #3
        (rungs) list
              4:   frame at level 2, size 3, zeroed
              5:     -3: reserved "result"
              6:     -2: reserved "return address"
              7:     -1: reserved "saved display entry"
              8:   k[1:0] := k[1:0] + n[1:-2]
        =>    9:   g[0:0] := g[0:0] + 1
             10: end
             11:
             12: func f in main
             13:   frame at level 1, size 5, zeroed
             14:     -4: reserved "result"
        (rungs) s
        line 8: g := g + 1
        => 10: end
        (rungs) s
        line 11: if n = 0 then result 0 fi
        => 20: if n[1:-2] = 0 then
        (rungs) back 2
        line 8: g := g + 1
        => 9: g[0:0] := g[0:0] + 1
        (rungs) state
        routine      bump
        variables
        operands     2
        steps taken  10
    "#]]
    .assert_eq(&ran.stdout);
}

#[test]
fn am_and_pm_know_the_frames_of_a_file_without_source() {
    let folder = Folder::with("a.488", NESTED);
    let frames = |machine: &str, steps: u32| {
        folder.rungs(&format!("build a.488 --target {machine} -o a.{machine}"), "").expect(0);
        let commands = format!("step {steps}\nframes");
        answers(&folder.rungs(&format!("debug a.{machine} --input 7"), &commands).expect(0))
    };
    expect![[r#"
        #3 call 3, static link to #2, dynamic link to #2
           -2:  static link     3
           -1:  dynamic link    2
            0:  return address  14
        #2 call 2, static link to #1, dynamic link to #1
           -2:  static link     5
           -1:  dynamic link    4
            0:  return address  92
            1:                  2
            2:                  2
        #1 call 1, static link to #0, dynamic link to #0
           -2:  static link     10
           -1:  dynamic link    9
            0:  return address  2
            1:                  0
            2:                  0
            3:                  0
            4:                  0
            5:                  7
            6:                  0
            7:                  0
        #0 in/out
           -2:  static link     0
           -1:  dynamic link    0
            0:  return address  0
    "#]]
    .assert_eq(&frames("am", 20));
    expect![[r#"
        #2 level 2, dynamic link to #1
           -1:  saved display entry  -32767
        #1 level 1, dynamic link to #0
           -1:  saved display entry  -32767
            0:                       0
            1:                       ?
            2:                       162
        #0 level 0
           -1:  saved display entry  -32767
            0:                       0
            1:                       0
            2:                       0
            3:                       0
            4:                       7
            5:                       0
            6:                       0
            7:                       ?
            8:                       79
            9:                       2
        display: #0 #1 #2
    "#]]
    .assert_eq(&frames("pm", 60));
}

#[test]
fn a_machine_file_stops_at_an_address() {
    let folder = Folder::with("a.tny", "write 1; write 2");
    for machine in MACHINES {
        folder.rungs(&format!("build a.tny --target {machine} -o a.{machine}"), "").expect(0);
        let run = |commands: &str| folder.rungs(&format!("debug a.{machine}"), commands).expect(0);
        let third = run("step 2").stdout.lines().last().unwrap().to_owned();
        let address = third.split(|c: char| !c.is_ascii_digit()).find(|it| !it.is_empty()).unwrap();
        let ran = run(&format!("break *{address}\nc\nc"));
        assert!(ran.stdout.contains(&format!("breakpoint 1\n{third}\n")), "{ran:?}");
        assert!(ran.stdout.ends_with("2\nthe program has halted\n"), "{ran:?}");
    }
}

#[test]
fn machine_code_stops_at_a_label() {
    let ran = debug("", "a.rkt", "(vector-ref (vector 7) 0)", "b colect;b collect;c;frames");
    assert!(ran.stderr.contains("did you mean `collect`?"), "{ran:?}");
    assert!(ran.stdout.contains("breakpoint 1\n") && ran.stdout.contains("#2 collect"), "{ran:?}");
}

#[test]
fn a_loop_on_one_line_meets_its_breakpoint_each_time_round() {
    let text = "read i;\nrepeat i := i + 1 until i = 9;\nwrite i";
    for flags in
        MACHINES.map(|it| format!("--target {it}")).into_iter().chain(["--stop-after parse".into()])
    {
        let ran = debug(&format!("--input 3 {flags}"), "a.tny", text, "b 2;c;c;c;p i");
        assert!(ran.stdout.ends_with("i = 5\n"), "{ran:?}");
    }
}

#[test]
fn the_exit_does_not_meet_a_breakpoint_on_the_first_line() {
    let targets = MACHINES.map(|target| format!("--target {target}"));
    for flags in targets.iter().map(String::as_str).chain(["--stop-after flatten"]) {
        let ran = debug(flags, "a.tny", "x := 1;\nwrite x", "break 1;restart;continue;continue");
        let (_, after) = ran.stdout.split_once("\n1\n").expect(flags);
        assert!(after.starts_with("the program has halted"), "{flags}: {}", ran.stdout);
    }
}

#[test]
fn going_back_neither_loses_input_nor_repeats_output() {
    let folder = Folder::with("a.tny", "read x;\nwrite x;\nread y;\nwrite x + y");
    let arguments = ["debug", "a.tny", "--stop-after", "parse", "--input", "10 5"];
    let ran = folder.rungs_with(&arguments, "b 4\nc\nback\np y\nc\nc");
    expect![[r#"
        breakpoint 1 at line 4
        10
        breakpoint 1
        line 4: write x + y
        line 3: read y;
        y = 0
        breakpoint 1
        line 4: write x + y
        15
        the program has halted
    "#]]
    .assert_eq(&answers(&ran));
}

#[test]
fn a_variable_that_has_left_its_slot_is_not_read_from_there() {
    let text = "read n;\nrepeat\nn := n - 1\nuntil n = 0";
    let ran = debug("-O --input 3", "a.tny", text, "b 3;c;c;p n;rung temporaries;c;c;p n");
    expect![[r#"
        breakpoint 1 at line 3
        breakpoint 1
        line 3: n := n - 1
        breakpoint 1
        line 3: n := n - 1
        n has been optimised out of its slot
        at the start of promoted, after temporaries
        line 1: read n;
        breakpoint 1
        line 3: n := n - 1
        breakpoint 1
        line 3: n := n - 1
        n has been optimised out of its slot in main
        %n = 2 in main
    "#]]
    .assert_eq(&answers(&ran));
}

#[test]
fn in_out_variables_and_hidden_ones_are_shown_with_their_frames() {
    let text = "in/out x;\nproc P;\n var x;\n [x := 5;\n x := 6];\nP().";
    for flags in ["", "--stop-after frame-layout"] {
        let ran = debug(&format!("--input 3 {flags}"), "a.epl", text, "b 5;c;p x");
        assert!(ran.stdout.ends_with("x.1 = 5 in P\nx = 3 in in/out\n"), "{ran:?}");
    }
}

#[test]
fn the_budget_ends_a_run_that_would_not() {
    for flags in ["", "--stop-after flatten"] {
        let flags = format!("--max-steps 1000 {flags}");
        let ran = debug(&flags, "a.tny", "repeat x := 1 until 1 = 0", "c;back;s 5");
        assert_eq!(ran.stderr.matches("error[budget]").count(), 2, "{ran:?}");
    }
}

#[test]
fn a_mistaken_command_gets_a_hint() {
    let commands = "contnue;st;step x;s 0;quit now;back;b 99;b *9999;d 4;p;p gg;p a[;b 15;c;\
                    p a[9, 0];p g[1];rung flaten";
    expect![[r#"
        error[usage]: there is no command `contnue`
         |
         = help: did you mean `continue`?
        error[usage]: `st` could be `step` or `state`
        error[usage]: `step` cannot take `x`
         |
         = help: write `step [N]`
        error[usage]: `step` cannot take `0`
         |
         = help: write `step [N]`
        error[usage]: `quit` cannot take `now`
         |
         = help: write `quit`
        error[usage]: the run is at its start
        error[usage]: no code comes from line 99, or from a later one
        error[usage]: no code starts at address 9999
         |
         = help: `list` shows the addresses
        error[usage]: there is no breakpoint 4
        error[usage]: `print` needs the name of a variable
        error[usage]: there is no variable `gg` here
         |
         = help: `frames` shows what there is
        error[usage]: an element is written with numbers, as in `a[2]` or `a[2, 3]`
        error[usage]: the elements of `a` are [2..4, 0..1]
        error[usage]: `g` is no array
        error[usage]: this file has no rung after `flaten`
         |
         = help: did you mean `flatten`?
    "#]]
    .assert_eq(&nested("", commands).stderr);
}

#[test]
fn a_collection_moves_what_the_root_stack_leads_to() {
    let program = include_str!("../browser/programs/collect.rkt");
    expect![[r#"
        breakpoint 1 at line 2
        breakpoint 1
        line 2: (vector-length (vector n n n)))
        #2 litter.1, dynamic link to #1
            8:  return address  instruction 141
            0:                  0x800547fffff0
           -8:                  ?
          -16:                  ?
        #1 main, dynamic link to #0
            8:  return address  instruction 7
            0:                  ?
        #0 _start
        heap root stack
           -8:    #1
        heap registers
                %rdi  #2
        heap #1 tuple at 0xc00640000010
            8:  pointer  #3
           16:           19
        heap #2 tuple at 0xc00640000028
            8:    litter.1
        heap #3 tuple at 0xc00640000000
            8:    20
        line 5: (+ (vector-ref (vector-ref pair 0) 0) (vector-ref pair 1))))
        #1 main, dynamic link to #0
            8:  return address  instruction 7
            0:                  ?
        #0 _start
        heap root stack
           -8:    #1
        heap #1 tuple at 0x1400640000000
            8:  pointer  #2
           16:           19
        heap #2 tuple at 0x1400640000018
            8:    20
    "#]]
    .assert_eq(&answers(&debug("--heap 64", "a.rkt", program, "b 2;c;f;n;f")));
}

#[test]
fn a_breach_of_the_calling_convention_is_warned_of_at_its_step() {
    let program = "main: nop\ncallq read_int\nretq";
    let warnings = |commands| {
        debug("--input 1", "a.s", program, commands).stderr.matches("warning[convention]").count()
    };
    assert_eq!(["s", "s;s", "s;s;c", "s;s;back;s"].map(warnings), [0, 1, 1, 2]);
}
