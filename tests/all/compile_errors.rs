//! Each usual mistake in a language or a pass is one compile error, at the user's own token.

#[test]
fn each_mistake_is_one_error() {
    trybuild::TestCases::new().compile_fail("tests/all/mistakes/*.rs");
}
