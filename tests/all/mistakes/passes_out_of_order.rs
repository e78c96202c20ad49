use rungs::passes::{LowerRepeat, Typecheck};
use rungs::prelude::*;

fn main() {
    Chain::new(Typecheck).then(LowerRepeat);
}
