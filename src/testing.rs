//! What the tests of one pass need: snapshots, text in and text out, and programs to fuzz it with.
//!
//! ```
//! use rungs::passes::Booleans;
//! use rungs::testing::{apply, expect};
//!
//! expect![[r#"
//!     begin
//!       var b: boolean
//!       b := 1
//!     end
//! "#]]
//! .assert_eq(&apply(Booleans, "begin var b: boolean  b := true end"));
//! ```
//!
//! `UPDATE_EXPECT=1 cargo test` writes the expected text into the test for you.

pub use expect_test::expect;

use crate::passes::generator::{ATOM, Arrays, Dialect, Routines};
use crate::{Context, Diagnostic, Input, Ir, Pass, Source, Word};

/// What a pass makes of `text`, which is written as a dump of its input is, but without the first
/// line. This gives the output, or else the pass's errors. Words have 32 bits.
///
/// # Panics
/// If `text` cannot be read.
#[track_caller]
pub fn apply<P: Pass>(pass: P, text: &str) -> String {
    match run(pass, text) {
        (Some(output), context) if !context.has_errors() => {
            let listing = output.print().to_string();
            listing
                .split_inclusive('\n')
                .skip_while(|line| {
                    (line.starts_with("# ") || line.starts_with("; ")) && !line.contains("rungs:")
                })
                .collect()
        }
        (_, context) => reported(&context),
    }
}

/// The warnings and the errors that a pass reports for `text`, one a line. See [`apply`].
///
/// # Panics
/// If `text` cannot be read.
#[track_caller]
pub fn warnings<P: Pass>(pass: P, text: &str) -> String {
    reported(&run(pass, text).1)
}

/// How to generate programs in the notation of [`source`](crate::ir::source). A language that
/// extends it gives [`FrontEnd::with_dialect`](crate::FrontEnd::with_dialect) a copy of this, with
/// templates for its own syntax.
pub const NOTATION: Dialect = Dialect {
    program: "begin\n  $decls\n  $body\nend",
    separator: "",
    statements: &[
        "$call",
        "$flag := $bool",
        "read $place",
        "if $bool then\n  $body\nelse\n  $body\nend",
        "while $more do\n  $round\nend",
        "repeat\n  $round\nuntil $done",
        "begin\n  $decls\n  $body\nend",
        "exit when $loop$bool",
        "if $procedure$bool then return end",
        "if $bool then result $result end",
    ],
    integers: &[
        (5, "$int + $int"),
        (5, "$int - $int"),
        (6, "$int * $factor"),
        (6, "$int / $divisor"),
        (ATOM, "if $bool then $int else $int end"),
        (ATOM, "$function"),
    ],
    truths: &[
        (4, "$int < $int"),
        (4, "$int >= $int"),
        (4, "$int = $int"),
        (4, "$int <> $int"),
        (3, "not $truth"),
        (2, "$bool and $bool"),
        (1, "$bool or $bool"),
        (ATOM, "$predicate"),
    ],
    variables: "var $name: $type",
    types: Some(["integer", "boolean"]),
    arrays: Some(Arrays { range: "$low..$high", element: "$name[$items]" }),
    routines: Some(Routines {
        procedure: "routine $name($parameters)",
        function: "routine $name($parameters): $type",
        definition: "$head\nbegin\n  $decls\n  $body\nend",
        forward: Some("forward $head"),
        call: "call $name($arguments)",
        apply: "call $name($arguments)",
        ..Routines::PLAIN
    }),
    ..Dialect::PLAIN
};

#[track_caller]
fn run<P: Pass>(mut pass: P, text: &str) -> (Option<P::Output>, Context) {
    let (source, context) = (Source::new("input", text), Context::new(Word::Wrapping { bits: 32 }));
    let input = match P::Input::from_text(&source) {
        Ok(input) => input,
        Err(error) => {
            panic!("this is not {}:\n{}", P::Input::title(), error.render(&source, false))
        }
    };
    (pass.run(&input, &context).map_err(|error| context.report(error)).ok(), context)
}

fn reported(context: &Context) -> String {
    context.take_diagnostics().iter().map(|each: &Diagnostic| format!("{each}\n")).collect()
}
