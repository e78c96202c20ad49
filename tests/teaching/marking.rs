//! A class is marked as a teacher would have it marked.

use std::collections::BTreeMap;

use rungs::testing::expect;

use crate::crates::{cargo, command, share_library, turn};
use crate::support::Folder;

const WHILE: &str = "src/lower_while.rs";
const FLATTEN: &str = "src/flatten.rs";

/// A handout, and beside it the same crate as the standard passes solve it.
fn handout(order: &str) -> Folder {
    let folder = Folder::with("class/.keep", "");
    for (name, more) in [("handout", ""), ("solved", "--solved")] {
        folder.rungs(&format!("new {name} --write {order} {more}"), "").expect(0);
        share_library(&folder, name);
    }
    folder
}

/// Marks the class, and gives what was said on standard error and each row of the CSV file.
fn mark(folder: &Folder, flags: &str) -> (String, BTreeMap<String, String>) {
    let mut command = command(env!("CARGO_BIN_EXE_rungs"), folder.path(""));
    let ran = command.args(format!("mark handout class {flags}").split(' ')).output().unwrap();
    let said = String::from_utf8_lossy(&ran.stderr).into_owned();
    assert!(ran.status.success(), "{said}");
    let csv = folder.read("marks.csv");
    let rows = csv.lines().filter_map(|row| row.split_once(','));
    (said, rows.map(|(name, rest)| (name.to_owned(), rest.to_owned())).collect())
}

fn shown(rows: &BTreeMap<String, String>) -> String {
    rows.iter()
        .map(|(name, rest)| format!("{name}: {}\n", rest.split(" | ").next().unwrap()))
        .collect()
}

#[test]
#[ignore = "builds a crate"]
fn each_kind_of_submission_gets_its_row_and_its_reason() {
    let (_turn, folder) = (turn(), handout("lower-while,flatten"));
    folder.write("hidden/loop.imp", "x := 2; while x > 0 do (write x; x := x - 1)");
    folder.write("hidden/loop.weight", "3");
    folder.write("hidden/line.tny", "write 1");
    folder.write("hidden/other.rkt", "42");
    folder.rungs("test hidden --record", "").expect(0);

    let [right, flatten] = [WHILE, FLATTEN].map(|it| folder.read(&format!("solved/{it}")));
    let doing = |work: &str| {
        folder.read(&format!("handout/{WHILE}")).replace("todo!(),", &format!("{work},"))
    };
    let wrapper = "use rungs::{ir::*, prelude::*};
        #[derive(Clone)] pub struct LowerWhile;
        #[pass(\"lower-while\")]
        impl LowerWhile {
            fn run(&mut self, tree: &typed::Tree, context: &Context) -> Result<unwhiled::Tree, Diagnostic> {
                Pass::run(&mut rungs::passes::LowerWhile, tree, context)
            }
        }";
    for (name, text) in [
        ("=right/a/b/Lower_While.rs.txt", right.replace('\n', "\r\n")),
        ("wrong/lower_while.rs", doing("cx.seq([])")),
        ("hanging/lower_while.rs", doing("loop {}")),
        ("crashing/lower_while.rs", doing("std::process::abort()")),
        ("broken/lower_while.rs", doing("1")),
        ("borrowed/lower_while.rs", "pub use rungs::passes::LowerWhile;".to_owned()),
        ("wrapped/lower_while.rs", wrapper.to_owned()),
        ("missing/notes.txt", String::new()),
        ("broken/flatten.rs", flatten.clone()),
        ("=right/flatten.rs", flatten),
        // Nothing else is taken from a submission.
        (
            "wrong/src/chain.rs",
            "pub fn compiler() -> rungs::Compiler { rungs::Compiler::standard() }".into(),
        ),
    ] {
        folder.write(&format!("class/{name}"), text);
    }

    let flags = "--cases hidden --timeout 2 --weight together=0.5";
    let (_, rows) = mark(&folder, flags);
    expect![[r#"
        '=right: 10,10,4,4,2,"flatten: copied, 100% of the standard pass",
        borrowed: 0,10,0,0,0,,lower-while: it runs the standard pass in place of its own
        broken: 4,10,0,4,0,"flatten: copied, 100% of the standard pass","lower-while: it does not compile; error[E0308]: mismatched types
        crashing: 1,10,1,0,0,,"lower-while: 1 of 2 cases fail; `lower-while` is wrong: it crashes with signal: 6 (SIGABRT)
        hanging: 1,10,1,0,0,,"lower-while: 1 of 2 cases fail; `lower-while` is wrong: it gives no answer in 2 s
        missing: 0,10,0,0,0,,lower-while: `src/lower_while.rs` is missing
        submission: mark,out_of,lower-while,flatten,together,flags,reason
        wrapped: 0,10,0,0,0,,lower-while: it runs the standard pass in place of its own
        wrong: 1,10,1,0,0,,"lower-while: 1 of 2 cases fail; `lower-while` is wrong: its output behaves differently from its input
    "#]].assert_eq(&shown(&rows));
    expect![[r#"
        wrong: 1 out of 10

        lower-while: 1 out of 4

        1 of 2 cases fail; `lower-while` is wrong: its output behaves differently from its input

        loop.imp: `lower-while` is wrong: its output behaves differently from its input
          before `lower-while` the program prints "2\n1\n" at line 1 of its output, and halts
          after  `lower-while` the program prints nothing at line 1 of its output, and halts

        The first of those that blames a pass shrinks to this:

        x := 1; while x > 0 do (write 0; x := 0)


        `lower-while` is wrong: its output behaves differently from its input

          before `lower-while` the program prints "0\n" at line 1 of its output, and halts
          after  `lower-while` the program prints nothing at line 1 of its output, and halts

        flatten: 0 out of 4

        `src/flatten.rs` is missing

        together: 0 out of 2

        not every pass could be marked
    "#]]
    .assert_eq(&folder.read("reports/wrong.txt"));

    folder.write("class/missing/lower_while.rs", right);
    let (said, again) = mark(&folder, flags);
    assert!(said.contains("7 have been marked already"), "{said}");
    assert!(again["missing"].starts_with("4,10,4,0,0") && again["wrong"] == rows["wrong"]);
    assert!(!cargo(&folder, "handout", "run -q -- test ../hidden").status.success());
}

#[test]
#[ignore = "builds a crate"]
fn an_optimisation_that_does_nothing_breaks_its_bounds_but_gets_through_fuzz() {
    let (_turn, folder) = (turn(), handout("fold"));
    let stub = folder.read("handout/src/fold.rs");
    folder.write("class/idle/fold.rs", stub.replace("tools| todo!()", "tools| ()"));
    folder.write("class/right/fold.rs", folder.read("solved/src/fold.rs"));
    let (_, rows) =
        mark(&folder, "--cases handout/cases --over-bound 0.5 --fuzz 20 --weight fuzz=10");
    let points =
        |name: &str| rows[name].split(',').map_while(|it| it.parse().ok()).collect::<Vec<f64>>();
    let (idle, right) = (points("idle"), points("right"));
    assert!(right[0] == right[1] && idle[0] < right[0] && idle[0] > right[0] - 5.0, "{rows:?}");
    assert!(rows["idle"].contains("its code takes"));
}

#[test]
#[ignore = "builds a crate"]
fn a_student_tries_one_pass_alone_and_sees_how_it_differs() {
    let (_turn, folder) = (turn(), handout("lower-while,flatten"));
    let own = folder.read(&format!("handout/{WHILE}")).replace("todo!(),", "cx.seq([]),");
    folder.write(&format!("handout/{WHILE}"), own);
    folder.write("handout/a.imp", "while x < 0 do x := 1; write x");
    let run = |arguments: &str| cargo(&folder, "handout", &format!("run -q -- {arguments}"));
    assert_eq!(run("run a.imp").status.code(), Some(4));
    assert_eq!(run("run a.imp --only lower-while").stdout, b"0\n");
    expect![[r#"
        --- the standard `lower-while`
        +++ yours
        @@ -1,8 +1,4 @@
         begin
           var x: integer
        -  loop
        -    exit unless x < 0
        -    x := 1
        -  end
           write x
         end
    "#]]
    .assert_eq(&String::from_utf8_lossy(&run("compare lower-while a.imp").stdout));
}
