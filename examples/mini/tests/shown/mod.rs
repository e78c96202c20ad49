//! The book shows the files in `shown`. `UPDATE_EXPECT=1` rewrites them.

#[track_caller]
pub fn is(name: &str, printed: &str) {
    let file = format!("{}/shown/{name}.txt", env!("CARGO_MANIFEST_DIR"));
    expect_test::expect_file![file].assert_eq(printed);
}
