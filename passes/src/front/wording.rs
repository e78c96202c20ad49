//! Words what a parser expected and found, without the names of its grammar's rules.

const END: &str = "the end of the file";

/// What the `rules` stand for, in order. `terms` are the language's own words for some of them.
pub fn expected(rules: &[String], terms: &[(&str, &[&str])]) -> Vec<String> {
    let words = |rule: &String| match terms.iter().find(|(its, _)| its == rule) {
        Some((_, words)) => words.iter().map(|&word| word.to_owned()).collect(),
        None => Vec::from_iter(describe(rule)),
    };
    let mut expected: Vec<String> = rules.iter().flat_map(words).collect();
    expected.sort();
    expected.dedup();
    expected
}

pub fn message(expected: &[String], found: &str) -> String {
    let shown = match found.chars().next() {
        None => END.to_owned(),
        Some(first) if first.is_ascii_graphic() => format!("`{found}`"),
        Some(other) => format!("the character `{}`", other.escape_debug()),
    };
    match expected.split_last() {
        None => format!("{shown} cannot stand here"),
        Some((only, [])) => format!("expected {only}, found {shown}"),
        Some((last, others)) => format!("expected {} or {last}, found {shown}", others.join(", ")),
    }
}

fn describe(rule: &str) -> Option<String> {
    let token = match rule.strip_prefix("split_").unwrap_or(rule) {
        "becomes" => ":=",
        "colon" => ":",
        "comma" => ",",
        "dot" => ".",
        "dots" => "..",
        "equals" => "=",
        "minus" => "-",
        "question" => "?",
        "semicolon" => ";",
        "slash" => "/",
        "open_round" => "(",
        "close_round" => ")",
        "open_square" => "[",
        "close_square" => "]",
        "open_curly" => "{",
        "close_curly" => "}",
        _ if let Some(keyword) = rule.strip_prefix("kw_") => keyword,
        "EOI" => return Some(END.to_owned()),
        // The levels of precedence are the grammar's own affair.
        "conjunction" | "operand" | "sum" | "product" | "term" | "factor" | "value" => {
            return describe("expression");
        }
        "program" | "sequence" | "body" => return describe("statement"),
        _ if rule.starts_with("stray_") => return None,
        _ if rule.ends_with("_operator") => return Some("an operator".to_owned()),
        _ if rule.starts_with(['a', 'e', 'i', 'o', 'u']) => {
            return Some(format!("an {}", rule.replace('_', " ")));
        }
        _ => return Some(format!("a {}", rule.replace('_', " "))),
    };
    Some(format!("`{token}`"))
}
