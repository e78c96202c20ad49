//! `rungs tm`: the original simulator's dialogue.

use expect_test::expect;

use crate::support::{Folder, rungs};

const HALVE: &str = "0: IN 1,0,0\n1: LDC 2,2(0)\n2: DIV 1,1,2\n3: ST 1,1(0)\n4: OUT 1,0,0\n";

/// What a session prints after the banner, with `> ` for each prompt for a command.
fn session(program: &str, keys: &str) -> String {
    let printed = rungs("tm", "a.tm", program, keys).expect(0).stdout;
    let rest = printed.strip_prefix("TM  simulation (enter h for help)...\n").unwrap();
    rest.replace("Enter command: ", "> ")
}

#[test]
fn a_marking_script_runs_clears_and_runs_again() {
    expect![[r#"
        > Enter value for IN instruction: OUT instruction prints: -3
        HALT: 0,0,0
        Halted
        > > Printing instruction count now on.
        > Enter value for IN instruction: Illegal value
        Enter value for IN instruction: OUT instruction prints: 4
        HALT: 0,0,0
        Number of instructions executed = 6
        Halted
        > Simulation done.
    "#]]
    .assert_eq(&session(HALVE, "g\n-7\nc\np\ngo\nnine\n10 -1 apples\r\nquit\n"));
}

#[test]
fn stepping_moves_the_cursor_from_which_instructions_are_shown() {
    expect![[r#"
        > Tracing now on.
        >     0:     IN  1,0,0
        Enter value for IN instruction:     1:    LDC  2,  2(0)
        OK
        >     1:    LDC  2,  2(0)
        >     2:    DIV  1,1,2
        >  1023:     0
        > > Data locations?
        > Step count?
        > Command G unknown.
        > Simulation done.
    "#]]
    .assert_eq(&session(HALVE, "t\ns -2\n8\ni\ni\nd 1023 5\nd -1\nd x\ns x\nG\nq\n"));
}

#[test]
fn registers_stand_in_two_lines_of_four() {
    let lines = "0:    0    1:    0    2:    0    3:  -12    \n4:    0    5:    0    6:    0    7:    1    \n";
    assert!(session("0: LDC 3,-12(0)", "s\nr\n").contains(lines));
}

#[test]
fn faults_are_not_sticky_and_1024_is_out_of_range() {
    expect![[r#"
        > Division by 0
        > Data Memory Fault
        > Instruction Memory Fault
        > Simulation done.
    "#]]
    .assert_eq(&session("0: DIV 0,0,0\n1: LD 0,1024(0)\n2: LDC 7,1024(0)", "g\ng\ng\nq\n"));
}

#[test]
fn the_end_of_the_input_ends_the_session_even_at_an_in() {
    assert_eq!(session(HALVE, ""), "> Simulation done.\n");
    assert_eq!(session(HALVE, "g"), "> Enter value for IN instruction: Simulation done.\n");
}

#[test]
fn of_the_notes_only_memory_counts() {
    let program = "* rungs: memory 2000\n* rungs: output bytes\n\
                   0: LD 1,0(0)\n1: OUT 1,0,0\n2: HALT 1,2,3 rungs: trap bounds\n1999: HALT 0,0,0";
    assert!(session(program, "g").contains("prints: 1999\nHALT: 1,2,3\nHalted\n"));
}

#[test]
fn the_loader_complains_in_the_originals_words() {
    for (line, complaint) in [
        ("x: HALT 0,0,0", "   Bad location"),
        ("1024: HALT 0,0,0", " (Instruction 1024)   Location too large"),
        ("3 HALT 0,0,0", " (Instruction 3)   Missing colon"),
        ("3:", " (Instruction 3)   Missing opcode"),
        ("3: add 0,0,0", " (Instruction 3)   Illegal opcode"),
        ("3: ADD 8,0,0", " (Instruction 3)   Bad first register"),
        ("3: ADD 1,2(3)", " (Instruction 3)   Missing comma"),
        ("3: LD 1,2(9)", " (Instruction 3)   Bad second register"),
        ("3: OUT 1,0,0 -> x", " (Instruction 3)   Bad third register"),
        ("3: LD 1,x(0)", " (Instruction 3)   Bad displacement"),
        ("3: LDC 1,5", " (Instruction 3)   Missing LParen"),
    ] {
        let ran = rungs("tm", "a.tm", format!("* first\n{line}\nwrong too"), "").expect(1);
        assert_eq!(ran.stdout, format!("Line 2{complaint}\n"));
    }
}

#[test]
fn a_name_without_a_dot_gets_the_extension() {
    let folder = Folder::with("a.tm", HALVE);
    folder.rungs("tm a", "q").expect(0);
    assert_eq!(folder.rungs("tm b", "").expect(1).stdout, "file 'b.tm' not found\n");
}

#[test]
fn numbers_after_the_file_go_into_the_data_and_outlast_a_clear() {
    let folder = Folder::with("a.tm", "0: ST 0,1(0)");
    let printed = folder.rungs("tm a.tm 7 -8", "g\nc\nd 0 4\n").expect(0).stdout;
    assert!(printed.contains("0:  1023\n    1:     7\n    2:    -8\n    3:     0\n"), "{printed}");
    folder.rungs(&format!("tm a.tm {}", "1 ".repeat(1024)), "").expect(2);
}
