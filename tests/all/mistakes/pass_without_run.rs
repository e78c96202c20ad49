use rungs::prelude::*;

struct Select;

#[pass("select")]
impl Select {}

fn main() {}
