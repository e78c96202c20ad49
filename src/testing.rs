//! Snapshot tests of one pass: text in, text out.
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

use crate::{Context, Diagnostic, Input, Ir, Pass, Source, Word};

/// What a pass makes of `text`, which is written as a dump of its input is, but without the first
/// line. This gives the output, or else the pass's errors. Words have 32 bits.
///
/// # Panics
/// If `text` cannot be read.
#[track_caller]
pub fn apply<P: Pass>(mut pass: P, text: &str) -> String {
    let (source, context) = (Source::new("input", text), Context::new(Word::Wrapping { bits: 32 }));
    let input = match P::Input::from_text(&source) {
        Ok(input) => input,
        Err(error) => {
            panic!("this is not {}:\n{}", P::Input::title(), error.render(&source, false))
        }
    };
    let output = pass.run(&input, &context).map_err(|error| context.report(error));
    match output {
        Ok(output) if !context.has_errors() => {
            let listing = output.print().to_string();
            listing
                .split_inclusive('\n')
                .skip_while(|line| line.starts_with("# ") && !line.contains("rungs:"))
                .collect()
        }
        _ => context
            .take_diagnostics()
            .iter()
            .map(|error: &Diagnostic| format!("{error}\n"))
            .collect(),
    }
}
