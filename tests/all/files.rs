//! Files as people save them.

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use crate::support::{Folder, refusal, rungs};

const DUMP: &str = "rungs-ir 1 language=tiny target=tm chain=plain pass=resolve source=\"a\"\n\
                    begin # NOTE\n  write 7\nend\n";

/// For each reader, a program that prints 7. `NOTE` stands in a comment.
const SEVENS: [(&str, &str); 11] = [
    ("tny", "x := 7; { NOTE }\nwrite x\n"),
    ("epl", "in/out x; (* NOTE *)\nx := 7.\n"),
    ("488", "{ % NOTE\n put 7, newline }\n"),
    ("imp", "x := 7;\nwrite x\n"),
    ("sum", "print 7 // NOTE\nprint \"\\n\"\n"),
    ("pl0", "var x; { NOTE }\nbegin x := 7; ! x end.\n"),
    ("tm", "* NOTE\n0: LDC 0,7(0)\n1: OUT 0,0,0\n2: HALT 0,0,0\n"),
    ("am", "* rungs: in/out 0\n* NOTE\n1: LIT(7);\n2: WRITE;\n3: JMP(0);\n"),
    ("pm", "PUSH 7 # NOTE\nPRINTI\n%PUTNEWLINE\nHALT\n"),
    ("acc", "* NOTE\nLOADC, 7;\nWRITE, 0;\nHALT, 0;\n"),
    ("ir", DUMP),
];

/// The ways in which editors save a text.
fn saved(text: &str) -> [(&'static str, Vec<u8>); 11] {
    let utf16 =
        |text: String, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let latin1 = |text: String| text.chars().map(|c| u8::try_from(c).unwrap()).collect();
    let windows = text.replace('\n', "\r\n");
    [
        ("BOM", format!("\u{feff}{windows}").into()),
        ("UTF-16 LE", utf16(format!("\u{feff}{windows}"), u16::to_le_bytes)),
        ("UTF-16 BE", utf16(format!("\u{feff}{text}"), u16::to_be_bytes)),
        ("UTF-16, no BOM", utf16(text.replace(' ', "\u{a0}"), u16::to_le_bytes)),
        ("CR", text.replace('\n', "\r").into()),
        ("Ctrl-Z", format!("{}\u{1a}", windows.trim_end()).into()),
        ("no-break spaces", text.replace(' ', "\u{a0}").into()),
        ("Latin-1 spaces", latin1(text.replace(' ', "\u{a0}"))),
        ("code page", latin1(text.replace("NOTE", "caf\u{e9} \u{85}\u{9b}\u{d6}\u{d0}"))),
        ("tabs", text.replace(' ', "\t").into()),
        ("no last newline", text.trim_end().into()),
    ]
}

#[test]
fn every_reader_takes_every_way_of_saving() {
    for (extension, text) in SEVENS {
        let file = format!("my café.v2.{}", extension.to_uppercase());
        for (how, bytes) in saved(text) {
            let ran = Folder::with(&file, bytes).rungs_with(&["run", &file], "0");
            assert_eq!((&*ran.stdout, &*ran.stderr), ("7\n", ""), "{extension}, {how}");
        }
    }
}

#[test]
fn a_brace_that_is_half_of_a_character_does_not_end_a_comment() {
    let run = |file, comment: &[u8]| {
        let text = [b"begin ", comment, b" write 7 ", comment, b" end."].concat();
        let text = if file == "a.tny" { &text[6..text.len() - 4] } else { &text };
        let ran = Folder::with(file, text).rungs_with(&["run", file], "");
        (ran.stdout, ran.stderr.contains("half of a character"))
    };
    for file in ["a.tny", "a.pl0"] {
        // マ and ボ in Shift JIS, and a character of GBK that starts like a no-break space
        assert_eq!(run(file, b"{ \x83}\x83{ a\n\xa0}}"), ("7\n".into(), true));
        assert_eq!(run(file, b"{caf\xe9}\xa0{th\xe9}"), ("7\n".into(), false));
        assert_eq!(run(file, "{café} }".as_bytes()), (String::new(), false));
    }
    assert_eq!(run("a.pl0", b"{caf\xe9} (* } *)"), ("7\n".into(), false));
}

#[test]
fn a_case_takes_every_way_of_saving() {
    let folder = Folder::with("cases/notes.txt", "");
    for (extension, text) in [("OUT", "1\n2\n"), ("Trap", "divide\n"), ("targets", "tm am\n")] {
        for (how, bytes) in saved(text) {
            folder.write(&format!("cases/{how}.1.TNY"), "write 1; write 2; write 1 / 0");
            folder.write(&format!("cases/{how}.1.{extension}"), bytes);
        }
    }
    assert!(folder.rungs("test cases", "").expect(0).stdout.ends_with("11 passed, 0 failed\n"));
    folder.write("cases/CR.1.OUT", "1\r3\r");
    assert!(folder.rungs("test cases/CR.1.TNY", "").expect(4).stdout.contains(r#""3\n""#));
    folder.write("cases/CR.1.targets", "tn");
    assert!(folder.rungs("test cases", "").expect(1).stderr.contains("did you mean `tm`?"));
}

#[test]
fn input_takes_every_way_of_saving_on_every_rung() {
    let folder = Folder::with("cases/notes.txt", "");
    let case = |name: &str, input: &[u8], result: &str, text: &str| {
        folder.write(&format!("cases/{name}.tny"), "read a; read b; read c; write a + b + c");
        folder.write(&format!("cases/{name}.in"), input);
        folder.write(&format!("cases/{name}.{result}"), text);
    };
    for (how, bytes) in saved("100 -20\n +3\n") {
        case(how, &bytes, "out", "83\n");
    }
    for (number, wrong) in
        ["1 2\u{1a}", "1 2 3£", "1 2 3\u{feff}", "1 2 3\0\x004", "1 2 ３"].iter().enumerate()
    {
        case(&format!("wrong {number}"), wrong.as_bytes(), "trap", "input");
    }
    assert!(folder.rungs("test cases --target all", "").expect(0).stdout.contains("96 passed"));
}

#[test]
fn bytes_are_read_as_they_are() {
    let ran = rungs(
        "run --textbook",
        "a.sum",
        "scan a scan b scan c print a print b print c",
        "\u{feff}",
    );
    assert_eq!(ran.stdout, "\u{feff}");
}

#[test]
fn a_number_is_read_without_waiting_for_more() {
    let folder = Folder::with("a.tny", "read x; write x");
    for target in ["tm", "um"] {
        let mut rungs = Command::new(env!("CARGO_BIN_EXE_rungs"));
        rungs.args(["run", "a.tny", "--target", target]).current_dir(folder.path(""));
        let mut child = rungs.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut still_open = child.stdin.take().unwrap();
        still_open.write_all(b"5\n").unwrap();
        assert_eq!(child.wait_with_output().unwrap().stdout, b"5\n");
    }
}

#[test]
fn a_trace_ends_when_nobody_reads_it() {
    let folder = Folder::with("a.tny", "repeat x := 1 until 0 = 1");
    let (reader, closed) = std::io::pipe().unwrap();
    drop(reader);
    let mut rungs = Command::new(env!("CARGO_BIN_EXE_rungs"));
    rungs.args(["run", "a.tny", "--trace", "--max-steps", "1000"]).current_dir(folder.path(""));
    assert_eq!(rungs.stderr(closed).status().unwrap().code(), Some(0));
}

#[test]
fn every_reader_names_a_character_that_misleads() {
    for (extension, text) in SEVENS {
        for (character, name) in [
            ("“", "(U+201C) is a curly quote"),
            ("７", "(U+FF17) is a full-width character; type `7`"),
            ("\u{200b}", "U+200B is an invisible character"),
        ] {
            let message = refusal(&format!("a.{extension}"), text.replace('7', character));
            assert!(message.contains(name), "{message}");
        }
    }
}

#[test]
fn every_reader_tells_what_is_no_program() {
    for (extension, _) in SEVENS {
        let file = format!("a.{extension}");
        let empty = rungs("run", &file, "\n", "");
        assert_eq!(empty.status, i32::from(!["imp", "sum"].contains(&extension)), "{file}");
        assert!(empty.stderr.contains("save it"), "{}", empty.stderr);
        for (bytes, what) in
            [(&b"\x7fELF\x02\x01\0\0\0"[..], "binary"), (b"{\\rtf1 {x} y}", "rich text")]
        {
            let message = refusal(&file, bytes);
            assert!(message.contains(what) && message.contains("as plain text"), "{message}");
        }
    }
}

#[test]
fn a_wrong_file_name_gets_advice() {
    let folder = Folder::with("work/fact.tny", "write 1");
    for file in ["a.tiny", "a.tny.txt", "a.c"] {
        folder.write(file, "write 1");
    }
    for (command, status, advice) in [
        ("run a.tiny", 2, "rename it to `a.tny`, or give `--lang tiny`"),
        ("run a.tny.txt", 2, "rename it to `a.tny`"),
        ("run a.c", 2, "give `--lang`: tiny (.tny)"),
        ("run work", 1, "name one of the files in this folder"),
        ("run work/fact", 1, "fact.tny`?"),
        ("run work/fcat.tny", 1, "fact.tny`?"),
        ("build work/fact.tny -o out/a.tm", 1, "make its folder first"),
    ] {
        let message = folder.rungs(command, "").expect(status).stderr;
        assert!(message.contains(advice), "{message}");
    }
}

#[test]
fn a_shown_line_neither_garbles_nor_steers_the_terminal() {
    let message = refusal("a.tny", b"{ \xd6\xd0\xce\xc4 caf\xe9 \x1b[2J \x9b } write \x931\x94");
    assert!(message.contains("{ ???? café �[2J › } write “1”"), "{message}");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::with("a.tny", "repeat write 1 until 0 = 1");
    folder.write("b.tny", "write 1");
    for command in [
        "run a.tny",
        "build b.tny",
        "build b.tny -o -",
        "check b.tny",
        "passes",
        "fuzz --count 1",
        "test b.tny --record",
        "test b.tny",
        "tm b.tm",
        "new mine",
        "--help",
    ] {
        let (reader, closed) = std::io::pipe().unwrap();
        drop(reader);
        let mut rungs = Command::new(env!("CARGO_BIN_EXE_rungs"));
        rungs.args(command.split(' ')).current_dir(folder.path("")).stdin(Stdio::null());
        let done = rungs.stdout(closed).output().unwrap();
        assert_eq!((done.status.code(), &done.stderr[..]), (Some(0), &[][..]), "{command}");
    }
    assert_eq!(folder.read("b.out"), "1\n");
}

#[test]
fn the_files_of_a_case_are_written_together_or_not_at_all() {
    let folder = Folder::with("a.tny", "write 1; write 1 / 0");
    folder.write("a.out", "old");
    folder.write("a.trap/in the way", "");
    folder.rungs("test a.tny --record", "").expect(1);
    assert_eq!(folder.read("a.out"), "old");
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 3);
}

#[cfg(unix)]
#[test]
fn a_full_disk_leaves_no_part_of_a_file() {
    let folder = Folder::with("a.tny", "write 1");
    folder.write("a.tm", "old");
    for command in ["build a.tny", "test a.tny --junit a.xml", "test a.tny --record", "new mine"] {
        let script = format!("trap '' XFSZ; ulimit -f 0; exec \"$0\" {command}");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_rungs")]).current_dir(folder.path(""));
        assert_eq!(shell.output().unwrap().status.code(), Some(1), "{command}");
        assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2, "{command}");
    }
    assert_eq!(folder.read("a.tm"), "old");
}
