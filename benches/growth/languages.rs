//! How the six languages that share their passes spell the same program.

/// A name of letters alone, as TINY wants.
pub fn name(number: usize) -> String {
    let letters = number.to_string().into_bytes().into_iter().map(|digit| digit - b'0' + b'a');
    ['v'].into_iter().chain(letters.map(char::from)).collect()
}

/// Puts one of `parts` in place of each `$`.
pub fn fill(template: &str, parts: &[&str]) -> String {
    template
        .split('$')
        .zip(parts.iter().chain([&""]))
        .flat_map(|(text, part)| [text, part])
        .collect()
}

/// How one language spells each construct.
pub struct Language {
    pub extension: &'static str,
    pub home: &'static str,
    /// It takes the variables, the routines and the body.
    program: &'static str,
    variable: Option<&'static str>,
    pub separator: &'static str,
    pub assign: &'static str,
    pub read: &'static str,
    pub write: &'static str,
    pub conditional: &'static str,
    /// It goes round while `i` is below 4.
    pub repetition: &'static str,
    /// A definition and a call.
    pub routine: Option<(&'static str, &'static str)>,
    pub comment: Option<&'static str>,
}

impl Language {
    pub fn program(
        &self,
        variables: usize,
        routines: &str,
        body: impl Iterator<Item = String>,
    ) -> String {
        let declare = |number| Some(fill(self.variable?, &[&name(number)]));
        let variables: String = (0..variables).filter_map(declare).collect();
        fill(self.program, &[&variables, routines, &body.collect::<Vec<_>>().join(self.separator)])
    }

    /// A loop of ten lines.
    pub fn a_loop(&self, number: usize, variables: usize) -> String {
        let [a, b, c, d, e] =
            [0, 1, 2, 3, 4].map(|offset| name((number * 5 + offset) * 7919 % variables));
        let then = fill(self.assign, &[&e, &format!("({e} + {a} * {c}) / 5")]);
        let round = [
            fill(self.assign, &[&b, &format!("{a} * 3 + {c} / 7 + i")]),
            fill(self.conditional, &[&format!("{b} < {d}"), &then, &fill(self.write, &[&d])]),
            fill(self.assign, &["i", "i + 1"]),
        ];
        let start = [fill(self.read, &[&a]), fill(self.assign, &["i", "0"])];
        [start.join(self.separator), fill(self.repetition, &[&round.join(self.separator)])]
            .join(self.separator)
    }
}

const TINY: Language = Language {
    extension: "tny",
    home: "tm",
    program: "$$$",
    variable: None,
    separator: ";\n",
    assign: "$ := $",
    read: "read $",
    write: "write $",
    conditional: "if $ then\n  $\nelse $\nend",
    repetition: "repeat\n$\nuntil 3 < i",
    routine: None,
    comment: Some("{ This line says what the next one does, at some length. }\n"),
};

pub const LANGUAGES: [Language; 6] = [
    TINY,
    Language {
        extension: "imp",
        home: "acc",
        conditional: "if $ then (\n  $\n) else\n  $",
        repetition: "while i < 4 do (\n$\n)",
        comment: None,
        ..TINY
    },
    Language {
        extension: "epl",
        home: "am",
        program: "in/out io;\nvar i$;\n$$.",
        variable: Some(", $"),
        read: "$ := io",
        write: "i := i + 0 * ($)",
        conditional: "if $ then [\n$\n] else [$\n]",
        repetition: "while i < 4 do [\n$\n]",
        routine: Some(("proc $; [\n$];\n", "$()")),
        comment: Some("(* This line says what the next one does, at some length. *)\n"),
        ..TINY
    },
    Language {
        extension: "pl0",
        home: "am",
        program: "var i$;\n$begin\n$\nend.",
        variable: Some(", $"),
        conditional: "if $ then begin\n  $\nend else\n  $",
        repetition: "while i < 4 do begin\n$\nend",
        routine: Some(("procedure $; begin\n$ end;\n", "call $")),
        ..TINY
    },
    Language {
        extension: "sum",
        home: "um",
        program: "let i$;\n$$",
        variable: Some("; let $"),
        assign: "let $ = $",
        read: "scan $",
        write: "print $",
        conditional: "if $ then {\n  $\n} else { $\n}",
        // It has no loop.
        repetition: "if i < 4 then {\n$\n}",
        routine: Some(("procedure $ {\n$ }\n", "$()")),
        comment: Some("// This line says what the next one does, at some length.\n"),
        ..TINY
    },
    Language {
        extension: "488",
        home: "pm",
        program: "{ var i$ : integer\n$$\n}",
        variable: Some(", $"),
        separator: "\n",
        read: "get $",
        write: "put $, newline",
        conditional: "if $ then\n  $\nelse $\nfi",
        routine: Some(("proc $() {\n$ }\n", "$()")),
        comment: Some("% This line says what the next one does, at some length.\n"),
        ..TINY
    },
];
