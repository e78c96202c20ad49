//! What each standard pass changes in a small program. `UPDATE_EXPECT=1` rewrites `snapshots.txt`.
//!
//! A pass that did nothing would keep every program's meaning, so `check` alone would not tell.
//! The passes that are not here are in `optimise.rs` and `peepholes.rs`, or in the printed listings.

use expect_test::expect_file;

use crate::support::rungs;

const ELEMENT: &str = "{ var a[2..4] : integer  var i : integer  get i  a[i] := 1 }";
const NESTED: &str = "{ var x : integer  proc p() { x := 1 }  p() }";
const SQUARE: &str = "read x; y := x * x + 1; write y * y";
const HALVING: &str = "read x; repeat x := x / 2 until x = 0";

/// A pass, the flags that choose its chain, a file's name, and its text.
const SAMPLES: [(&str, &str, &str, &str); 26] = [
    ("resolve", "", "a.488", "{ var x : integer { var x : integer x := 1 } }"),
    ("lower-in-out", "--target tm", "a.epl", "in/out x; x := 1."),
    ("lower-while", "", "a.imp", "while x < 1 do read x"),
    ("lower-repeat", "", "a.tny", HALVING),
    ("short-circuit", "", "a.488", "{ var a, b : boolean  a := a and not b }"),
    ("booleans", "", "a.488", "{ var a : boolean  a := true }"),
    ("compare-by-subtraction", "--textbook", "a.tny", "if x < y then read x end"),
    ("bounds-checks", "", "a.488", ELEMENT),
    ("subscripts", "", "a.488", ELEMENT),
    ("frame-layout", "--target am", "a.488", NESTED),
    ("lower-clear", "--target tm", "a.488", "{ proc p() { var a[1..99] : integer {} } p() }"),
    ("flatten", "", "a.tny", HALVING),
    ("static-links", "--target tm", "a.488", NESTED),
    ("text-to-numbers", "--target tm", "a.488", r#"{ put "hi" }"#),
    ("temporaries", "-O", "a.tny", "read x"),
    ("three-address", "-O", "a.tny", SQUARE),
    ("unused-routines", "-O", "a.488", "{ proc p() { } {} }"),
    ("hoist-constants", "-O", "a.tny", HALVING),
    (
        "split-ranges",
        "-O --target um",
        "a.tny",
        "repeat read a; b := b + a; c := c + b; d := d + c; e := e + d; f := f + e until f = 0",
    ),
    ("order-blocks", "-O", "a.imp", "read x; while x > 0 do read x; write x"),
    ("allocate", "-O", "a.tny", SQUARE),
    ("trees", "-O --target am", "a.tny", SQUARE),
    ("slots", "-O --target am", "a.tny", SQUARE),
    (
        "peephole",
        "-O --target tm",
        "a.488",
        "{ var x : integer  proc p() { get x  x := x + 1 }  p() }",
    ),
    ("trim-start", "-O", "a.tny", "write 1"),
    ("allocate", "", "a.imp", "y := x"),
];

#[test]
fn each_pass_changes_what_it_did() {
    let snapshots = SAMPLES.map(|(pass, flags, file, text)| {
        let command = format!("build --dump-after={pass} --diff {flags}");
        let dump = rungs(command.trim_end(), file, text, "").expect(0).stdout;
        let (_header, change) = dump.split_once('\n').unwrap();
        assert!(change.starts_with("@@"), "`{pass}` does nothing to {text}");
        format!("{pass}: {text}\n{change}")
    });
    expect_file!["snapshots.txt"].assert_eq(&snapshots.join("\n"));
}
