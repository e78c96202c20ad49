//! TM's text, as the original's loader takes it.
//!
//! ```text
//! LOC ":" OP r "," s "," t anything
//! LOC ":" OP r "," d ("(" | ",") s anything
//! ```

use std::fmt;

use rungs_framework::{Diagnostic, Terminal};

use super::{Address, Instruction, MemoryOp, PC, Register, RegisterOp};
use crate::{Cursor, Format};

/// Opcodes of the University of Idaho's TM, which is a different machine. It also has `MOV`, `JMP`
/// and the like, but so have most machines.
const IDAHO: &[&str] = &[
    "JZR", "JNZ", "TLT", "TLE", "TEQ", "TNE", "TGE", "TGT", "LIT", "INB", "OUTB", "OUTC", "OUTNL",
    "SWP", "RND",
];

const BAD_FIRST: &str = "Bad first register";
const BAD_SECOND: &str = "Bad second register";
const BAD_THIRD: &str = "Bad third register";
pub(super) const BAD_DISPLACEMENT: &str = "Bad displacement";

impl Format for Instruction {
    const ONE_A_LINE: bool = true;

    fn parse(cursor: &mut Cursor) -> Result<Self, Diagnostic> {
        instruction(cursor).map_err(|flaw| *flaw.diagnostic)
    }

    fn parse_address(cursor: &mut Cursor) -> Result<Option<usize>, Diagnostic> {
        let shape =
            "a line starts with its address, as in `0: HALT 0,0,0`, or with `*` if a comment";
        let address = location(cursor).map_err(|flaw| flaw.diagnostic.help(shape))?;
        cursor.expect(':').map(|()| Some(address)).map_err(|error| error.help(shape))
    }

    fn listed(&self, address: usize) -> String {
        let mut line = Printed::default();
        line.right(3, itoa::Buffer::new().format(address)).text(":  ").instruction(self).text(" ");
        line.0
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&Printed::default().instruction(self).0)
    }
}

/// A line that is being written. With `format!` that would be the slowest part of a build.
struct Printed(String);

impl Default for Printed {
    fn default() -> Self {
        Self(String::with_capacity(32))
    }
}

impl Printed {
    fn instruction(&mut self, instruction: &Instruction) -> &mut Self {
        match *instruction {
            Instruction::Registers(op, r, s, t) => {
                self.start(op.word(), r).number(s).text(",").number(t)
            }
            Instruction::Memory(op, r, Address::Based(d, s)) => {
                self.start(op.word(), r).number(d).text("(").number(s).text(")")
            }
            Instruction::Memory(op, r, Address::Label(label)) => {
                self.start(op.word(), r).text(label.as_str())
            }
        }
    }

    fn start(&mut self, opcode: &str, register: Register) -> &mut Self {
        self.right(5, opcode).text("  ").number(register).text(",")
    }

    fn right(&mut self, width: usize, text: &str) -> &mut Self {
        (text.len()..width).for_each(|_| self.0.push(' '));
        self.text(text)
    }

    fn number(&mut self, number: impl itoa::Integer) -> &mut Self {
        self.text(itoa::Buffer::new().format(number))
    }

    #[inline]
    fn text(&mut self, text: &str) -> &mut Self {
        self.0.push_str(text);
        self
    }
}

/// A mistake in a line, in the original loader's words and in ours.
pub(super) struct Flaw {
    pub original: &'static str,
    diagnostic: Box<Diagnostic>,
}

impl Flaw {
    fn help(self, help: String) -> Self {
        flaw(self.original, self.diagnostic.help(help))
    }
}

fn flaw(original: &'static str, diagnostic: Diagnostic) -> Flaw {
    Flaw { original, diagnostic: diagnostic.into() }
}

pub(super) fn location(cursor: &mut Cursor) -> Result<usize, Flaw> {
    fitting(cursor, "the address of an instruction", |sum| usize::try_from(sum).ok())
        .map_err(|error| flaw("Bad location", error))
}

pub(super) fn instruction(cursor: &mut Cursor) -> Result<Instruction, Flaw> {
    let mut start = cursor.clone();
    let opcode = cursor.take(|c| c.is_ascii_alphanumeric());
    // The original compares only four characters.
    let short = opcode.get(..4).unwrap_or(opcode);
    if let Some(op) = RegisterOp::from_word(short) {
        let shape = || format!("`{op}` takes three registers, each a digit, as in `{op} 0,0,0`");
        return three_registers(op, cursor).map_err(|flaw| flaw.help(shape()));
    }
    if let Some(op) = MemoryOp::from_word(short) {
        let shape = || format!("write `{op} r,d(s)`, with registers r and s and a whole number d");
        return register_and_comma(cursor, BAD_FIRST)
            .and_then(|r| Ok(Instruction::Memory(op, r, address(cursor)?)))
            .map_err(|flaw| flaw.help(shape()));
    }
    let opcodes = RegisterOp::WORDS.iter().chain(MemoryOp::WORDS).copied();
    let error = start.unknown("an opcode", opcodes);
    let error = match opcode {
        "MOV" => error.help("tm has no `MOV`; `LDA r,0(s)` copies register s to register r"),
        "JMP" => error.help("tm has no `JMP`; `LDA 7,d(7)` jumps over d instructions"),
        _ if IDAHO.contains(&opcode) => error.help(format!(
            "`{opcode}` belongs to the Idaho TM, which is a different machine from Louden's"
        )),
        _ => error,
    };
    Err(flaw(if opcode.is_empty() { "Missing opcode" } else { "Illegal opcode" }, error))
}

fn three_registers(op: RegisterOp, cursor: &mut Cursor) -> Result<Instruction, Flaw> {
    let r = register_and_comma(cursor, BAD_FIRST)?;
    let s = register_and_comma(cursor, BAD_SECOND)?;
    Ok(Instruction::Registers(op, r, s, register(cursor, BAD_THIRD)?))
}

fn address(cursor: &mut Cursor) -> Result<Address, Flaw> {
    if let Some(label) = cursor.name() {
        return Ok(Address::Label(label));
    }
    let displacement =
        fitting(cursor, "a displacement", Some).map_err(|error| flaw(BAD_DISPLACEMENT, error))?;
    if !cursor.accept(',') {
        cursor.expect('(').map_err(|error| flaw("Missing LParen", error))?;
    }
    let base = register(cursor, BAD_SECOND)?;
    cursor.accept(')');
    Ok(Address::Based(displacement, base))
}

fn register_and_comma(cursor: &mut Cursor, if_bad: &'static str) -> Result<Register, Flaw> {
    let register = register(cursor, if_bad)?;
    cursor.expect(',').map_err(|error| flaw("Missing comma", error))?;
    Ok(register)
}

fn register(cursor: &mut Cursor, if_bad: &'static str) -> Result<Register, Flaw> {
    let fit = |sum| Register::try_from(sum).ok().filter(|&r| r <= PC);
    fitting(cursor, "a register from 0 to 7", fit).map_err(|error| flaw(if_bad, error))
}

fn fitting<T>(
    cursor: &mut Cursor,
    what: &str,
    fit: impl Fn(i32) -> Option<T>,
) -> Result<T, Diagnostic> {
    let mut start = cursor.clone();
    sum(cursor).and_then(fit).ok_or_else(|| start.expected(what))
}

/// Every number is a sum of terms with any number of signs, so `2+3-1` is 4. It wraps.
pub(super) fn sum(cursor: &mut Cursor) -> Option<i32> {
    let mut total: i32 = 0;
    loop {
        let mut sign = 1;
        while let Some(mark @ ('+' | '-')) = cursor.peek() {
            sign *= if mark == '-' { -1 } else { 1 };
            cursor.advance(1);
        }
        let digits =
            Some(cursor.take(|c| c.is_ascii_digit())).filter(|digits| !digits.is_empty())?;
        let term = digits
            .bytes()
            .fold(0, |n: i32, digit| n.wrapping_mul(10).wrapping_add((digit - b'0').into()));
        total = total.wrapping_add(term.wrapping_mul(sign));
        // A tab ends the sum, so the remark after one may start with a sign.
        if !cursor.rest().trim_start_matches(' ').starts_with(['+', '-']) {
            return Some(total);
        }
    }
}
