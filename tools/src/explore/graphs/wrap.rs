//! Breaks a block's long lines, since one of them would push the whole graph apart.

/// The characters that a row may have, unless a single word or a quoted text is longer.
const WIDTH: usize = 46;
const HANGING: &str = "\n       ";

/// The line with a break wherever it would grow too long.
pub fn wrap(line: &str) -> String {
    let (mut wrapped, mut column) = (String::new(), 0);
    let mut is_quoted = false;
    let ends_word = |character: char| {
        is_quoted ^= character == '"';
        character == ' ' && !is_quoted
    };
    for word in line.split_inclusive(ends_word) {
        let length = word.chars().count();
        if column + length > WIDTH + 1 && column > HANGING.len() {
            wrapped.push_str(HANGING);
            column = HANGING.len() - 1;
        }
        wrapped.push_str(word);
        column += length;
    }
    wrapped
}
