//! Programs such as people write, only longer.

use crate::languages::{Language, fill, name};

/// Makes a program of about so many lines, if the language can say it. No value in it passes 999.
type Shape = fn(&Language, usize) -> Option<String>;

pub const SHAPES: [(&str, Shape); 7] = [
    ("loops", |language, lines| Some(loops(language, lines, 30, ""))),
    ("variables", |language, lines| Some(loops(language, lines, lines / 5 + 5, ""))),
    ("comments", |language, lines| Some(loops(language, lines / 2, 30, language.comment?))),
    ("straight", straight),
    ("expression", expression),
    ("nesting", nesting),
    ("routines", routines),
];

/// One loop after another, over a pool of variables. `comment` follows each of their lines.
fn loops(language: &Language, lines: usize, variables: usize, comment: &str) -> String {
    let body = (0..lines / 10).map(|number| language.a_loop(number, variables));
    let body = body.map(|a_loop| a_loop.replace('\n', &format!("\n{comment}")));
    language.program(variables, "", body)
}

/// One basic block, in which every other variable is new.
fn straight(language: &Language, lines: usize) -> Option<String> {
    let variables = lines / 2 + 3;
    let body = (0..lines).map(|line| {
        let [a, b, c] = [0, 1, 2].map(|offset| name(line / 2 + offset));
        match line % 10 {
            0 => fill(language.read, &[&a]),
            9 => fill(language.write, &[&b]),
            _ => fill(language.assign, &[&c, &format!("({a} * 2 + {b}) / 3")]),
        }
    });
    Some(language.program(variables, "", body))
}

/// One sum, with a term on each line.
fn expression(language: &Language, lines: usize) -> Option<String> {
    let variables = lines / 10 + 1;
    let terms = (0..lines).map(|line| format!("{} / {}", name(line % variables), line % 90 + 4));
    let reads = (0..variables).map(|number| fill(language.read, &[&name(number)]));
    let sum = fill(language.write, &[&terms.collect::<Vec<_>>().join(" +\n")]);
    Some(language.program(variables, "", reads.chain([sum])))
}

/// Conditionals within one another, again and again.
fn nesting(language: &Language, lines: usize) -> Option<String> {
    const DEPTH: usize = 25;
    let variables = lines / 20 + 1;
    let nest = |number: usize| {
        (0..DEPTH).fold(fill(language.write, &["1"]), |inner, level| {
            let [a, b] = [0, 1].map(|offset| name((number * DEPTH + level + offset) % variables));
            fill(
                language.conditional,
                &[&format!("{a} < {b} + 1"), &inner, &fill(language.read, &[&a])],
            )
        })
    };
    Some(language.program(variables, "", (0..lines / (4 * DEPTH)).map(nest)))
}

/// A routine for each loop. Each is called by the main program.
fn routines(language: &Language, lines: usize) -> Option<String> {
    let (routine, call) = language.routine?;
    let names = (0..lines / 12).map(|number| format!("p{number}"));
    let routines = names.clone().enumerate();
    let routines =
        routines.map(|(number, name)| fill(routine, &[&name, &language.a_loop(number, 30)]));
    Some(language.program(
        30,
        &routines.collect::<String>(),
        names.map(|name| fill(call, &[&name])),
    ))
}
